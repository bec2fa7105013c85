//go:build unix

package main

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// awkward has names that a shell and YAML must be shielded from, parallel links,
// and what fmea sets aside.
const awkward = `
network:
  routers: ["it's", "007"]
  nodes: ["$a b", "no"]
  links: ["$a b -- it's", "it's -- 007", "it's -- 007", "007 -- no"]
interrupts: [{id: 3, source: "$a b", handler: "no", mean_gap: 100us}]
traffic: [{name: science, from: "$a b", to: "no", size: 64, mean_gap: 50us}]
faults: [{kind: babble, device: "no", at: 700us}]
expect: {violations: [false_ack], interrupts: {id: 3, max_lost: 0}}
`

// outcome is what a run, a case of fmea, a point of sweep and their summaries have in common.
type outcome struct {
	Verdict, Digest, Replay string
	Set                     map[string]string
	Seed                    int
	Baseline                *outcome
	Cases, Points           []outcome
}

func (p *process) json(into any) {
	p.t.Helper()
	_ = p.Wait() // the verdict is in what it prints
	text, _ := os.ReadFile(p.stdout)
	if err := json.Unmarshal(text, into); err != nil {
		p.t.Fatalf("%q: %v\n%s", p.Args, err, p.log())
	}
}

func outcomeOf(t *testing.T, program string, args ...string) (o outcome) {
	t.Helper()
	startProcess(t, program, args...).json(&o)
	return o
}

func saveAwkward(t *testing.T) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "my net.yaml")
	if err := os.WriteFile(path, []byte(awkward), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func checkReplays(t *testing.T, cases []outcome, want int) {
	t.Helper()
	if len(cases) != want {
		t.Errorf("%d runs, want %d", len(cases), want)
	}
	for _, c := range cases {
		if got := outcomeOf(t, "sh", "-c", c.Replay+" --json"); got.Digest != c.Digest || got.Verdict != c.Verdict {
			t.Errorf("%s gives %s %s, want %s %s", c.Replay, got.Verdict, got.Digest, c.Verdict, c.Digest)
		}
	}
}

func TestEachCaseOfFMEAIsReplayedByItsCommand(t *testing.T) {
	file := saveAwkward(t)
	s := outcomeOf(t, "spwemu", "fmea", file, "--json", "--modes", "all", "--seed", "7", "--duration", "900us", "--set", "network.rate=50Mbit/s")
	checkReplays(t, append(s.Cases, *s.Baseline), 4+4+4+2+1)
	// Standard input cannot be named again, so it is saved.
	s = outcomeOf(t, "sh", "-c", `spwemu fmea - --json --order 2 --parts routers --out "$1" < "$0"`, file, t.TempDir())
	checkReplays(t, s.Cases, 2+1)
}

func TestEachPointOfASweepIsTheSameRun(t *testing.T) {
	file := saveAwkward(t)
	s := outcomeOf(t, "spwemu", "sweep", file, "--json", "--seed", "7", "--seeds", "2", "--duration", "5ms", "--vary", "duration=800us,1ms", "--vary", "traffic.science.size=8,8..200")
	checkReplays(t, s.Points, 8)
	digests := map[string]bool{}
	for _, p := range s.Points {
		args := []string{"run", file, "--json", "--seed", fmt.Sprint(p.Seed)}
		for path, value := range p.Set {
			args = append(args, "--set", path+"="+value)
		}
		if digests[p.Digest] = true; outcomeOf(t, "spwemu", args...).Digest != p.Digest {
			t.Errorf("%q has another digest than its point", args)
		}
	}
	if len(digests) != len(s.Points) {
		t.Errorf("%d points have %d digests", len(s.Points), len(digests))
	}
}

// listedCampaigns is a command of each kind that lists its cases.
var listedCampaigns = [][]string{
	{"fmea", "redundant-ring", "--order", "2"},
	{"sweep", "plato", "--duration", "1ms", "--vary", "network.rate=2Mbit/s,100Mbit/s", "--seeds", "8"},
}

// timeless is a summary's JSON without its wall time.
func timeless(t *testing.T, command []string, more ...string) (summary map[string]any) {
	t.Helper()
	startProcess(t, "spwemu", slices.Concat(command, more, []string{"--json"})...).json(&summary)
	delete(summary, "wall_ns")
	return summary
}

func checkSame(t *testing.T, how string, got, want map[string]any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s gives another summary, with the digest %s against %s", how, got["digest"], want["digest"])
	}
}

func TestListedCampaignsAreTheSameForAnyJobsShardsAndKills(t *testing.T) {
	for _, command := range listedCampaigns {
		want := timeless(t, command, "--jobs", "1")
		checkSame(t, command[0]+" on 5 jobs", timeless(t, command, "--jobs", "5"), want)
		merge := []string{"merge"}
		for _, shard := range []string{"3/3", "1/3", "2/3"} {
			out := t.TempDir()
			victim := startProcess(t, "spwemu", slices.Concat(command, []string{"--shard", shard, "--out", out})...)
			awaitTruth(t, "a record", func() bool { _, err := os.Stat(filepath.Join(out, "campaign.json")); return err == nil })
			victim.kill()
			timeless(t, command, "--shard", shard, "--out", out)
			merge = append(merge, out)
		}
		checkSame(t, command[0]+" in shards", timeless(t, merge), want)
	}
}

func TestListedCampaignsAreTheSameOnTemporal(t *testing.T) {
	address := startTemporal(t)
	startProcess(t, "spwemu", "worker", "--temporal", address, "--jobs", "2")
	for _, command := range listedCampaigns {
		checkSame(t, strings.Join(command, " "), timeless(t, command, "--temporal", address, "--jobs", "4"), timeless(t, command))
	}
}
