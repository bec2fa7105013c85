package actors

import "github.com/spwemu/spwemu/internal/engine"

// Contests is how often, in a run that is over, a port took a code to its
// router's ISR while another port was on its way there.
func Contests(e engine.Engine) (n int) {
	if f, ok := e.(*free); ok {
		for i := range f.devices {
			n += f.devices[i].contests
		}
	}
	return n
}
