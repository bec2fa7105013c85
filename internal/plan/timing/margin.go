package timing

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Margin compares one time, in one scope, with what the network needs. Where
// several identifiers use it, the one that needs the most speaks for all.
type Margin struct {
	Key    Key
	Scope  Scope
	ID     spw.ID       // in InterruptScope
	Device spw.DeviceID // in DeviceScope
	Given  bool         // not auto
	Value  spw.Time
	// Least is what Value must exceed or, when OrEqual, reach.
	Least   spw.Time
	OrEqual bool
	// ByRouter marks a node timeout whose Least is a router's timeout.
	ByRouter bool
}

// Safe reports whether the time is long enough.
func (m Margin) Safe() bool { return m.Value > m.Least || m.OrEqual && m.Value == m.Least }

// Margins judges each time that some declared interrupt uses, widest scope first.
func (p *Plan) Margins() []Margin {
	var margins []Margin
	index := map[Margin]int{}
	judge := func(u *use, k Key, among []holder) {
		for _, h := range among {
			m, used := p.margin(u, k, h)
			if !used {
				continue
			}
			key := m
			key.Least, key.OrEqual, key.ByRouter = 0, false, false
			if i, seen := index[key]; !seen {
				index[key] = len(margins)
				margins = append(margins, m)
			} else if m.Least > margins[i].Least || m.Least == margins[i].Least && !m.OrEqual {
				margins[i] = m
			}
		}
	}
	for _, in := range p.scenario.Interrupts {
		u := p.uses[in.ID]
		if !in.Unack {
			judge(u, HandlerDelay, u.handlers)
		}
		judge(u, SourceGap, u.sources)
		judge(u, RouterTimeout, p.scopes.routers)
		judge(u, ISRChange, p.scopes.routers)
		for _, nodes := range [][]holder{p.scopes.nodes, u.handlers, u.sources} {
			judge(u, NodeTimeout, nodes)
			judge(u, ISRChange, nodes)
		}
	}
	slices.SortStableFunc(margins, func(a, b Margin) int {
		return cmp.Or(cmp.Compare(b.Scope, a.Scope), cmp.Compare(a.ID, b.ID),
			cmp.Compare(a.Device, b.Device), cmp.Compare(a.Key, b.Key))
	})
	return margins
}

func (p *Plan) margin(u *use, k Key, h holder) (m Margin, used bool) {
	own := &h.options.Timing
	setting, scope := u.setting(k, own)
	if k == ISRChange && setting.Choice == config.Off || k == NodeTimeout && p.timerless(u, h.device, own) || p.lacks(u, k, h) {
		return m, false
	}
	m = Margin{Key: k, Scope: scope, Given: setting.Choice != config.Auto, Value: u.value(k, own), Least: u.need[k]}
	if k == NodeTimeout && u.givenRouter > m.Least {
		m.Least, m.ByRouter, m.OrEqual = u.givenRouter, true, !u.Unack // Spec 2.3.4 and 2.4.2f
	}
	if !m.Given && scope == ScenarioScope && m.Value != p.undeclared.auto[k] {
		m.Scope = InterruptScope
	}
	switch m.Scope {
	case ScenarioScope:
	case DeviceScope:
		m.Device = h.device
	case InterruptScope:
		m.ID = u.ID
	}
	return m, true
}

// Owner names the interrupt or device that sets a time; it is empty for the scenario.
func (p *Plan) Owner(m Margin) string {
	switch m.Scope {
	case DeviceScope:
		return p.scenario.Network.Name(m.Device)
	case InterruptScope:
		return fmt.Sprintf("interrupt %d", m.ID)
	default:
		return ""
	}
}

// Explain says what an unsafe time is, and what it should be.
func (p *Plan) Explain(m Margin) string {
	name, relation, reason := m.Key.String(), "more than", ""
	if owner := p.Owner(m); owner != "" {
		name += " of " + owner
	}
	if m.OrEqual {
		relation = "at least"
	}
	if m.ByRouter {
		reason = ", the longest router_timeout"
	}
	return fmt.Sprintf("%s is %s; this network needs %s %s%s", name, m.Value, relation, RoundUp(m.Least), reason)
}

// Doubt is a load that the bounds do not cover, and the device that makes it.
type Doubt struct {
	Device      spw.DeviceID
	Explanation string
}

// Doubts lists the loads that the bounds do not cover.
func (p *Plan) Doubts() (doubts []Doubt) {
	if p.saturated != "" && len(p.scenario.Interrupts) > 0 {
		doubts = append(doubts, Doubt{p.scenario.TimeCodes.Master, p.saturated})
	}
	for _, in := range p.scenario.Interrupts {
		if node, period := p.quickest(p.uses[in.ID]); period < p.Wait {
			doubts = append(doubts, Doubt{node, fmt.Sprintf(
				"%s has no timer and raises interrupt %d as little as %s apart, which can crowd its link; the bounds need at least %s",
				p.scenario.Network.Name(node), in.ID, period, RoundUp(p.Wait))})
		}
	}
	return doubts
}

// Warnings has a sentence for each given time that is unsafe, after the Doubts.
func (p *Plan) Warnings() []string {
	var warnings []string
	for _, doubt := range p.Doubts() {
		warnings = append(warnings, doubt.Explanation)
	}
	for _, m := range p.Margins() {
		if m.Given && !m.Safe() {
			warnings = append(warnings, p.Explain(m))
		}
	}
	return warnings
}

// RoundUp keeps four significant digits of a bound, which stays a bound.
func RoundUp(t spw.Time) spw.Time {
	step := spw.Time(1)
	for t/step >= 10000 {
		step *= 10
	}
	return times(int64(step), t/step+min(1, t%step))
}
