package latency

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// handshake is, at the starting rate: a NULL each way, each with its check; a
	// NULL and an FCT; the other first FCTs; and a last NULL. Each Rev.1 end may
	// add a NULL and an FCT, which must be out before it moves on.
	handshake = 7*spw.Microsecond + 2*1200*spw.Nanosecond
	// firstCredit is the bits of those FCTs, and a NULL, should they go at the rate of Run.
	firstCredit = maxCredit/fctChars*spw.ControlBits + spw.NULLBits
	// With a cable up to these, a link starts at its first try: whatever the ends'
	// timers and ways to start, or if they are alike and start together.
	longestInTurn   = 3400 * spw.Nanosecond
	longestTogether = 11800 * spw.Nanosecond
)

// startTrouble says why a wire may never carry packets.
func (n *network) startTrouble(w *wire) span {
	switch {
	case w.dead:
		return unbounded("packets wait for %s, which never starts", n.linkName(w))
	case !n.startsAtOnce(w.link):
		return unbounded("%s is too long to be sure of starting", n.linkName(w))
	default:
		return span{}
	}
}

// starts reports whether a link tries to.
func (n *network) starts(link *model.Link) (starts bool) {
	for _, end := range link.Ends {
		options := &n.Devices[end.Device].Options
		if options.Off || options.Ports[end.Port].Start == config.Disabled {
			return false
		}
		starts = starts || options.Ports[end.Port].Start == config.LinkStart
	}
	return starts
}

func (n *network) startsAtOnce(link *model.Link) bool {
	for _, end := range link.Ends {
		if o := &n.Devices[end.Device].Options; o.Standard == config.Rev1 || o.LinkTimers != (config.LinkTimers{}) || o.Ports[end.Port].Start != config.LinkStart {
			return link.Delay <= longestInTurn
		}
	}
	return link.Delay <= longestTogether
}

// allRunning is when the last of the links that start at once is in Run, with its credit.
func (n *network) allRunning() (last spw.Time) {
	ready := config.LongestTimers.Reset + config.LongestTimers.Wait
	for i := range n.Links {
		if link := &n.Links[i]; n.startsAtOnce(link) {
			last = max(last, ready+handshake+3*link.Delay+firstCredit*min(link.Rates[0], link.Rates[1]).BitTime())
		}
	}
	return last
}
