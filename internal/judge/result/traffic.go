package result

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Traffic is what became of one flow. Sent is Received, Errored and Lost together.
// Due is Sent, Dropped and Unsent together, less the retries.
type Traffic struct {
	Name      string `json:"name"`
	From      string `json:"from"`
	To        string `json:"to"`
	Due       int64  `json:"due"`
	Dropped   int64  `json:"dropped"`
	Sent      int64  `json:"sent"`
	Received  int64  `json:"received"`
	Errored   int64  `json:"errored"`
	Lost      int64  `json:"lost"`
	Spilled   int64  `json:"spilled"`
	Stuck     int64  `json:"stuck"`
	Reordered int64  `json:"reordered"`
	Unsent    int64  `json:"unsent"`

	Bytes      spw.Size `json:"bytes"`
	Throughput float64  `json:"throughput_bps"`
	Latency    Latency  `json:"latency_ns"`
	// Delivered is over the whole time that the flow was to run, and EndToEnd from
	// when each packet was due, with those that are still waiting.
	Delivered float64 `json:"delivered_bps"`
	EndToEnd  Latency `json:"end_to_end_ns"`
	RMAP      *RMAP   `json:"rmap,omitempty"`

	Tally *check.FlowTally `json:"-"`
	Title string           `json:"-"`
}

// RMAP is what came of a flow's commands.
type RMAP struct {
	// Statuses counts the commands by what their target made of them.
	Statuses    map[string]int64 `json:"statuses"`
	Replies     int64            `json:"replies"`
	RepliesLost int64            `json:"replies_lost"` // or errored
	// TimedOut counts the commands that their initiator gave up on, and LateReplies
	// those of Replies that came after that.
	TimedOut    int64   `json:"timed_out"`
	LateReplies int64   `json:"late_replies"`
	RoundTrip   Latency `json:"round_trip_ns"`
	// Retried counts the times that a command was sent again, and Failed the commands
	// that ended in a status other than 0, or with no reply in time to their last try.
	Retried int64 `json:"retried"`
	Failed  int64 `json:"failed"`
}

func (r *Result) addTraffic(ev Evidence, flow *model.Flow, t *check.FlowTally) {
	sc := ev.Scenario
	row := Traffic{
		Name: flow.Name, From: sc.Devices[flow.From].Name, To: sc.Devices[flow.To].Name,
		Sent: t.Sent, Received: t.Received, Errored: t.Errored, Lost: t.Lost,
		Spilled: t.Spilled, Stuck: t.Stuck, Reordered: t.Reordered, Unsent: t.Unsent,
		Bytes: t.Bytes, Latency: NewLatency(&t.Latency), Tally: t,
		Due: t.Due(), Dropped: t.Dropped, EndToEnd: NewLatency(&t.EndToEnd), Title: sc.FlowTitle(flow),
	}
	row.Delivered, _ = t.Delivered(ev.end())
	if t.Last > t.First {
		row.Throughput = 8 * float64(t.Bytes) / (t.Last - t.First).Seconds()
	}
	if flow.RMAP != nil {
		row.RMAP = &RMAP{
			Statuses: map[string]int64{}, Replies: t.Replies.Received, RepliesLost: t.Replies.Errored + t.Replies.Lost,
			TimedOut: t.TimedOut, LateReplies: t.LateReplies, RoundTrip: NewLatency(&t.Replies.Latency),
			Retried: t.Retried, Failed: t.Failed,
		}
		for status, n := range t.Statuses {
			row.RMAP.Statuses[status.String()] = n
		}
	}
	r.Traffic = append(r.Traffic, row)
	switch {
	case t.Unsent > 0:
		r.warnOfFlow("%s had no chance to send %s to %s before the end: %s", row.From, text.Count(int(t.Unsent), "packet"), row.To, cmp.Or(t.WhyUnsent, "the run was stopped"))
	case t.Sent > 0 && t.Received == 0:
		r.warnOfFlow("no packet from %s reached %s whole", row.From, row.To)
	}
	if t.TimedOut > 0 {
		r.warnOfFlow("%s from %s to %s timed out: %s", text.Count(t.TimedOut, "RMAP command"), row.From, row.To, whyTimedOut(sc, flow, t))
	}
	if len(t.Statuses) > 0 && t.Statuses[rmap.Success] == 0 {
		r.warnOfFlow("%s refused every RMAP command from %s (%s)", row.To, row.From, row.RMAP.StatusList())
	}
}

