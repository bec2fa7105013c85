package tally

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func reachedBy(t *testing.T, fault string) Counts {
	t.Helper()
	sc := nettest.Load(t, `
duration: 300us
network: {routers: [r], nodes: [a, b], links: [a -- r, r -- b]}
interrupts: [{id: 3, source: a, handler: b, at: 100us}]
faults: [%s]`, fault)
	coverage, reached := NewCoverage(&sc.Network), Counts{}
	if _, err := run.Run(t.Context(), sc, run.Options{Observers: []spw.Observer{coverage}}); err != nil {
		t.Fatal(err)
	}
	coverage.AddTo(reached)
	return reached
}

func TestCoverageNamesWhatAFaultAddsToAQuietRun(t *testing.T) {
	quiet := reachedBy(t, "")
	if got := slices.Sorted(maps.Keys(quiet)); strings.Join(got, "; ") != "Connecting to Run; ErrorReset to ErrorWait; ErrorWait to Ready; "+
		"Ready to Started; Started to Connecting; an acknowledge clears a node's bit; an acknowledge clears a router's bit" {
		t.Errorf("a quiet run reaches %q", got)
	}
	for fault, want := range map[string]string{
		"{kind: parity_error, link: a -> r, at: 200us}":         "Run to ErrorReset: disconnect; Run to ErrorReset: parity",
		"{kind: disconnect, link: a -- r, at: 90us, for: 50us}": "Run to ErrorReset: disconnect; Started to ErrorReset: timeout; a raise finds no link in Run",
		"{kind: isr_flip, device: r, id: 3, at: 200us}":         "a router's timer expires; an upset flips a bit",
		"{kind: reset, device: a, at: 200us}":                   "Run to ErrorReset: disconnect; Run to ErrorReset: switched off",
		"{kind: babble, device: a, id: 9, at: 200us}":           "a false code changes a bit; a router's timer expires; another node's timer expires",
		"{kind: parity_error, link: r -> b, when: {code: interrupt}}": "Run to ErrorReset: disconnect; Run to ErrorReset: parity; " +
			"a link leaves Run while a bit is set; a router's timer expires; a source's timer ends its raise",
	} {
		added := slices.DeleteFunc(slices.Sorted(maps.Keys(reachedBy(t, fault))), func(name string) bool { return quiet[name] > 0 })
		if got := strings.Join(added, "; "); got != want {
			t.Errorf("%s adds\n%s, want\n%s", fault, got, want)
		}
	}
}
