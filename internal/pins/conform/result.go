package conform

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/junit"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Skipped is the verdict of a check that the user left out.
const Skipped result.Verdict = "skipped"

// Result is the outcome of the suite.
type Result struct {
	Format    int             `json:"format"`
	Verdict   result.Verdict  `json:"verdict"`
	Ports     int             `json:"ports"`
	Rate      spw.Rate        `json:"rate_bps"`
	Simulated spw.Nanoseconds `json:"simulated_ns"`
	Wall      time.Duration   `json:"wall_ns"`
	Checks    []Check         `json:"checks"`

	options Options
}

// Check is the outcome of one check. Its explanation is the rule if it passed,
// and otherwise why it did not.
type Check struct {
	Name        string         `json:"name"`
	Clause      string         `json:"clause"`
	Verdict     result.Verdict `json:"verdict"`
	Measured    string         `json:"measured"`
	Explanation string         `json:"explanation"`
}

func count(checks []Check, verdict result.Verdict) (n int) {
	for _, c := range checks {
		if c.Verdict == verdict {
			n++
		}
	}
	return n
}

func overall(checks []Check) result.Verdict {
	switch {
	case count(checks, result.Fail) > 0:
		return result.Fail
	case count(checks, result.Inconclusive) > 0:
		return result.Inconclusive
	default:
		return result.Pass
	}
}

// Print writes a line for each check, why each did not pass, and the verdict.
func (r *Result) Print(w io.Writer) {
	fmt.Fprintf(w, "ECSS-E-ST-50-12C Rev.1, on %s at %s: %s simulated in %s\n\n", text.Count(r.Ports, "port"), r.Rate,
		spw.FromNanoseconds(r.Simulated).Rough(), r.Wall.Round(10*time.Millisecond))
	marks := map[result.Verdict]string{result.Pass: "pass", result.Fail: "FAIL", result.Inconclusive: "?", Skipped: "skip"}
	table := text.Table{Indent: "  "}
	for _, c := range r.Checks {
		table.Add(marks[c.Verdict], c.Name, c.Clause, c.Measured)
	}
	table.Print(w)
	r.printReasons(w, result.Fail, "FAIL")
	r.printReasons(w, result.Inconclusive, "NOT CHECKED")
	if !r.options.Echo && !r.options.Router {
		fmt.Fprintln(w, "\nPackets and codes are checked with --echo or --router.")
	}
	fmt.Fprintf(w, "\n%s  %s\n", strings.ToUpper(string(r.Verdict)), r.gist())
}

func (r *Result) gist() string {
	gist := fmt.Sprintf("%d of %s passed", count(r.Checks, result.Pass), text.Count(len(r.Checks), "check"))
	for i, verdict := range []result.Verdict{result.Fail, result.Inconclusive, Skipped} {
		if n := count(r.Checks, verdict); n > 0 {
			gist += fmt.Sprintf(", %d %s", n, []string{"failed", "could not be made", "skipped"}[i])
		}
	}
	return gist
}

// printReasons gives each reason once, with the checks that share it.
func (r *Result) printReasons(w io.Writer, verdict result.Verdict, heading string) {
	var reasons []string
	names := map[string][]string{}
	for _, c := range r.Checks {
		if c.Verdict != verdict {
			continue
		}
		if names[c.Explanation] == nil {
			reasons = append(reasons, c.Explanation)
		}
		names[c.Explanation] = append(names[c.Explanation], c.Name)
	}
	for _, reason := range reasons {
		fmt.Fprintf(w, "\n%s %s\n  %s\n", heading, strings.Join(names[reason], ", "), reason)
	}
}

// JUnit has a case for each check.
func (r *Result) JUnit() junit.Suite {
	var summary strings.Builder
	r.Print(&summary)
	suite := junit.Suite{Name: "conform", Wall: r.Wall, Output: summary.String(),
		Properties: []junit.Property{{Name: "sim", Value: r.options.Sim.Command}}}
	outcomes := map[result.Verdict]junit.Outcome{result.Pass: junit.Passed, result.Fail: junit.Failed, result.Inconclusive: junit.Errored, Skipped: junit.Skipped}
	for _, c := range r.Checks {
		suite.Cases = append(suite.Cases, junit.Case{Name: c.Name, Outcome: outcomes[c.Verdict], Message: c.Explanation,
			Details: fmt.Sprintf("clause %s; measured: %s", c.Clause, cmp.Or(c.Measured, "nothing"))})
	}
	return suite
}
