package registers

import (
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// fullRouter has every port, and nothing else.
type fullRouter struct{ Router }

func (fullRouter) Status() Status { return Status{Ports: ^spw.PortSet(0)} }

func TestEachGenericRegisterHasAWordToItself(t *testing.T) {
	space, words := Space{Generic, fullRouter{}}, 0
	for i := range Generic.Registers {
		reg := &Generic.Registers[i]
		for n := range 256 {
			if reg.Each == nil && n > 0 || reg.Each != nil && !reg.Each(space.Router, n) {
				continue
			}
			words++
			at := reg.At + config.MemoryAddress(n)*reg.Stride
			if found, whose := space.find(at); found != reg || whose != n || at%wordSize != 0 || !space.Permits(at, wordSize, false) {
				t.Errorf("%s %d is not to be had at %#x", reg.Name, n, at)
			}
		}
	}
	// The router's own, two for each id, ten for each port, and two for each address.
	if want := 8 + 2*32 + 10*31 + 2*223; words != want {
		t.Errorf("%d words, not %d", words, want)
	}
}
