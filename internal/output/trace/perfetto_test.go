package trace

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
)

func perfettoOf(t *testing.T) (events []traceEvent, tracks map[int]string) {
	t.Helper()
	sc := nettest.Load(t, awkward)
	var out bytes.Buffer
	traced(t, sc, NewPerfetto(sc, &out))
	var file struct{ TraceEvents []traceEvent }
	if err := json.Unmarshal(out.Bytes(), &file); err != nil {
		t.Fatal(err)
	}
	devices, tracks := map[int]string{}, map[int]string{}
	for _, e := range file.TraceEvents {
		switch name, _ := e.Args["name"].(string); e.Name {
		case "process_name":
			devices[e.Process] = name
		case "thread_name":
			tracks[e.Thread] = devices[e.Process] + " " + name
		}
	}
	return file.TraceEvents, tracks
}

func TestFlowsLeadFromARaiseToItsHandler(t *testing.T) {
	events, tracks := perfettoOf(t)
	// A flow belongs to the slice written just before it.
	starts, cause, slice, arrival := map[int64]int{}, map[int]int{}, 0, -1
	for i, e := range events {
		switch e.Phase {
		case "X":
			slice = i
		case "s":
			starts[e.Flow] = slice
		case "f":
			if cause[slice] = starts[e.Flow]; arrival < 0 && tracks[e.Thread] == "]]> events" {
				arrival = slice
			}
		}
		if (e.Phase == "s" || e.Phase == "f") && (e.At != events[slice].At || e.Thread != events[slice].Thread) {
			t.Fatalf("%+v is not on its slice", e)
		}
	}
	var way []string
	for at, ok := arrival, arrival >= 0; ok; at, ok = cause[at] {
		way = append(way, tracks[events[at].Thread])
	}
	slices.Reverse(way)
	want := []string{
		"カメラ events", `カメラ port 1 to a"b&c`, `a"b&c events`, `a"b&c port 1 to <script>`, "<script> events", "<script> port 1 to ]]>", "]]> events",
	}
	if !slices.Equal(way, want) || len(tracks) != 5+8 {
		t.Errorf("the flows go by %q, on %d tracks", way, len(tracks))
	}
}

func TestSlicesNestOnEveryTrack(t *testing.T) {
	events, tracks := perfettoOf(t)
	open, free, packets := map[int]bool{}, map[int]float64{}, 0
	for _, e := range events {
		if e.Phase != "X" && e.Phase != "B" && e.Phase != "E" {
			continue
		}
		if math.Round(1000*e.At) < free[e.Thread] || e.Phase != "X" && open[e.Thread] == (e.Phase == "B") {
			t.Fatalf("%+v overlaps on %s", e, tracks[e.Thread])
		}
		if free[e.Thread] = math.Round(1000 * e.At); e.Phase == "X" {
			free[e.Thread] += math.Round(1000 * *e.Duration)
		} else if open[e.Thread] = e.Phase == "B"; !open[e.Thread] {
			packets++
		}
	}
	for thread, inside := range open {
		if inside || packets < 6 {
			t.Errorf("a packet never ends on %s, or too few did: %d", tracks[thread], packets)
		}
	}
}
