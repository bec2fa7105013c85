package network

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// HintsOnDamage says how bits could have changed unseen at some devices. It
// names only what has happened there.
func (s *State) HintsOnDamage(at ...spw.DeviceID) (hints []string) {
	flipped, silenced := false, false
	for i := range s.history.faults {
		e, kind := &s.history.faults[i].Event, s.Faults[i].Kind
		switch {
		case e.Kind == 0:
		case kind.Traits().Silences && !kind.OnWire():
			silenced = silenced || slices.Contains(at, e.Device) || s.adjoins(e.Device, at)
		case !kind.OnWire() || !slices.Contains(at, e.Device) && !slices.Contains(at, s.FarDevice(e)):
		case kind.Traits().Silences:
			silenced = true
		default:
			flipped = true
		}
	}
	if flipped {
		hints = append(hints, "parity misses an even number of wrong bits in one character")
	}
	if silenced {
		var unseen spw.Time
		for _, d := range at {
			unseen = max(unseen, s.Options[d].LinkTimers.Most().Disconnect)
		}
		hints = append(hints, fmt.Sprintf("parity may miss the bits lost in a silence shorter than %s", unseen))
	}
	return hints
}

func (s *State) adjoins(d spw.DeviceID, others []spw.DeviceID) bool {
	for _, a := range s.Devices[d].Ports {
		if slices.Contains(others, a.Peer.Device) {
			return true
		}
	}
	return false
}

// HintsOnFrames names the first of some devices that takes the data characters
// of a code for those of a packet, if one does.
func (s *State) HintsOnFrames(at ...spw.DeviceID) []string {
	isData := func(symbol spw.Symbol) bool { return symbol.Kind == spw.Data }
	if len(s.Interrupts) == 0 || !slices.ContainsFunc(s.Signalling.Frame(spw.InterruptCode(0)), isData) {
		return nil
	}
	for _, d := range at {
		if !s.Options[d].Support.Knows(spw.Interrupt) {
			return []string{fmt.Sprintf("%s knows nothing of interrupts, so it takes the data characters of %s signalling for cargo: "+
				"set send_interrupts and send_acks to false on each port that faces it", s.Name(d), s.Signalling)}
		}
	}
	return nil
}
