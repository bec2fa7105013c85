package analysis

import (
	"cmp"
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// maxRecoveries keeps the work linear however many links have a reaction.
const maxRecoveries = 256

// recovers reports whether the loss of a link or a router sets off reactions after
// which an interrupt again reaches all that it did.
func (a *analyzer) recovers(cut cutPoint, in *model.Interrupt) bool {
	st, lost := &a.stages, a.linksOf(cut)
	start := st.all[0]
	if st.recoveries == maxRecoveries {
		return false
	}
	var reactions []model.Change
	for _, link := range lost {
		ends := a.Links[link].Ends
		if start.Usable(link) && !start.OptionsOf(ends[0].Device).Off && !start.OptionsOf(ends[1].Device).Off {
			reactions = append(reactions, st.onLinkDown[link]...)
		}
	}
	if len(reactions) == 0 {
		return false
	}
	st.recoveries++
	slices.SortStableFunc(reactions, func(x, y model.Change) int { return cmp.Compare(x.When.DownFor+x.After, y.When.DownFor+y.After) })
	after := start.reacted("", reactions).View
	usable := after.Usable
	after.Usable = func(link model.LinkID) bool { return usable(link) && !slices.Contains(lost, link) }
	before := missed(start.View, in)
	for handler, sources := range missed(after, in) {
		if slices.ContainsFunc(sources, func(d spw.DeviceID) bool { return !slices.Contains(before[handler], d) }) {
			return false
		}
	}
	return true
}

func (a *analyzer) linksOf(cut cutPoint) (links []model.LinkID) {
	if cut.IsLink {
		return []model.LinkID{cut.Link}
	}
	for _, port := range a.Devices[cut.Router].Ports {
		links = append(links, port.Link)
	}
	return links
}
