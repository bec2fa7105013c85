package timing

import (
	"maps"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Key is one of the five times.
type Key uint8

// The keys.
const (
	HandlerDelay Key = iota
	SourceGap
	RouterTimeout
	NodeTimeout
	ISRChange
	keys
)

// String is the key as a scenario spells it.
func (k Key) String() string {
	return [...]string{"handler_delay", "source_gap", "router_timeout", "node_timeout", "isr_change"}[k]
}

func (k Key) in(t *config.Timing) config.Setting {
	switch k {
	case HandlerDelay:
		return t.HandlerDelay
	case SourceGap:
		return t.SourceGap
	case RouterTimeout:
		return t.RouterTimeout
	case NodeTimeout:
		return t.NodeTimeout
	default:
		return t.ISRChange
	}
}

// Scope is where a time is set.
type Scope uint8

// The scopes, in order of rank.
const (
	DeviceScope Scope = iota
	InterruptScope
	ScenarioScope
)

func (u *use) scopes(own *config.Timing) [3]*config.Timing {
	return [...]*config.Timing{DeviceScope: own, InterruptScope: &u.Timing, ScenarioScope: u.wide}
}

// setting finds the scope that decides a time. A timeout that is Off is passed
// over, since here the device must have one.
func (u *use) setting(k Key, own *config.Timing) (config.Setting, Scope) {
	for scope, t := range u.scopes(own) {
		s := k.in(t)
		if s.Choice != config.Unset && (s.Choice != config.Off || k != RouterTimeout && k != NodeTimeout) {
			return s, Scope(scope)
		}
	}
	if k == ISRChange {
		return config.Setting{Choice: config.Off}, ScenarioScope
	}
	return config.Setting{Choice: config.Auto}, ScenarioScope
}

func (u *use) value(k Key, own *config.Timing) spw.Time {
	switch s, _ := u.setting(k, own); s.Choice {
	case config.Given:
		return s.Value
	case config.Auto:
		return u.auto[k]
	default:
		return 0
	}
}

// holder is a device with the options that it has at some time of the run.
type holder struct {
	device  spw.DeviceID
	options *config.Options
}

// scopes knows which devices set times of their own.
type scopes struct {
	network *model.Network
	changes map[spw.DeviceID][]*config.Options
	// routers and nodes hold those that set a time, and one of each kind to stand for the rest.
	routers, nodes []holder
}

func newScopes(s *model.Scenario) scopes {
	sc := scopes{network: &s.Network, changes: map[spw.DeviceID][]*config.Options{}}
	type kind struct{ router, unackOnly bool }
	seen := map[kind]bool{}
	add := func(h holder) {
		k, list := kind{s.Devices[h.device].Router, h.options.Support == config.UnackOnly}, &sc.nodes
		if k.router {
			list = &sc.routers
		}
		plain := h.options.Timing == config.Timing{}
		if !plain || !seen[k] {
			*list = append(*list, h)
		}
		seen[k] = seen[k] || plain
	}
	for d := range s.Devices {
		add(holder{spw.DeviceID(d), &s.Devices[d].Options})
	}
	reacts := map[spw.DeviceID]bool{}
	for i := range s.Changes {
		c := &s.Changes[i]
		sc.changes[c.Device] = append(sc.changes[c.Device], &c.Options)
		add(holder{c.Device, &c.Options})
		if c.When != nil {
			reacts[c.Device] = true
		}
	}
	for _, d := range slices.Sorted(maps.Keys(reacts)) {
		for _, options := range sc.inAnyOrder(d) {
			sc.changes[d] = append(sc.changes[d], options)
			add(holder{d, options})
		}
	}
	return sc
}

// inAnyOrder is the further options of a device whose changes come in an order
// that only the run shows. Each time that it may have stands in one of the listed
// stages already, and times are bounded one by one. But if it is ever without
// acknowledges, it may be so with any of them.
func (sc *scopes) inAnyOrder(d spw.DeviceID) (more []*config.Options) {
	stages := sc.appendHolders(nil, d)
	if len(unackOnly(stages)) == 0 {
		return nil
	}
	for _, h := range stages {
		options := *h.options
		options.Support = config.UnackOnly
		more = append(more, &options)
	}
	return more
}

// appendHolders adds a device as it starts and after each of its changes.
func (sc *scopes) appendHolders(list []holder, d spw.DeviceID) []holder {
	list = append(list, holder{d, &sc.network.Devices[d].Options})
	for _, options := range sc.changes[d] {
		list = append(list, holder{d, options})
	}
	return list
}
