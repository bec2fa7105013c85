package device

import "github.com/spwemu/spwemu/internal/spw"

// transit is a packet that has come to a played router.
type transit struct {
	by       spw.PortNumber
	chars    []spw.Symbol
	origins  []spw.Origin
	left     spw.PortSet
	passed   bool        // it has left, or a later one of its input has
	troubled spw.PortSet // the ports that have been out of Run since it came
}

func (t *transit) address() spw.Address { return spw.Address(t.chars[0].Byte) }

func (t *transit) byPath() bool { return t.address() < spw.FirstLogical }

// mayLeaveBy reports whether its address allows a port. The core's table cannot be seen.
func (t *transit) mayLeaveBy(out spw.PortNumber) bool {
	return !t.byPath() || spw.PortNumber(t.address()) == out
}

// guess is a packet that an output may be sending, less the bytes deleted from its head.
type guess struct {
	*transit
	deleted int
}

func (g guess) has(i int, s spw.Symbol) bool {
	if i += g.deleted; i < len(g.chars) && g.chars[i] == s {
		return true
	}
	return s.Kind == spw.EEP // a router may cut any packet
}

// origin is that of a character that leaves. A path byte that was not deleted has become cargo.
func (g guess) origin(i int) spw.Origin {
	if i += g.deleted; i == 0 && g.byPath() {
		return g.origins[0].Packet()
	}
	return g.origins[min(i, len(g.origins)-1)]
}
