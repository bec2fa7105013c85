package port

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// enter moves the link state machine to a state and does what that state does first.
func (p *Port) enter(now spw.Time, state spw.LinkState) {
	wasRunning := p.Running()
	p.state, p.timer = state, spw.Never
	p.record(now, spw.Event{Kind: spw.LinkStateEntered, Detail: uint8(state)})
	switch state {
	case spw.ErrorReset:
		p.resetLink(now, wasRunning)
	case spw.ErrorWait:
		p.timer = now + spw.ErrorWaitTime
		p.rx.since = now
		if !p.line.bitwise {
			p.turnToBits(now)
		}
	case spw.Ready:
	case spw.Started:
		p.timer = now + spw.StartTimeout
		p.startTransmitter(now)
	case spw.Connecting:
		p.timer = now + spw.StartTimeout
		p.offer(now) // the first FCTs
	case spw.Run:
		p.offer(now) // the change of rate
		p.host.LinkChanged(now, p)
	}
	p.proceed(now)
}

func (p *Port) resetLink(now spw.Time, wasRunning bool) {
	if p.powered {
		p.timer = now + spw.ErrorResetTime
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

// proceed makes the moves that wait on options or on gotNULL, not on time.
func (p *Port) proceed(now spw.Time) {
	disabled := p.options.Start == config.Disabled || p.switchedOff
	gotNULL := p.rx.decoder.Locked()
	switch {
	case disabled && p.state >= spw.Started:
		p.enter(now, spw.ErrorReset)
	case disabled:
	case p.state == spw.Ready && (p.options.Start == config.LinkStart || gotNULL):
		p.enter(now, spw.Started)
	case p.state == spw.Started && gotNULL:
		p.enter(now, spw.Connecting)
	}
}

func (p *Port) timeOut(now spw.Time) {
	switch p.state {
	case spw.ErrorReset:
		p.enter(now, spw.ErrorWait)
	case spw.ErrorWait:
		p.enter(now, spw.Ready)
	default:
		p.enter(now, spw.ErrorReset)
	}
}

func (p *Port) fail(now spw.Time, err spw.LinkError) {
	p.record(now, spw.Event{Kind: spw.LinkErrorDetected, Detail: uint8(err)})
	p.enter(now, spw.ErrorReset)
}
