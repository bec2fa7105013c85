package network

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// mostCauses is how many causes are added to one story. The latest are kept.
const mostCauses = 6

// subject is what a story is about, or what a setting acts on.
type subject uint8

const (
	codes subject = 1 << iota
	packets
)

// scope is what a story concerns.
type scope struct {
	subject   subject
	ids       spw.IDSet
	addresses []spw.Address // that routers are told to have routed by
	devices   map[spw.DeviceID]bool
	from, to  spw.Time
}

// Causes tells the faults, changes and register writes that bear on a violation
// and that its story lacks, however long before it they came.
func (s *State) Causes(v *violation.Violation) []violation.Step {
	about := s.scopeOf(v)
	var events []spw.Event
	for i := range s.history.faults {
		if f := &s.history.faults[i]; f.Kind != 0 && f.At <= about.to && f.until >= about.from && s.faultBearsOn(&f.Event, about) {
			events = append(events, f.Event)
		}
	}
	for _, d := range slices.Sorted(maps.Keys(about.devices)) {
		events = append(events, s.changesInForce(d, about)...)
		for _, e := range s.history.writes[d] {
			if e.At <= about.to && about.includesWrite(&e) {
				events = append(events, e)
			}
		}
	}
	slices.SortStableFunc(events, func(a, b spw.Event) int {
		return cmp.Or(cmp.Compare(a.At, b.At), cmp.Compare(a.Device, b.Device), cmp.Compare(a.Port, b.Port), cmp.Compare(a.Code, b.Code), cmp.Compare(a.Setting(), b.Setting()))
	})
	var steps []violation.Step
	for i := len(events) - 1; i >= 0 && len(steps) < mostCauses; i-- {
		step := violation.StepOf(&events[i], s.disturbance(&events[i]))
		same := func(old violation.Step) bool {
			return old.Device == step.Device && strings.HasPrefix(old.Text, step.Text)
		}
		if !slices.ContainsFunc(v.Story, same) && !slices.ContainsFunc(steps, same) {
			steps = append(steps, step)
		}
	}
	slices.Reverse(steps)
	return steps
}

func (s *State) scopeOf(v *violation.Violation) *scope {
	about := &scope{subject: packets, ids: v.IDs, devices: map[spw.DeviceID]bool{v.Device: true}, from: v.At, to: v.At}
	for _, step := range v.Story {
		about.devices[step.Device], about.from, about.to = true, min(about.from, step.At), max(about.to, step.At)
		if step.Kind == spw.PacketSwitched || step.Kind == spw.PacketDiscarded {
			about.addresses = append(about.addresses, spw.Address(step.Code))
		}
	}
	for _, wire := range v.Chain {
		a, _ := s.Attachment(wire)
		about.devices[wire.Device], about.devices[a.Peer.Device] = true, true
	}
	if !v.IDs.Empty() || v.Rule == model.FalseTick || v.Rule == model.FIFOOverflow {
		s.addWave(about)
	}
	return about
}

// addWave adds the devices that a code's wave may pass, start at or end at.
func (s *State) addWave(about *scope) {
	about.subject = codes
	for d := range s.Devices {
		if s.Devices[d].Router {
			about.devices[spw.DeviceID(d)] = true
		}
	}
	for i := range s.Interrupts {
		if use := &s.Interrupts[i]; about.ids.Has(use.ID) {
			for _, source := range use.Sources {
				about.devices[source.Node] = true
			}
			for _, handler := range use.Handlers {
				about.devices[handler] = true
			}
		}
	}
}

func (s *State) faultBearsOn(e *spw.Event, about *scope) bool {
	switch kind := s.Faults[e.Fault()].Kind; {
	case kind.Traits().Freezes && about.subject == packets:
		return true // packets back up from it as far as they go
	case kind.Traits().Freezes, kind.Lasts() && kind.Traits().Wipes:
		return about.devices[e.Device] || s.adjoins(e.Device, slices.Collect(maps.Keys(about.devices)))
	case !about.devices[e.Device]:
		return false
	case kind.OnWire():
		return about.devices[s.FarDevice(e)]
	case kind.Traits().StopsReading:
		return about.subject == packets || s.Signalling.Traits().Window > 0
	case kind == model.ISRFlip:
		return false // the trail of its identifier tells of it
	default:
		return true
	}
}

func (about *scope) includesWrite(e *spw.Event) bool {
	switch e.Setting() {
	case spw.TimerSetting:
		return about.ids.Has(e.Timer())
	case spw.StartSetting, spw.RateSetting, spw.ResetSetting:
		return true
	case spw.MaskSetting, spw.SupportSetting, spw.TimeCodeSetting:
		return about.subject == codes
	case spw.RouteSetting:
		return slices.Contains(about.addresses, e.Address())
	default:
		return about.subject == packets
	}
}
