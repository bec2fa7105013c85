package analysis

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

func (a *analyzer) checkCables() {
	for i, link := range a.Links {
		if id, trouble := model.LinkID(i), timing.LinkTrouble(&a.Network, link); trouble != "" {
			a.report(LongCable, Warning, place{links: []model.LinkID{id}}, a.LinkName(id)+" "+trouble)
		}
	}
}

// checkCuts finds the links and routers that some interrupt cannot do without, in
// the network as it starts, whatever reactions their loss sets off.
func (a *analyzer) checkCuts() {
	type loss struct {
		first cutPoint
		ids   spw.IDSet
	}
	losses := make([]loss, len(a.Devices)+len(a.Links))
	for i := range a.Interrupts {
		in := &a.Interrupts[i]
		for _, cut := range findCuts(a.stages.all[0].View, spw.InterruptCode(in.ID), sourcesOf(in), in.Handlers) {
			if a.recovers(cut, in) {
				continue
			}
			l := &losses[cut.Router]
			if cut.IsLink {
				l = &losses[len(a.Devices)+int(cut.Link)]
			}
			if l.ids.Empty() {
				l.first = cut
			}
			l.ids = l.ids.With(in.ID)
		}
	}
	for _, l := range losses {
		if l.ids.Empty() {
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
		a.report(SinglePoint, Note, where, fmt.Sprintf("losing %s cuts off %s (%s%s to %s)%s",
			what, interrupts(l.ids), example, a.name(cut.Sender), a.name(cut.Receiver), a.untilReaction()))
	}
}
