package mutants

import (
	"os"
	"os/exec"
	"regexp"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/text"
)

// howMany names the variable that asks for bugs to be planted: 1 for all, or few.
const howMany = "SPWEMU_MUTANTS"

// few is a bug for each of three machines, all of which a short soak catches.
var few = []string{"parity is not checked", "a router floods a code that changed no bit", "a source's host is not told of a timeout"}

// TestSoakFindsNothing is what a mutant must fail. Without a bug it must pass,
// or to fail it would prove nothing.
func TestSoakFindsNothing(t *testing.T) {
	runs := int64(20)
	if os.Getenv(howMany) == "1" {
		runs = 2000
	}
	var campaigns []*soak.Campaign
	for _, file := range []string{"testdata/interrupts.yaml", "testdata/packets.yaml"} {
		scenario, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		c, err := soak.New(t.Context(), campaign.Spec{Scenario: string(scenario), Engine: actors.Inline, Shard: campaign.Whole}, nil)
		if err != nil {
			t.Fatal(err)
		}
		campaigns = append(campaigns, c)
	}
	for run := range runs {
		n := int64(len(campaigns))
		sum, err := campaigns[run%n].Tally(t.Context(), slices.Values([]int64{run / n}))
		if err != nil {
			t.Fatal(err)
		}
		if sum.Failed > 0 {
			t.Fatalf("caught by soak, in %s: %s", text.Count(run+1, "run"), sum.Failures[0].Rule)
		}
	}
}

var (
	bySoak     = regexp.MustCompile(`caught by (soak, .*)`)
	failedTest = regexp.MustCompile(`(?m)^--- FAIL: (Test\w+)`)
)

func TestEveryBugIsCaught(t *testing.T) {
	asked := os.Getenv(howMany)
	if asked != "1" && asked != "few" {
		t.Skip("it builds the emulator once for each bug; `make mutants` runs it")
	}
	var table text.Table
	table.Add("bug", "caught by")
	for _, b := range bugs {
		if asked == "1" || slices.Contains(few, b.name) {
			t.Run(b.name, func(t *testing.T) { table.Add(b.name, catch(t, plant(t, b))) })
		}
	}
	table.Print(t.Output())
}

func TestTheFewAreAmongTheBugs(t *testing.T) {
	for _, name := range few {
		if !slices.ContainsFunc(bugs, func(b bug) bool { return b.name == name }) {
			t.Errorf("no bug is named %q", name)
		}
	}
}

// catch says what caught a mutant. One that hangs or does not compile is not caught.
func catch(t *testing.T, overlay string) string {
	const conformance = "../conformance"
	out, passed := goTest(t, "-overlay", overlay, "-run", "^TestSoakFindsNothing$", ".")
	if found := bySoak.FindStringSubmatch(out); found != nil {
		return found[1]
	} else if !passed {
		t.Fatal(out)
	}
	out, _ = goTest(t, "-overlay", overlay, "-failfast", conformance)
	found := failedTest.FindStringSubmatch(out)
	if found == nil {
		t.Fatalf("nothing caught it\n%s", out)
	}
	if out, passed = goTest(t, "-run", "^"+found[1]+"$", conformance); !passed {
		t.Fatalf("%s fails without the bug too\n%s", found[1], out)
	}
	return "conformance: " + found[1]
}

func goTest(t *testing.T, args ...string) (output string, passed bool) {
	out, err := exec.CommandContext(t.Context(), "go", append([]string{"test", "-vet=off", "-count=1", "-timeout=3m"}, args...)...).CombinedOutput()
	return string(out), err == nil
}
