package conform

import (
	"cmp"
	"errors"
	"fmt"
	"math/bits"
	"slices"

	"github.com/spwemu/spwemu/internal/spw"
)

// longestUnstated is how long a timeout is waited for when the user has not said what it is.
const longestUnstated = spw.Millisecond

var (
	errNoInterrupts = errors.New("the router relays no interrupt, which 5.6.5.1a allows: enable them in the bench, or --skip this check")
	errNoAcks       = errors.New("the router relays no acknowledgement, which 5.6.5.1d allows: enable them in the bench, or --skip this check")
)

// isrSurvey is what the checks of interrupts must know first. The pins cannot
// reset the register, so they rely on its timeout to have a clear bit again.
type isrSurvey struct {
	err error // why no check can be made
	// neverCleared is how long a bit was seen to stay set, if it never cleared.
	neverCleared spw.Time
	timeout      estimate
	ids          []spw.ID // those relayed when all were raised in turn
}

func (r *router) survey() *isrSurvey {
	if r.isr == nil {
		r.isr = new(isrSurvey)
		if r.isr.err = r.measureTimeout(); r.isr.err == nil {
			r.findIDs()
		}
	}
	return r.isr
}

// measureTimeout repeats interrupt 0 until it is relayed a second time.
func (r *router) measureTimeout() error {
	in, out, code := r.port(1), r.port(2), spw.InterruptCode(0)
	limit := cmp.Or(r.options.InterruptTimeout*3/2, longestUnstated) + 4*r.gap()
	out.core.codes = nil
	for began := r.now; len(out.core.codes) < 2; in.waitUntil(in.next + us) {
		switch {
		case len(out.core.codes) == 0 && r.now-began > fctWithin+4*r.gap():
			return errNoInterrupts
		case r.now-began > limit:
			r.isr.neverCleared = limit
			return fmt.Errorf("an interrupt's bit is still set after %s: shorten the router's timeout in the bench, or state it with --interrupt-timeout", limit.Rough())
		}
		r.sendCode(in, code)
	}
	// Each may have waited for a NULL on its way out, and the copy before the second came too soon.
	between, apart := out.core.codes[1].At-out.core.codes[0].At, r.gap()+spw.NULLBits*in.bitTime
	r.isr.timeout = estimate{max(0, between-apart-out.nullTime()), between + out.nullTime()}
	r.settle()
	return nil
}

// findIDs raises every id, in an order that brings ids which differ only in high bits close together.
func (r *router) findIDs() {
	var codes []spw.Code
	for i := range uint8(spw.StandardIDs) {
		codes = append(codes, spw.InterruptCode(spw.ID(bits.Reverse8(i)>>3)))
	}
	r.awaitTimeout(slices.Max(r.raised[:]))
	out := r.inTurn(codes...)
	for _, code := range codes {
		if out.copies(2, code) > 0 {
			r.isr.ids = append(r.isr.ids, code.ID())
		}
	}
	if r.isr.ids == nil {
		r.isr.err = errNoInterrupts
	}
}

// awaitTimeout waits until a bit that was set at a time is clear, even if its timer is coarse.
func (r *router) awaitTimeout(raised spw.Time) {
	r.port(1).waitUntil(raised + r.isr.timeout.most*5/4 + r.gap())
}

// clearIDs returns different ids whose bits are clear: those raised longest ago.
func (r *router) clearIDs(n int) ([]spw.ID, error) {
	isr := r.survey()
	if isr.err != nil {
		return nil, isr.err
	}
	if len(isr.ids) < n {
		return nil, fmt.Errorf("this check needs %d interrupt ids, and the router relays %d", n, len(isr.ids))
	}
	ids := slices.SortedStableFunc(slices.Values(isr.ids), func(a, b spw.ID) int { return cmp.Compare(r.raised[a], r.raised[b]) })[:n]
	r.awaitTimeout(r.raised[ids[n-1]])
	return ids, nil
}

// clearCodes is the interrupt and the acknowledgement of one clear id.
func (r *router) clearCodes() (interrupt, ack spw.Code, err error) {
	ids, err := r.clearIDs(1)
	if err != nil {
		return 0, 0, err
	}
	return spw.InterruptCode(ids[0]), spw.AckCode(ids[0]), nil
}

// needTimeout sees that a bit stays set for long enough to send several codes meanwhile.
func (r *router) needTimeout() error {
	isr, need := r.survey(), 8*r.gap()
	if isr.err == nil && isr.timeout.least < need {
		return fmt.Errorf("an interrupt's bit stays set for under %s, and this check needs %s: lengthen the router's timeout in the bench", isr.timeout.most.Rough(), need)
	}
	return isr.err
}

// needAcks sees that the router is in the mode with acknowledgements.
func (r *router) needAcks() error {
	if err := r.needTimeout(); err != nil {
		return err
	}
	interrupt, ack, err := r.clearCodes()
	if err == nil && r.exchange(arrival{0, 1, interrupt}, arrival{r.gap(), 2, ack}).copies(1, ack) == 0 {
		return errNoAcks
	}
	return err
}
