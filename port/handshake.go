package port

import "github.com/spwemu/spwemu/internal/spw"

// handshake is the progress of Started or of Connecting. A Rev.1 port leaves
// either only when it has sent its own NULL or FCT, as well as got its peer's
// (Rev.1 5.5.7.5b.6, 5.5.7.6b.5).
type handshake struct {
	givesUp spw.Time // when the state times out
	sentBy  spw.Time // when the last bit of that symbol has left, or Never
	fcts    int      // got in Connecting; they become credit in Run
}

func (p *Port) beginHandshake(now spw.Time) {
	p.timer = now + p.wiring.Timers.Wait
	p.handshake = handshake{givesUp: p.timer, sentBy: spw.Never}
}

// willHaveSent notes when the symbol that the state waits for will be out.
func (p *Port) willHaveSent(at spw.Time) {
	if p.rev1 && p.handshake.sentBy == spw.Never {
		p.handshake.sentBy, p.timer = at, min(p.timer, at)
		p.wiring.Receiver.WakeBy(p.timer)
	}
}

func (p *Port) hasSent(now spw.Time) bool { return !p.rev1 || p.handshake.sentBy <= now }

// handshakeTimer runs when the port's symbol is out, and when the state times out.
func (p *Port) handshakeTimer(now spw.Time) {
	state := p.state
	p.timer = p.handshake.givesUp
	if p.rev1 {
		p.proceed(now)
	}
	if p.state == state && p.timer <= now {
		p.enter(now, spw.ErrorReset)
	}
}

// connect ends Connecting. Only in Run is too much credit a reason to restart.
func (p *Port) connect(now spw.Time) {
	credit := p.handshake.fcts * fctChars
	p.flow.credit = min(credit, maxCredit)
	if p.flow.granted == 0 && !p.mayGrant() {
		p.record(now, spw.Event{Kind: spw.RanWithoutFCT})
	}
	p.enter(now, spw.Run)
	if credit > maxCredit && p.Running() {
		p.fail(now, spw.CreditError)
	}
}