func whyTimedOut(sc *model.Scenario, flow *model.Flow, t *check.FlowTally) string {
	if target := &sc.Devices[flow.To]; flow.Timeout > 0 && flow.Timeout <= target.Options.Target.Delay {
		return fmt.Sprintf("the timeout is %s, and %s takes %s to answer; give a longer one", flow.Timeout, target.Name, target.Options.Target.Delay)
	}
	if t.LateReplies == 0 {
		return "no reply came; look for a fault, a blocked packet or a missing route on the way there and back"
	}
	return fmt.Sprintf("%d had a reply later, so the round trip includes waits longer than the timeout; "+
		"look for a stalled target or a blocked wire, or take load off their way", t.LateReplies)
}

// warnOfFlow keeps thousands of flows from burying the verdict.
func (r *Result) warnOfFlow(format string, args ...any) {
	const most, more = 10, "more flows have packets unsent, lost, refused or timed out; the result's JSON counts them all"
	switch n := len(r.Warnings); {
	case n < most:
		r.warn(format, args...)
	case r.Warnings[n-1] != more:
		r.warn(more)
	}
}

// StatusList is Statuses in words.
func (m *RMAP) StatusList() string {
	var parts []string
	for _, name := range slices.Sorted(maps.Keys(m.Statuses)) {
		parts = append(parts, fmt.Sprintf("%d %s", m.Statuses[name], name))
	}
	return strings.Join(parts, ", ")
}

// printTraffic lists the flows, those with trouble first if not all fit.
func (r *Result) printTraffic(w io.Writer) {
	if len(r.Traffic) == 0 {
		return
	}
	const mostFlows = 2 * mostRows
	flows := slices.Clone(r.Traffic)
	if len(flows) > mostFlows {
		slices.SortStableFunc(flows, func(a, b Traffic) int { return int(min(1, b.Undelivered()) - min(1, a.Undelivered())) })
		flows = flows[:mostFlows]
	}
	t := text.Table{Align: "lrrrrrrrrr"}
	t.Add("traffic", "due", "sent", "received", "errored", "lost", "Mbit/s", "end to end min", "mean", "max")
	for _, f := range flows {
		t.Add(append([]string{
			f.Title, itoa(f.Due), itoa(f.Sent), itoa(f.Received), itoa(f.Errored), itoa(f.Lost),
			fmt.Sprintf("%.2f", f.Delivered/float64(spw.Mbps)),
		}, f.EndToEnd.cells()...)...)
	}
	fmt.Fprintln(w)
	t.Print(w)
	if more := len(r.Traffic) - len(flows); more > 0 {
		fmt.Fprintf(w, "and %d more\n", more)
	}
	for _, f := range flows {
		if notes := f.Notes(); notes != "" {
			fmt.Fprintln(w, text.Plain(f.Title+": "+notes))
		}
	}
	r.printRouters(w)
	r.printWires(w)
}

// Undelivered counts the packets that did not arrive whole, for any reason.
func (f *Traffic) Undelivered() int64 { return f.Sent - f.Received + f.Dropped + f.Unsent }

// Notes is what befell a flow, beyond the counts that every flow has.
func (f *Traffic) Notes() string {
	var parts []string
	add := func(n int64, what string) {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, what))
		}
	}
	if m := f.RMAP; m != nil && len(m.Statuses) > 0 {
		parts = append(parts, "RMAP "+m.StatusList())
		add(m.Replies, "answered in "+spw.RoughNanoseconds(m.RoundTrip.Mean)+" on average")
		add(m.RepliesLost, "with the reply lost")
	}
	if m := f.RMAP; m != nil {
		add(m.Failed, "failed")
		add(m.Retried, "sent again")
		add(m.TimedOut, "timed out")
		add(m.LateReplies, "answered only after that")
	}
	add(f.Dropped, "dropped at a full queue")
	add(f.Spilled, "spilled by a watchdog")
	add(f.Stuck, "left waiting")
	add(f.Reordered, "overtaken")
	return strings.Join(parts, ", ")
}
