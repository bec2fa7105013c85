package stats_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestSpansAgreeWithASortedList(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 0))
	for _, n := range []int{1, 2, 100, 256, 257, 10_000} {
		var spans stats.Spans
		var list []spw.Time
		var sum spw.Time
		for range n {
			span := spw.Time(2e4 * math.Exp(14*r.Float64())) // 20 ns to 24 ms
			spans.Add(span)
			list, sum = append(list, span), sum+span
		}
		slices.Sort(list)
		if mean := sum / spw.Time(n); spans.Min != list[0] || spans.Max != list[n-1] || spans.Mean() < mean || spans.Mean() > mean+1 {
			t.Errorf("%d spans: %s, %s and %s, want %s, %s and %s", n, spans.Min, spans.Mean(), spans.Max, list[0], mean, list[n-1])
		}
		for _, p := range []int{50, 99, 100} {
			if got, want := spans.Percentile(float64(p)), list[(p*n+99)/100-1]; math.Abs(float64(got-want)) > 0.01*float64(want) {
				t.Errorf("%d spans: percentile %d is %s, want %s", n, p, got, want)
			}
		}
	}
}

func TestNoSpansAreZero(t *testing.T) {
	var none stats.Spans
	if none.Mean() != 0 || none.Percentile(99) != 0 {
		t.Errorf("got %s and %s", none.Mean(), none.Percentile(99))
	}
}

func digest(batches ...[]spw.Event) string {
	s := stats.NewSummary(&model.Scenario{})
	for _, events := range batches {
		s.Observe(events)
	}
	return s.Digest()
}

func TestADigestCoversWhatHappenedAndNothingElse(t *testing.T) {
	a, b := spw.Event{Kind: spw.AckSent}, spw.Event{Kind: spw.Tick}
	want := digest([]spw.Event{a, b})
	if digest([]spw.Event{a}, nil, []spw.Event{{Kind: spw.SymbolSent}, b}) != want {
		t.Error("batches or traces change the digest")
	}
	seen := map[string]bool{want: true}
	for _, other := range [][]spw.Event{
		{b, a}, {a}, {a, b, b}, {b, b},
		{a, {Kind: b.Kind, At: 1}}, {a, {Kind: b.Kind, Device: 1}}, {a, {Kind: b.Kind, Port: 1}},
		{a, {Kind: b.Kind, Code: 1}}, {a, {Kind: b.Kind, Detail: 1}}, {a, {Kind: b.Kind, Value: 1}},
	} {
		if seen[digest(other)] {
			t.Errorf("%+v has no digest of its own", other)
		}
		seen[digest(other)] = true
	}
}
