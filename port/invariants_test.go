package port

import (
	"fmt"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

func TestABrokenInvariantPanics(t *testing.T) {
	breaks := map[string]func(p *Port){
		"credit is below zero": func(p *Port) {
			p.SendChar(Char{})
			p.sendChar(0)
		},
		"the receive buffer": func(p *Port) {
			for range BufferChars {
				p.flow.received.Push(Char{})
			}
			p.flow.granted = 1
			p.gotChar(0, Char{})
		},
		"before the last one has ended": func(p *Port) {
			p.tx.free = 1
			p.send(0, spw.Symbol{Kind: spw.FCT}, spw.Origin{})
		},
	}
	for want, do := range breaks {
		t.Run(want, func(t *testing.T) {
			defer func() {
				if got := fmt.Sprint(recover()); !strings.Contains(got, want) {
					t.Errorf("the panic is %s", got)
				}
			}()
			do(New(Wiring{Rate: spw.StartRate}))
		})
	}
}

// A link that broke inside a packet may come back with a full buffer and an EEP in it.
func TestAnEEPOnTopOfAFullBufferIsSound(t *testing.T) {
	p := New(Wiring{Rate: spw.StartRate})
	for range BufferChars + 1 {
		p.flow.received.Push(Char{})
	}
	p.state = spw.Run
	if p.flow.mustBeSound(); p.mayGrant() {
		t.Error("it grants room that it does not have")
	}
}
