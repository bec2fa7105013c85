// Package flood says how far an interrupt or an acknowledge can spread, by the
// devices' options alone. It imports model, config and the vocabulary.
//
// It is the emulator's inside and not for import.
package flood

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// View is a network as it stands at one time. It knows nothing of ISR bits.
type View struct {
	Network *model.Network
	// Options gives a device's options; nil gives those that it starts with.
	Options func(spw.DeviceID) *config.Options
	// Usable reports whether a link is up; nil says that all are.
	Usable func(model.LinkID) bool
}

// Obstacle is why a code does not cross a wire.
type Obstacle uint8

// The obstacles, in the order in which a code meets them.
const (
	None Obstacle = iota
	SenderOff
	SenderUnaware // its support does not cover this kind of code
	Withheld
	ReceiverOff
	LinkDown
	ReceiverUnaware
	Refused
)

// OptionsOf is a device's options in this view.
func (v View) OptionsOf(d spw.DeviceID) *config.Options {
	if v.Options != nil {
		return v.Options(d)
	}
	return &v.Network.Devices[d].Options
}

// Obstacle is what stops a code that one end of a link would send to the other.
func (v View) Obstacle(link model.LinkID, side int, code spw.Code) Obstacle {
	ends := &v.Network.Links[link].Ends
	from, to := ends[side], ends[1-side]
	sender, receiver := v.OptionsOf(from.Device), v.OptionsOf(to.Device)
	out, in := sender.Ports[from.Port], receiver.Ports[to.Port]
	switch {
	case sender.Off:
		return SenderOff
	case !sender.Support.Knows(code.Kind()):
		return SenderUnaware
	case !out.MaySend(code):
		return Withheld
	case receiver.Off:
		return ReceiverOff
	case out.Start == config.Disabled || in.Start == config.Disabled || v.Usable != nil && !v.Usable(link):
		return LinkDown
	case !receiver.Support.Knows(code.Kind()):
		return ReceiverUnaware
	case !in.MayReceive(code):
		return Refused
	default:
		return None
	}
}

// Reach is a set of devices. Its zero value is ready for use, and one that is
// used again allocates nothing.
type Reach struct {
	has     []bool
	devices []spw.DeviceID
}

// Has reports whether a device is in the set.
func (r *Reach) Has(d spw.DeviceID) bool { return r.has[d] }

// Devices lists the set, nearest first, until its next use.
func (r *Reach) Devices() []spw.DeviceID { return r.devices }

// From makes the set the senders, and every device that takes their code into its
// ISR. A node's handler mask (Options.Masked) may still keep it from the host.
func (r *Reach) From(v View, code spw.Code, senders ...spw.DeviceID) {
	r.spread(v, code, senders, forward)
}

// To makes the set the receivers, and every device whose code would reach one.
func (r *Reach) To(v View, code spw.Code, receivers ...spw.DeviceID) {
	r.spread(v, code, receivers, backward)
}

// direction turns a device's own side of a link into the side that sends.
type direction int

const (
	forward direction = iota
	backward
)

func (v View) passes(a model.Attachment, code spw.Code, way direction) bool {
	return v.Obstacle(a.Link, a.Side^int(way), code) == None
}

func (r *Reach) spread(v View, code spw.Code, roots []spw.DeviceID, way direction) {
	devices := v.Network.Devices
	if len(r.has) != len(devices) {
		r.has = make([]bool, len(devices))
	}
	clear(r.has)
	r.devices = append(r.devices[:0], roots...)
	for _, root := range roots {
		r.has[root] = true
	}
	for i := 0; i < len(r.devices); i++ {
		device := &devices[r.devices[i]]
		if !device.Router && i >= len(roots) {
			continue // a node never forwards
		}
		for _, a := range device.Ports {
			if peer := a.Peer.Device; !r.has[peer] && v.passes(a, code, way) {
				r.has[peer], r.devices = true, append(r.devices, peer)
			}
		}
	}
}
