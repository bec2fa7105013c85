package soak

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/text"
)

// mostNames is how many places a line lists. The JSON has them all.
const mostNames = 6

// Print writes the summary: the evidence, then the findings, then the verdict.
func (s *Summary) Print(w io.Writer) {
	shard := ""
	if s.Shard != campaign.Whole {
		shard = ", shard " + s.Shard.String()
	}
	fmt.Fprintf(w, "%s: %s from seed %d%s, %s emulated in %s on %s\n", text.Plain(s.Scenario),
		text.Count(s.Runs, "run"), s.Seed, shard, Rough(s.Emulated), Rough(s.Wall), s.Engine)
	s.printFaults(w)
	fmt.Fprintln(w)
	printReached(w, "link transitions", s.LinkTransitions)
	printReached(w, "ISR situations", s.ISRSituations)
	if len(s.Warnings) > 0 {
		fmt.Fprintln(w)
	}
	for _, warning := range s.Warnings {
		fmt.Fprintln(w, "warning:", text.Plain(warning))
	}
	s.PrintFindings(w)
	gist := "no finding in " + text.Count(s.Runs, "run")
	if s.Failed > 0 {
		gist = fmt.Sprintf("%s in %d of %s", text.Count(len(s.Findings), "finding"), s.Failed, text.Count(s.Runs, "run"))
	}
	fmt.Fprintf(w, "\n%s  %s, %d repeated, digest %s\n", strings.ToUpper(string(s.Verdict)), gist, s.Repeated, s.Digest)
}

// Account is the story of a finding, how common it is, and how to see it again.
func (f *Finding) Account() string {
	where := ""
	if len(f.Devices) > 0 {
		where = ", at " + some(f.Devices)
	}
	account := fmt.Sprintf("%s\n   in %s%s, caused by %s\n", f.Explanation, text.Count(f.Runs, "run"), text.Plain(where), f.CauseInWords())
	size := text.Count(f.Faults, "fault")
	if f.Orders > 0 {
		size += " and " + text.Count(f.Orders, "pinned order")
	}
	return account + fmt.Sprintf("   seed %d, shrunk to %s: %s", f.Seed, size, text.Plain(cmp.Or(f.Replay, "not saved")))
}

func (s *Summary) printFaults(w io.Writer) {
	t := text.Table{Align: "lrr"}
	t.Add("fault", "drawn", "fired", "where")
	for _, kind := range s.Kinds {
		t.Add(kind, strconv.FormatInt(s.FaultsDrawn[kind], 10), strconv.FormatInt(s.FaultsFired[kind], 10),
			cmp.Or(spread(kind, s.Links, "link"), spread(kind, s.Devices, "device")))
	}
	fmt.Fprintln(w)
	t.Print(w)
	var spared []string
	for _, target := range slices.Concat(s.Links, s.Devices) {
		if len(target.FaultsFired) == 0 {
			spared = append(spared, target.Name)
		}
	}
	if len(spared) > 0 {
		fmt.Fprintln(w, "never struck:", text.Plain(some(spared)))
	}
}

// spread tells how evenly a kind struck, or nothing if it struck none of these.
func spread(kind string, targets []Target, noun string) string {
	struck := slices.DeleteFunc(slices.Clone(targets), func(t Target) bool { return t.FaultsFired[kind] == 0 })
	if len(struck) == 0 {
		return ""
	}
	least := slices.MinFunc(struck, func(a, b Target) int { return cmp.Compare(a.FaultsFired[kind], b.FaultsFired[kind]) })
	return fmt.Sprintf("%d of %s, least on %s (%d)", len(struck), text.Count(len(targets), noun), least.Name, least.FaultsFired[kind])
}

// printReached lists what was never reached, with those that begin alike on one line.
func printReached(w io.Writer, what string, all []Situation) {
	var lines []string
	reached, lastStem := 0, ""
	for _, s := range all {
		switch stem, rest, _ := strings.Cut(s.Name, ": "); {
		case s.Runs > 0:
			reached++
		case stem == lastStem:
			lines[len(lines)-1] += ", " + rest
		default:
			lines, lastStem = append(lines, s.Name), stem
		}
	}
	fmt.Fprintf(w, "%s: %d of %d reached", what, reached, len(all))
	if len(lines) > 0 {
		fmt.Fprint(w, "; never\n   ", strings.Join(lines, "\n   "))
	}
	fmt.Fprintln(w)
}

func some(names []string) string {
	if len(names) > mostNames {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:mostNames], ", "), len(names)-mostNames)
	}
	return strings.Join(names, ", ")
}

// Rough writes nanoseconds to three digits or so.
func Rough(ns int64) string {
	step := int64(1)
	for ns/step >= 1000 && step < int64(time.Second) {
		step *= 10
	}
	return strings.Replace(time.Duration(ns).Round(time.Duration(step)).String(), "µ", "u", 1)
}
