package interrupt

import (
	"fmt"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

// longestWay is the most devices named on one way.
const longestWay = 10

// hops follows a code back from a place in the trail, and lists the places of
// the routers that relayed it, as far as the trail goes. The given one is first.
func (w *identifier) hops(place int) []int {
	places := []int{place}
	hop := w.trail.At(place)
	for i := place - 1; i >= 0 && hop.Port != 0 && hop.Origin.Hops() > 0; i-- {
		e := w.trail.At(i)
		if e.IsRelay() && e.Device == w.net.FarDevice(hop) && e.Code == hop.Code && e.Origin.SameCode(hop.Origin) && e.Origin.Hops() == hop.Origin.Hops()-1 {
			places, hop = append(places, i), e
		}
	}
	return places
}

// way names the devices that a code passed, and any that held it for longer
// than a whole wave should live.
func (w *identifier) way(place int) string {
	var names []string
	var hop *spw.Event
	held := ""
	for _, i := range w.hops(place) {
		e := w.trail.At(i)
		if hop != nil && hop.At-e.At > w.net.Plan.Wave {
			held = fmt.Sprintf(", after a wait of %s in %s", (hop.At - e.At).Rough(), w.net.Name(e.Device))
		}
		names, hop = append(names, w.net.Name(e.Device)), e
	}
	if hop.Port != 0 {
		names = append(names, w.net.Name(w.net.FarDevice(hop)))
	}
	if hop.Origin.Hops() > 0 || len(names) > longestWay {
		names = append(names[:min(len(names), longestWay-1)], "...", w.net.Name(hop.Origin.By()))
	}
	slices.Reverse(names)
	return strings.Join(names, " > ") + held
}

// earlier is the place of the last event before one that was its like: the same
// thing done by the same device for the same wave. It is -1 if there is none.
func (w *identifier) earlier(place int) int {
	now := w.trail.At(place)
	for i := place - 1; i >= 0; i-- {
		if e := w.trail.At(i); e.Kind == now.Kind && e.Code == now.Code && e.Device == now.Device && e.Change() == now.Change() && e.Origin.SameCode(now.Origin) {
			return i
		}
	}
	return -1
}

// firstToRepeat is the first router on the latest event's way that had relayed
// the code before, or else the device where that event happened.
func (w *identifier) firstToRepeat() spw.DeviceID {
	latest := w.trail.Len() - 1
	for _, place := range slices.Backward(w.hops(latest)) {
		if w.earlier(place) >= 0 {
			return w.trail.At(place).Device
		}
	}
	return w.trail.At(latest).Device
}
