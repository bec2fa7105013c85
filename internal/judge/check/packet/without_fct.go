package packet

import (
	"fmt"
	"slices"

	"github.com/spwemu/spwemu/internal/judge/check/network"
	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// loneRuns follows the ends that enter Run without having sent an FCT, and leave
// it with their peer never there. What they send meanwhile is lost, and the fault
// that first took the link down is over and does not explain that.
type loneRuns struct{ byLink map[model.LinkID]*loneSeries }

// loneSeries is a link's lone runs since anything else struck it.
type loneSeries struct {
	after spw.Time  // when that was
	runs  []loneRun // the first few, and the latest
	open  spw.Event // the start of one that is not over
}

type loneRun struct {
	began, ended spw.Event
	untold       int      // those before it that are not kept
	elsewhere    spw.Time // when a fault last had another link down, which may be what fills the buffer
}

const keptLoneRuns = 256

func (l *loneRuns) begin(link model.LinkID, e *spw.Event) {
	if l.byLink == nil {
		l.byLink = map[model.LinkID]*loneSeries{}
	}
	if l.byLink[link] == nil {
		l.byLink[link] = new(loneSeries)
	}
	l.byLink[link].open = *e
}

// moved takes a change of state on a link that was last struck at some time before.
func (l *loneRuns) moved(net *network.State, link model.LinkID, e *spw.Event, struck spw.Time) {
	s := l.byLink[link]
	switch {
	case s == nil || s.open.Kind == 0:
	case e.Endpoint() == s.open.Endpoint() && e.State() != spw.Run:
		if !s.endsAt(struck) {
			s.after, s.runs = struck, s.runs[:0]
		}
		run := loneRun{began: s.open, ended: *e, elsewhere: lastOutage(net, link, e.At)}
		if last := keptLoneRuns - 1; len(s.runs) > last {
			run.untold, s.runs = s.runs[last].untold+1, s.runs[:last]
		}
		s.runs = append(s.runs, run)
		s.open = spw.Event{}
	case e.Endpoint() != s.open.Endpoint() && e.State() == spw.Run: // there was room for an FCT just in time
		s.open = spw.Event{}
	}
}

// lastOutage is the last time that a fault had any link but one down.
func lastOutage(net *network.State, but model.LinkID, now spw.Time) (last spw.Time) {
	for id := range model.LinkID(len(net.Health)) {
		switch l := &net.Health[id]; {
		case id == but || !l.Touched:
		case l.Cuts > 0 || !l.Running() && net.MeantToRun(id):
			return now
		default:
			last = max(last, l.QuietFrom)
		}
	}
	return last
}

func (s *loneSeries) endsAt(t spw.Time) bool {
	return s != nil && len(s.runs) > 0 && s.runs[len(s.runs)-1].ended.At == t
}

// check holds a lost packet to packet_lost if lone runs are all that excuses it.
func (l *loneRuns) check(c *Checker, p *packet) {
	if l.byLink == nil || p.spilled || p.blamed || p.rerouted {
		return
	}
	var series *loneSeries
	var guilty loneRun
	d, since := &c.damage, max(p.began.At, 1)
	for out := range p.Outputs() {
		a, linked := c.net.Attachment(out)
		if !linked {
			continue
		}
		struck := d.struck[a.Link]
		if s := l.byLink[a.Link]; s.endsAt(struck) {
			struck = s.after
			left := p.reached(out.Device)
			if i := slices.IndexFunc(s.runs, func(r loneRun) bool { return r.began.Endpoint() == out && r.ended.At >= left }); i >= 0 {
				series, guilty = s, s.runs[i]
			}
		}
		if max(struck, d.wiped[out.Device], d.wiped[a.Peer.Device]) >= since {
			return
		}
	}
	if series != nil && guilty.elsewhere < since {
		c.blameLoneRun(p, guilty, series.after)
	}
}

// reached is when a packet last came to one of the devices that sent it on.
func (p *packet) reached(d spw.DeviceID) spw.Time {
	for _, hop := range slices.Backward(p.hops) {
		if hop.Device == d {
			return hop.At
		}
	}
	return p.began.At
}

func (c *Checker) blameLoneRun(p *packet, r loneRun, cut spw.Time) {
	p.blamed = true
	end, peer := c.net.Name(r.began.Device), c.net.Name(c.net.FarDevice(&r.began))
	c.found.Add(violation.Violation{Rule: model.PacketLost, At: r.ended.At, Device: r.began.Device}, func(v *violation.Violation) {
		v.Headline = fmt.Sprintf("%s was lost, as %s entered Run without having sent an FCT", p.Name(), end)
		ofLink := func(s violation.Step) bool { return s.Kind == spw.LinkErrorDetected && s.At > cut }
		v.Story = append(slices.DeleteFunc(c.journey(p, r.ended.At), ofLink),
			violation.Remark(cut, r.began.Device, fmt.Sprintf("has lost its link to %s, which nothing harms from here on", peer)),
			violation.StepOf(&r.began, fmt.Sprintf("enters Run on an FCT from %s, but its own buffer is full and it has sent none", peer)),
			violation.StepOf(&r.ended, fmt.Sprintf("leaves Run; %s never got past Connecting, and has taken nothing", peer)))
		if r.untold > 0 {
			v.Story = append(v.Story, violation.Remark(r.ended.At, r.began.Device, fmt.Sprintf("has done so %d times just before, and any may have lost it", r.untold)))
		}
		violation.Sort(v.Story)
		v.Hints = []string{fmt.Sprintf("with standard: rev1, %s would keep its packets until it had sent an FCT (Rev.1 5.5.7.6)", end)}
	})
}
