package timing

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// tableKey is all that a device's table depends on.
type tableKey struct {
	own       config.Timing
	router    bool
	timerless spw.IDSet
}

// Table is a device's times for every identifier, given its own timing options.
// Devices share tables, so nobody may change one.
func (p *Plan) Table(device spw.DeviceID, own config.Timing) *config.TimeTable {
	key := tableKey{own: own, router: p.scenario.Devices[device].Router}
	for _, in := range p.scenario.Interrupts {
		if !key.router && p.timerless(p.uses[in.ID], device, &own) {
			key.timerless = key.timerless.With(in.ID)
		}
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	table := p.tables[key]
	if table == nil {
		table = p.newTable(&key)
		p.tables[key] = table
	}
	return table
}

// timerless reports whether a node goes without a timer, as Spec 2.4.2c allows,
// and so may raise at any rate. The host of a Rev.1 node keeps its gap.
func (p *Plan) timerless(u *use, node spw.DeviceID, own *config.Timing) bool {
	if !u.Unack || p.handles[node].Has(u.ID) || p.scenario.Devices[node].Options.Standard == config.Rev1 {
		return false
	}
	for _, t := range u.scopes(own) {
		if t.NodeTimeout.Choice != config.Unset {
			return t.NodeTimeout.Choice == config.Off
		}
	}
	return false
}

func (p *Plan) newTable(key *tableKey) *config.TimeTable {
	timeout := NodeTimeout
	if key.router {
		timeout = RouterTimeout
	}
	var table config.TimeTable
	for id, u := range p.uses {
		if id > 0 && u == p.uses[id-1] {
			table[id] = table[id-1]
			continue
		}
		table[id] = config.Times{
			HandlerDelay: u.value(HandlerDelay, &key.own),
			SourceGap:    u.value(SourceGap, &key.own),
			Timeout:      u.value(timeout, &key.own),
			ISRChange:    u.value(ISRChange, &key.own),
		}
		if key.timerless.Has(spw.ID(id)) {
			table[id].Timeout = 0
		}
	}
	return &table
}
