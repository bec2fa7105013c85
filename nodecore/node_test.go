package nodecore

import (
	"fmt"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// Node a sends and raises interrupt 3; node b answers and handles it. Times are
// in microseconds. "new" starts again with the flows and raises of its input,
// "run" goes on to a time, and "stall" and "resume" act on b.
func TestTranscripts(t *testing.T) {
	datadriven.Walk(t, "testdata", func(t *testing.T, path string) {
		var r *rig
		datadriven.RunTest(t, path, func(t *testing.T, d *datadriven.TestData) string {
			switch d.Cmd {
			case "new":
				r = parseRig(t, d.Input)
			case "stall", "resume":
				r.nodes[1].Stall(r.now, d.Cmd == "stall")
			case "run":
				var until int
				d.ScanArgs(t, "until", &until)
				r.runUntil(spw.Time(until) * spw.Microsecond)
			default:
				t.Fatalf("unknown command %s", d.Cmd)
			}
			var out strings.Builder
			for _, e := range r.log.Events {
				if text := describe(&e); text != "" {
					fmt.Fprintf(&out, "%7.2f %c %s\n", float64(e.At)/float64(spw.Microsecond), 'a'+rune(e.Device), text)
				}
			}
			r.log.Events = nil
			return out.String()
		})
	})
}

// parseRig reads lines of "packet", "read" or "raise", and the times of each. A
// packet has 9 bytes, and a read has 4 and a timeout of 50 µs.
func parseRig(t *testing.T, input string) *rig {
	const end = 300 * spw.Microsecond
	a, b := Setup{End: end}, Setup{End: end, Handlers: []Handler{{ID: 3}}}
	for line := range strings.Lines(input) {
		words := strings.Fields(line)
		var schedule config.Schedule
		for _, word := range words[1:] {
			var at int
			if _, err := fmt.Sscan(word, &at); err != nil {
				t.Fatal(err)
			}
			schedule.At = append(schedule.At, spw.Time(at)*spw.Microsecond)
		}
		f := Flow{Index: len(a.Flows), Port: 1, Size: 9, Schedule: schedule.Walk(end, 1, "")}
		switch words[0] {
		case "raise":
			a.Sources = []Source{{ID: 3, Schedules: []config.Cursor{f.Schedule}}}
			continue
		case "read":
			command := rmap.NewCommand(&config.Transfer{Operation: config.Read}, 4, nil)
			command.Target, command.Initiator = rmap.DefaultAddress, rmap.DefaultAddress
			f.Command, f.Timeout = &command, 50*spw.Microsecond
		}
		a.Flows = append(a.Flows, f)
	}
	times := &config.TimeTable{3: {HandlerDelay: 5 * spw.Microsecond, SourceGap: 10 * spw.Microsecond, Timeout: 40 * spw.Microsecond}}
	return newRig([2]Setup{a, b}, times)
}

func describe(e *spw.Event) string {
	switch e.Kind {
	case spw.PacketSent:
		if e.Flow() == spw.NoFlow {
			return "starts a reply"
		}
		return fmt.Sprint("starts a packet of flow ", e.Flow())
	case spw.CommandTimedOut:
		return fmt.Sprint("gives up on flow ", e.Flow())
	case spw.ReplyReceived:
		return "gets a reply: " + rmap.Status(e.Status()).String()
	case spw.InterruptRefused:
		return "refuses to raise: " + e.Refusal().String()
	default:
		return map[spw.EventKind]string{
			spw.InterruptSent: "raises", spw.InterruptDelivered: "gets the interrupt",
			spw.AckSent: "acknowledges", spw.AckDelivered: "gets the acknowledge", spw.ISRTimeout: "times out",
		}[e.Kind]
	}
}

func TestBrokenInvariantsPanic(t *testing.T) {
	for want, misuse := range map[string]func(*Node){
		"never began":      func(n *Node) { n.Stall(0, false) },
		"owes -1":          func(n *Node) { n.addOwed(-1) },
		"before it is due": func(n *Node) { n.take(0, n.terminal(1), &n.flows[0]) },
		"with one open": func(n *Node) {
			n.await(&n.flows[0], openCommand{deadline: 1})
			n.await(&n.flows[0], openCommand{deadline: 2})
		},
	} {
		t.Run(want, func(t *testing.T) {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("the panic is %s", got)
				}
			}()
			misuse(parseRig(t, "read 100").nodes[0])
		})
	}
}
