package monitor

import "github.com/spwemu/spwemu/internal/spw"

// An FCT stands for eight N-Chars, and seven may be outstanding (5.5.4b, h).
const (
	fctCredit  = 8
	mostCredit = 56
)

// credit is the N-Chars that a wire may still carry. From a link's start the two
// bounds are equal. In mid-stream they begin at 0 and 56, and close in.
type credit struct{ least, most int }

var anyCredit = credit{0, mostCredit}

func (w *wire) forgetCredit() {
	w.credit = anyCredit
	if w.peer != nil {
		w.peer.credit = anyCredit
	}
}

// judgeCredit counts a symbol. An end may act on a character a little before its
// parity is checked here, so one that waits for that on the other wire counts too.
func (w *wire) judgeCredit(s Symbol) {
	peer := w.peer
	if !peer.framed {
		w.forgetCredit()
		return
	}
	switch s.Kind {
	case spw.NULL, spw.Broadcast:
	case spw.FCT:
		c, limit := &peer.credit, mostCredit
		if peer.decoder.holdsNChar() {
			limit++
		}
		c.least, c.most = c.least+fctCredit, min(c.most+fctCredit, limit)
		if c.least > limit {
			w.reportOnce(CreditOverflow, s.At, "its FCT brings the other end's credit to %d or more, and the most is %d", c.least, mostCredit)
			*c = anyCredit
		}
	default:
		c, limit := &w.credit, 0
		if peer.decoder.holdsFCT() {
			limit = -fctCredit
		}
		c.least, c.most = max(c.least-1, limit), c.most-1
		if c.most < limit {
			w.reportOnce(NoCredit, s.At, "it sent %s with no credit left", s.Symbol)
			*c = anyCredit
		}
	}
}
