package compare

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/protocol/signalling"
	"github.com/spwemu/spwemu/scenarios"
)

func parse(t *testing.T, text string) *scenarios.Document {
	t.Helper()
	doc, err := scenarios.Parse("test.yaml", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return doc
}

const wideRing = `{signalling: flags, duration: 300us, network: {generate: {shape: ring, size: 4}},
interrupts: [{id: 40, source: n0, handler: n2, every: 97us}]}`

func TestEachSchemeIsMeasuredOrSaysWhyNot(t *testing.T) {
	c, err := Run(t.Context(), parse(t, wideRing), func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	want := map[string]struct {
		bits int
		loss Outcome // "" for a scheme without identifier 40
	}{
		"standard": {14, ""}, "multicast": {14, ""}, "flags": {14, Delivered}, "extended": {14, Delivered}, "virtual": {52, TimedOut},
		"back_to_back": {28, Delivered}, "code_nchar_code": {38, Delivered}, "packet": {68, Delivered},
	}
	for _, row := range c.Schemes {
		w, load := want[row.Scheme], row.Workload
		if row.CodeBits != w.bits || (load == nil) != (w.loss == "") || (load == nil) != strings.Contains(row.Unable, "no identifier 40") {
			t.Errorf("%+v", row)
		}
		if load == nil {
			continue
		}
		// Four links of 10 ns a bit, each with two bits of check and up to a NULL of
		// waiting, and three routers. The second channel delivers before its last code.
		read := w.bits - map[string]int{"virtual": 14}[row.Scheme]
		least := float64(4*(read+2)*10 + 3*200)
		if idle := load.Idle; idle.Mean < least || idle.Max > least+4*80 || load.LostCode.Outcome != w.loss {
			t.Errorf("%s: %+v, want from %v ns and %s", row.Scheme, load, least, w.loss)
		}
		if held := load.Blocked.Max > load.Bound; held != (row.Scheme == "virtual") || load.Loaded.Max > load.Bound {
			t.Errorf("%s: %+v", row.Scheme, load)
		}
	}
	// Of the 36 pairs among a byte and its parity bit, 15 keep to the five bits of
	// the identifier and that parity bit.
	if d, l := c.Schemes[0].Damaged, c.Schemes[0].Legacy; d != (Damaged{Trials: 36, WrongCode: 15, Dropped: 21}) || l.MissedTicks == 0 {
		t.Errorf("standard: %+v, %+v", d, l)
	}
}

// Longer frames mean longer waits, and so a scheme may refuse what another carries.
func TestRefusedRaisesAreShown(t *testing.T) {
	b := bench{ctx: t.Context(), scheme: signalling.Packet, progress: func(float64) {}}
	sc, err := b.adapt(parse(t, `{duration: 400us, network: {generate: {shape: ring, size: 4}},
interrupts: [{id: 0-7, source: n0, handler: n2, every: 60us}]}`)).Resolve()
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	c := Comparison{Schemes: []Row{{Scheme: "packet", Workload: b.workload(sc)}}}
	if c.Print(&out); !strings.Contains(out.String(), "packet, always: 16 of 40 raises refused") {
		t.Error(out.String())
	}
}

func TestNothingToCompareAndAStop(t *testing.T) {
	if _, err := Run(t.Context(), parse(t, "network: {nodes: a}"), nil); err == nil || !strings.Contains(err.Error(), "raises no interrupt") {
		t.Errorf("without interrupts: %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if _, err := Run(ctx, parse(t, wideRing), func(float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("when stopped: %v", err)
	}
}

func TestTheManualHasTheTrueTable(t *testing.T) {
	if !nettest.Thorough() {
		t.Skip("it takes seconds; set SPWEMU_THOROUGH=1")
	}
	doc, err := scenarios.Open("signalling-torus", nil)
	if err != nil {
		t.Fatal(err)
	}
	c, err := Run(t.Context(), doc, func(float64) {})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	c.Print(&out)
	_, tables, _ := strings.Cut(out.String(), "\n\n")
	if page, _ := os.ReadFile("../../../docs/signalling.md"); !strings.Contains(string(page), tables) {
		t.Errorf("docs/signalling.md lacks:\n%s", tables)
	}
}
