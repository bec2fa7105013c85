package timing

import (
	"slices"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// use is the times of one identifier.
type use struct {
	*model.Interrupt
	wide              *config.Timing
	sources, handlers []holder

	auto [keys]spw.Time
	// need is what each time must exceed, given the others.
	need [keys]spw.Time
	// givenRouter is the longest router timeout that the scenario gives.
	givenRouter spw.Time
	// closest is the shortest of the times that keep its codes apart.
	closest spw.Time
	longest spw.Time
	latency spw.Time
}

// span is the least and the greatest of some times.
type span struct{ least, most spw.Time }

var emptySpan = span{least: spw.Never}

func (s span) with(t spw.Time) span { return span{min(s.least, t), max(s.most, t)} }

func (u *use) values(k Key, among []holder) span {
	s := emptySpan
	for _, h := range among {
		s = s.with(u.value(k, &h.options.Timing))
	}
	return s
}

func (u *use) given(k Key, among []holder) span {
	s := emptySpan
	for _, h := range among {
		if setting, _ := u.setting(k, &h.options.Timing); setting.Choice == config.Given {
			s = s.with(setting.Value)
		}
	}
	return s
}

// newUse chooses each time from those before it: the guard, t_H, the timeouts, t_G.
func (p *Plan) newUse(in *model.Interrupt) *use {
	u := &use{Interrupt: in, wide: &p.scenario.Timing}
	for _, source := range in.Sources {
		u.sources = p.scopes.appendHolders(u.sources, source.Node)
	}
	for _, handler := range in.Handlers {
		u.handlers = p.scopes.appendHolders(u.handlers, handler)
	}
	wave, little := p.Wave, p.Wave/10

	u.need[ISRChange], u.auto[ISRChange] = wave, wave.Plus(little)
	guard := max(u.values(ISRChange, p.scopes.routers).most, u.values(ISRChange, p.scopes.nodes).most)
	guard = p.flight.rounded(guard)

	u.need[HandlerDelay] = wave.Plus(guard)
	u.auto[HandlerDelay] = wave.Plus(max(wave/2, p.Wait, guard.Plus(little)))
	delays := u.values(HandlerDelay, u.handlers)
	if len(u.handlers) == 0 {
		delays = emptySpan.with(u.value(HandlerDelay, &config.Timing{}))
	}
	answer := delays.most.Plus(in.Software.P99)

	p.chooseTimeouts(u, answer, guard)
	routers, nodes := u.values(RouterTimeout, p.scopes.routers), u.values(NodeTimeout, p.scopes.nodes)

	lag := p.lag(u, answer-delays.least)
	u.need[SourceGap] = u.need[HandlerDelay].Plus(lag)
	u.auto[SourceGap] = u.auto[HandlerDelay].Plus(lag)
	p.lengthenGap(u, answer-delays.least)
	gaps := u.values(SourceGap, u.sources)

	u.closest = min(gaps.least, delays.least)
	if in.Unack {
		_, period := p.quickest(u)
		u.closest, answer = min(gaps.least, routers.least, period), 0
	}
	u.longest = times(2, wave).Plus(max(p.flight.rounded(routers.most), nodes.most, answer)).Plus(p.flight.rounded(gaps.most)).Plus(guard)
	return u
}

func (p *Plan) chooseTimeouts(u *use, answer, guard spw.Time) {
	need := times(2, p.Wave).Plus(answer) // Spec 2.3.4
	if u.Unack {
		need = p.Wave // no cycle takes longer: Spec 2.4.2f
	}
	need = max(need, guard)
	u.need[RouterTimeout], u.need[NodeTimeout] = need, need

	router := times(2, need)
	if node := u.given(NodeTimeout, p.scopes.nodes).least; need < node && node <= router {
		router = max(node-p.Wave, node-(node-need)/2)
	}
	u.auto[RouterTimeout] = max(router, p.flight.timeout)
	u.givenRouter = u.given(RouterTimeout, p.scopes.routers).most
	if len(p.scopes.routers) > 0 {
		router = p.flight.rounded(u.values(RouterTimeout, p.scopes.routers).most)
	}
	u.auto[NodeTimeout] = max(router, need).Plus(p.Wave)
}

// lag is how much later than usual a handler may be done with a raise, as its
// source sees it. spread is how far apart the handlers' delays lie.
func (p *Plan) lag(u *use, spread spw.Time) spw.Time {
	if u.Unack {
		source := spw.Never
		for _, h := range u.sources {
			if !p.timerless(u, h.device, &h.options.Timing) {
				source = min(source, u.value(NodeTimeout, &h.options.Timing))
			}
		}
		return max(0, u.values(NodeTimeout, u.handlers).most-source)
	}
	// A device that knows no acknowledge keeps its bit until its timer runs out.
	lag := max(u.values(NodeTimeout, unackOnly(u.handlers)).most, u.values(RouterTimeout, unackOnly(p.scopes.routers)).most)
	perLink := func(h holder) bool { return h.options.PerLinkISR }
	if len(u.Handlers) > 1 || slices.ContainsFunc(u.handlers, perLink) {
		return max(lag, p.Wave.Plus(spread)) // one that missed the first acknowledge still answers
	}
	return lag
}

func unackOnly(among []holder) (found []holder) {
	for _, h := range among {
		if h.options.Support == config.UnackOnly {
			found = append(found, h)
		}
	}
	return found
}

// quickest finds the source without a timer whose raises come closest. Nothing
// holds those back, but an asap schedule keeps to t_G.
func (p *Plan) quickest(u *use) (node spw.DeviceID, period spw.Time) {
	period = spw.Never
	timerless := map[spw.DeviceID]bool{}
	for _, h := range u.sources {
		timerless[h.device] = timerless[h.device] || p.timerless(u, h.device, &h.options.Timing)
	}
	for _, source := range u.Sources {
		if timerless[source.Node] && !source.Schedule.ASAP {
			if raises := newTicks(source.Schedule); raises.limit > 1 && raises.gap < period {
				node, period = source.Node, raises.gap
			}
		}
	}
	return node, period
}

// times multiplies a span that is not negative, and stops at Never.
func times(n int64, t spw.Time) spw.Time {
	if n > 0 && t > spw.Never/spw.Time(n) {
		return spw.Never
	}
	return spw.Time(n) * t
}
