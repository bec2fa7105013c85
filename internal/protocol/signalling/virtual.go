package signalling

import "github.com/spwemu/spwemu/internal/spw"

// virtual switches the link to a second channel with a code, sends the interrupt
// there as a packet, and switches back (Report 3.2.3.3). The channel has its own
// credit and FCTs. Packets are not broadcast, so interrupts are routed.
var virtual = Traits{
	Name: "virtual", IDs: spw.MostIDs, Routed: true,
	LongestBits: 2*spw.CodeBits + 2*spw.DataBits + (1+channelCredit/fctChars)*spw.ControlBits,
	Window:      (channelCredit - (fctChars - 1) - (messageChars - 1)) / messageChars,
	NewFramer:   func() Framer { return &channelFramer{credit: channelCredit, granted: channelCredit} },
}

const (
	firstChannel  = interruptFlags // the codes that select each
	secondChannel = interruptFlags | 1

	fctChars      = 8
	channelCredit = 56 // which each end has as the link enters Run
	messageChars  = 3  // control, identifier, EOP
)

type channelFramer struct {
	outbox
	credit  int // N-Chars that the peer has room for
	granted int // N-Chars that the peer may still send
	held    int // N-Chars in the buffer

	listening bool // to the second channel
	got       int
	body      [messageChars - 1]byte
}

func (f *channelFramer) Takes() bool { return !f.outbox.Owes() && f.credit >= messageChars }

func (f *channelFramer) Load(code spw.Code) {
	f.credit -= messageChars
	f.compose(data(ackBitOf(code)), data(byte(code.ID())), spw.Symbol{Kind: spw.EOP})
}

func (f *channelFramer) mayGrant() bool { return f.granted+f.held+fctChars <= channelCredit }

// compose makes one visit to the second channel, with every FCT that is owed.
func (f *channelFramer) compose(message ...spw.Symbol) {
	f.put(broadcast(secondChannel))
	f.put(message...)
	for ; f.mayGrant(); f.granted += fctChars {
		f.put(spw.Symbol{Kind: spw.FCT})
	}
	f.put(broadcast(firstChannel))
}

func (f *channelFramer) Owes() bool { return f.outbox.Owes() || f.mayGrant() }

func (f *channelFramer) Next() spw.Symbol {
	if !f.outbox.Owes() {
		f.compose()
	}
	return f.outbox.Next()
}

func (f *channelFramer) Read(_, _ spw.Time, s spw.Symbol) Reading {
	switch {
	case s.Kind == spw.Broadcast:
		if s.Byte == firstChannel || s.Byte == secondChannel {
			f.listening = s.Byte == secondChannel
		}
		return Reading{Role: Part, Opens: s.Byte == secondChannel && f.got == 0}
	case !f.listening:
		return Reading{}
	case s.Kind == spw.FCT && f.credit+fctChars <= channelCredit:
		f.credit += fctChars
		return Reading{Role: Part}
	case s.Kind == spw.FCT || f.granted == 0:
		return Reading{Role: Overdrawn}
	}
	f.granted--
	return f.take(s)
}

// take reads an N-Char of the second channel.
func (f *channelFramer) take(s spw.Symbol) Reading {
	got := f.got
	if s.Kind == spw.Data {
		f.body[got%len(f.body)] = s.Byte
		f.got++
		return Reading{Role: Part}
	}
	if f.got = 0; s.Kind != spw.EOP || got != len(f.body) || f.body[0]&^ackBit != 0 {
		return Reading{Role: Part, Broke: true}
	}
	f.held += messageChars
	return Reading{Role: Held, Code: codeOf(f.body[0], spw.ID(f.body[1]))}
}

func (f *channelFramer) Release() { f.held -= messageChars }

func (f *channelFramer) Reset() { *f = channelFramer{credit: channelCredit, granted: channelCredit} }

func (f *channelFramer) AtRest() bool { return !f.Owes() && !f.listening }
