package analysis

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/flood"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// longestToStart leaves, within the start timeout, the ten bits that it takes
	// to send and check a NULL at the starting rate.
	longestToStart = spw.StartTimeout - spw.Microsecond
	// longestToRestart is for ends that start one after the other, as after an
	// error or with autostart. The first then waits for a round trip and two NULLs.
	longestToRestart = (spw.StartTimeout - 2*spw.Microsecond) / 2
)

func (a *analyzer) checkCables() {
	for id, link := range a.Links {
		if link.Delay <= longestToRestart {
			continue
		}
		fate, limit := "may not start again after an error, or with start: auto", longestToRestart
		if link.Delay > longestToStart {
			fate, limit = "is unlikely ever to start", longestToStart
		}
		a.report(LongCable, Warning, place{links: []model.LinkID{model.LinkID(id)}}, fmt.Sprintf(
			"%s %s: its delay of %s is over %s, and each end waits only %s for the other",
			a.LinkName(model.LinkID(id)), fate, link.Delay, limit, spw.StartTimeout))
	}
}

// checkCuts finds the links and routers that some interrupt cannot do without, in
// the network as it starts.
func (a *analyzer) checkCuts() {
	type loss struct {
		first flood.Cut
		ids   spw.IDSet
	}
	losses := make([]loss, len(a.Devices)+len(a.Links))
	for i := range a.Interrupts {
		in := &a.Interrupts[i]
		for _, cut := range a.stages.all[0].Cuts(spw.InterruptCode(in.ID), sourcesOf(in), in.Handlers) {
			l := &losses[cut.Router]
			if cut.IsLink {
				l = &losses[len(a.Devices)+int(cut.Link)]
			}
			if l.ids == 0 {
				l.first = cut
			}
			l.ids = l.ids.With(in.ID)
		}
	}
	for _, l := range losses {
		if l.ids == 0 {
			continue
		}
		cut := l.first
		what, where, example := "router "+a.name(cut.Router), at(cut.Router), ""
		if cut.IsLink {
			what, where = "link "+a.LinkName(cut.Link), place{links: []model.LinkID{cut.Link}}
		}
		if l.ids.Len() > 1 {
			example = "such as "
		}
		a.report(SinglePoint, Note, where, fmt.Sprintf("losing %s cuts off %s (%s%s to %s)",
			what, interrupts(l.ids), example, a.name(cut.Sender), a.name(cut.Receiver)))
	}
}
