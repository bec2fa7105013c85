package result

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/judge/stats"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

func newLink(name string, l *stats.Link, emulated spw.Time) Link {
	link := Link{
		Link: name, State: min(l.States[0], l.States[1]).String(), Restarts: max(l.LeftRun[0], l.LeftRun[1]),
		Errors: LinkErrors{
			l.Errors[spw.DisconnectError], l.Errors[spw.ParityError], l.Errors[spw.EscapeError],
			l.Errors[spw.CreditError], l.Errors[spw.SequenceError],
		},
		RefusedCodes: l.RefusedCodes,
	}
	for side := range link.Load {
		link.Load[side] = min(1, float64(l.Busy[side])/float64(max(1, emulated)))
		link.Blocked[side] = l.Blocked[side].Nanoseconds()
	}
	return link
}

// explainDownLinks says what in the scenario keeps each link out of Run.
func (r *Result) explainDownLinks(ev Evidence) {
	sc := ev.Scenario
	explain := func(id model.LinkID, why string, meant bool) {
		if l := &r.Links[id]; l.State != spw.Run.String() && l.Down == "" && why != "" {
			l.Down, l.Meant = why, meant
		}
	}
	options := make([]*config.Options, len(sc.Devices))
	for d := range sc.Devices {
		options[d] = ev.Checker.Options(spw.DeviceID(d))
	}
	for id, l := range sc.Links {
		explain(model.LinkID(id), heldBySettings(sc, l, options), true)
	}
	for i, f := range sc.Faults {
		if ev.Summary.Fired[i] == 0 || f.For > 0 && f.At.Plus(f.For) <= ev.Emulated {
			continue
		}
		if f.Kind == model.Disconnect {
			a, _ := sc.Attachment(f.Wires[0])
			explain(a.Link, "it is disconnected", false)
		} else if f.Kind.Traits().Silences && f.Spans() {
			for _, a := range sc.Devices[f.Device].Ports {
				explain(a.Link, sc.Devices[f.Device].Name+" "+f.Kind.Traits().Leaves, false)
			}
		}
	}
}

func heldBySettings(sc *model.Scenario, l model.Link, options []*config.Options) string {
	waiting := 0
	for _, end := range l.Ends {
		switch o, name := options[end.Device], sc.Devices[end.Device].Name; {
		case o.Off:
			return name + " is off"
		case o.Ports[end.Port].Start == config.Disabled:
			return fmt.Sprintf("port %d of %s is disabled", end.Port, name)
		case o.Ports[end.Port].Start == config.AutoStart:
			waiting++
		}
	}
	if waiting == len(l.Ends) {
		return "each end waits for the other to start"
	}
	return ""
}

// printLinks lists the links that had trouble, and counts the rest.
func (r *Result) printLinks(w io.Writer) {
	t := text.Table{Align: "llr"}
	t.Add("link", "state", "restarts", "errors")
	var troubled, quiet, unused int
	var reasons []string
	for _, l := range r.Links {
		errors, state := l.ErrorList(), l.State
		switch {
		case l.Meant && l.Restarts == 0:
			if unused++; len(reasons) <= mostNames && !slices.Contains(reasons, l.Down) {
				reasons = append(reasons, l.Down)
			}
			continue
		case state == spw.Run.String() && l.Restarts == 0 && errors == "":
			quiet++
			continue
		case l.Down != "":
			state = "down: " + l.Down
		case state != spw.Run.String():
			state = "down, in " + state
		}
		if troubled++; troubled <= mostRows {
			t.Add(l.Link, state, itoa(l.Restarts), errors)
		}
	}
	if len(r.Links) > 0 {
		fmt.Fprintln(w)
	}
	if troubled > 0 {
		t.Print(w)
	}
	if troubled > mostRows {
		fmt.Fprintf(w, "and %d more\n", troubled-mostRows)
	}
	if quiet > 0 {
		fmt.Fprintf(w, "%s stayed in Run with no error\n", text.Count(quiet, "link"))
	}
	if unused > 0 {
		if len(reasons) > mostNames {
			reasons[mostNames] = "and so on"
		}
		fmt.Fprintf(w, "%s stayed down as configured: %s\n", text.Count(unused, "link"), text.Plain(strings.Join(reasons, ", ")))
	}
}

// ErrorList counts what went wrong on the link by its kinds, in words.
func (l *Link) ErrorList() string {
	var parts []string
	add := func(n int64, name string) {
		if n > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", n, name))
		}
	}
	add(l.Errors.Disconnect, "disconnect")
	add(l.Errors.Parity, "parity")
	add(l.Errors.Escape, "escape")
	add(l.Errors.Credit, "credit")
	add(l.Errors.Sequence, "sequence")
	add(l.RefusedCodes, "refused by a mask")
	return strings.Join(parts, ", ")
}
