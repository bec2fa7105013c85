package port

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// enter moves the link state machine to a state and does what that state does first.
func (p *Port) enter(now spw.Time, state spw.LinkState) {
	wasRunning := p.Running()
	p.state, p.timer = state, spw.Never
	p.recordState(now, state)
	p.chooseAhead()
	switch state {
	case spw.ErrorReset:
		p.resetLink(now, wasRunning)
	case spw.ErrorWait:
		p.timer = now + p.wiring.Timers.Wait
		p.rx.since = now
		if !p.line.bitwise {
			p.turnToBits(now)
		}
	case spw.Ready:
	case spw.Started:
		p.beginHandshake(now)
		p.startTransmitter(now)
		p.willHaveSent(now + spw.NULLBits*startBit)
	case spw.Connecting:
		p.beginHandshake(now)
		p.offer(now) // the first FCTs
	case spw.Run:
		p.offer(now) // the change of rate
		p.host.LinkChanged(now, p)
	}
	p.proceed(now)
}

func (p *Port) resetLink(now spw.Time, wasRunning bool) {
	if p.powered {
		p.timer = now + p.wiring.Timers.Reset
	}
	p.rx = receiver{}
	p.flow.blocked += p.blockedFor(now)
	p.flow.credit, p.flow.granted, p.flow.lastEnd = 0, 0, 0
	p.stopTransmitter(now)
	if !wasRunning {
		return
	}
	p.dropCodes()
	p.host.LinkChanged(now, p)
	p.breakPackets(now)
}

func (p *Port) disabled() bool { return p.options.Start == config.Disabled || p.switchedOff }

// proceed makes the moves that wait on options, or on what has been sent and got.
// A disabled port rests in Ready or, by Rev.1 5.5.7.2c to 5.5.7.7b, in ErrorReset.
func (p *Port) proceed(now spw.Time) {
	disabled, gotNULL := p.disabled(), p.rx.decoder.Locked()
	switch {
	case disabled && (p.state >= spw.Started || p.rev1 && p.state != spw.ErrorReset):
		p.enter(now, spw.ErrorReset)
	case disabled:
	case p.state == spw.ErrorReset && p.powered && p.timer == spw.Never: // it ran out while the port was disabled
		p.timer = now
	case p.state == spw.Ready && (p.options.Start == config.LinkStart || p.options.Start == config.AutoStart && gotNULL):
		p.enter(now, spw.Started)
	case p.state == spw.Started && gotNULL && p.hasSent(now):
		p.enter(now, spw.Connecting)
	case p.state == spw.Connecting && p.handshake.fcts > 0 && p.hasSent(now):
		p.connect(now)
	}
}

func (p *Port) timeOut(now spw.Time) {
	switch {
	case p.state == spw.ErrorReset && p.rev1 && p.disabled():
		p.timer = spw.Never
	case p.state == spw.ErrorReset:
		p.enter(now, spw.ErrorWait)
	case p.state == spw.ErrorWait:
		p.enter(now, spw.Ready)
	default:
		p.handshakeTimer(now)
	}
}

func (p *Port) fail(now spw.Time, err spw.LinkError) {
	p.record(now, spw.Event{Kind: spw.LinkErrorDetected, Detail: uint8(err)})
	p.failing = err
	p.enter(now, spw.ErrorReset)
	p.failing = spw.NoError
}
