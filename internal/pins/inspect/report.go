package inspect

import (
	"cmp"
	"io"
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// keep holds on to as many packets as a page lists.
func (r *Result) keep(p monitor.Packet, a access, isRMAP bool) {
	if len(r.packets) == report.MostPackets {
		r.morePackets++
		return
	}
	r.packets = append(r.packets, report.Sighting{At: p.At, Wire: int(p.Wire) + 1, Text: describe(p, a, isRMAP)})
}

// Report writes the result as a page.
func (r *Result) Report(w io.Writer, source report.Source) error {
	data := report.CaptureData{
		Name: r.Capture, Verdict: r.Verdict, Gist: r.reason(), From: spw.FromNanoseconds(r.From), To: spw.FromNanoseconds(r.To), Warnings: r.Warnings,
		Packets: slices.SortedStableFunc(slices.Values(r.packets), func(a, b report.Sighting) int { return cmp.Compare(a.At, b.At) }), MorePackets: r.morePackets,
	}
	if r.Verdict == result.Fail {
		data.Gist = "it broke " + text.Count(len(r.Counts), "rule") + ": " + data.Gist
	}
	for i, c := range r.Wires {
		data.Wires = append(data.Wires, report.CapturedWire{
			Number: i + 1, Data: c.Data, Strobe: c.Strobe, Rate: c.Rate, Starts: c.Starts, FCTs: c.FCTs, Codes: c.Codes,
			Packets: c.Packets, Bytes: c.Bytes, EEPs: c.EEPs, Cut: c.Cut, Commands: c.RMAP.Commands, Replies: c.RMAP.Replies,
		})
	}
	for _, rule := range slices.Sorted(maps.Keys(r.Counts)) {
		data.Rules = append(data.Rules, report.BrokenRule{Rule: string(rule), Clause: rule.Clause(), Count: r.Counts[rule]})
	}
	for _, v := range r.Violations {
		data.Violations = append(data.Violations, report.Sighting{At: spw.FromNanoseconds(v.At), Wire: v.Wire, Rule: string(v.Rule), Text: v.Explanation})
	}
	return report.Capture(w, &data, source)
}
