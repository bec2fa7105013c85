package conformance

import (
	"os"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/scenarios"
)

func TestEveryBuiltInPassesAndKeepsItsDigest(t *testing.T) {
	known, err := os.ReadFile("testdata/digests.txt")
	if err != nil {
		t.Fatal(err)
	}
	for _, builtin := range scenarios.Builtins() {
		doc, err := scenarios.Open(builtin.Name, nil)
		if err != nil {
			t.Fatal(err)
		}
		sc, err := doc.Resolve()
		if err != nil {
			t.Fatal(err)
		}
		r, err := run.Run(t.Context(), sc, run.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if line := builtin.Name + " " + r.Digest; r.Verdict != result.Pass || !strings.Contains(string(known), "\n"+line+"\n") {
			t.Errorf("%s: the verdict is %s, or testdata/digests.txt has another digest", line, r.Verdict)
		}
	}
}
