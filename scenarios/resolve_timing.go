package scenarios

import (
	"cmp"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// resolve takes a nil Timing for one that sets nothing.
func (t *Timing) resolve() (config.Timing, error) {
	if t == nil {
		return config.Timing{}, nil
	}
	for _, s := range []struct {
		key string
		config.Setting
		mayBeOff, isTimeout bool
	}{
		{"handler_delay", t.HandlerDelay, false, false},
		{"source_gap", t.SourceGap, false, false},
		{"router_timeout", t.RouterTimeout, false, true},
		{"node_timeout", t.NodeTimeout, true, true},
		{"isr_change", t.ISRChange, true, false},
	} {
		switch at := t.key(s.key); {
		case s.Choice == config.Off && !s.mayBeOff:
			return config.Timing{}, at.errorf("%s cannot be off: write auto or a time", s.key)
		case s.Choice == config.Given && s.Value == 0 && s.isTimeout:
			return config.Timing{}, at.errorf("%s cannot be 0: write auto or a longer time", s.key)
		case timeNumber.check(int64(s.Value)) != nil:
			return config.Timing{}, at.wrap(s.key, timeNumber.check(int64(s.Value)))
		}
	}
	return config.Timing{
		HandlerDelay: t.HandlerDelay, SourceGap: t.SourceGap,
		RouterTimeout: t.RouterTimeout, NodeTimeout: t.NodeTimeout, ISRChange: t.ISRChange,
	}, nil
}

// overlay is base, with what top sets in its place.
func overlay(base, top config.Timing) config.Timing {
	return config.Timing{
		HandlerDelay:  cmp.Or(top.HandlerDelay, base.HandlerDelay),
		SourceGap:     cmp.Or(top.SourceGap, base.SourceGap),
		RouterTimeout: cmp.Or(top.RouterTimeout, base.RouterTimeout),
		NodeTimeout:   cmp.Or(top.NodeTimeout, base.NodeTimeout),
		ISRChange:     cmp.Or(top.ISRChange, base.ISRChange),
	}
}

func (r *resolver) addTiming() (err error) {
	if r.out.Timing, err = r.doc.Timing.resolve(); err != nil {
		return err
	}
	return r.checkTimerUse(r.doc.Timing, spw.AllIDs)
}

// checkTimerUse refuses a node_timeout of off that no source could use. The
// nodes that t applies to raise these identifiers.
func (r *resolver) checkTimerUse(t *Timing, raised spw.IDSet) error {
	if t != nil && t.NodeTimeout.Choice == config.Off && raised.And(r.unack).Empty() {
		return t.key("node_timeout").errorf("node_timeout: off is for the source of an interrupt in unack mode, and there is none here: write auto or a time")
	}
	return nil
}

// checkTimers refuses a source in ack mode that is left without a timer. The
// device's own timing was last set at a place.
func (r *resolver) checkTimers(d *device, at place) error {
	own := d.options.Timing.NodeTimeout
	if own.Choice == config.Unset {
		at = r.doc.key("timing")
	}
	for i := range r.out.Interrupts {
		use := &r.out.Interrupts[i]
		timeout := cmp.Or(own, use.Timing.NodeTimeout, r.out.Timing.NodeTimeout)
		if timeout.Choice == config.Off && !use.Unack && d.sources.Has(use.ID) {
			return timerNeeded(at.key("node_timeout"), use.ID)
		}
	}
	return nil
}

func timerNeeded(at place, id spw.ID) error {
	return at.errorf("node_timeout: off leaves the source of interrupt %d, in ack mode, without a timer: "+
		"set it only on interrupts in unack mode", id)
}
