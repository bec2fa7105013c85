package faults

import (
	"slices"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// triggers is the faults that wait for symbols in one place. Those that wait for
// the same sort share a counter, so a symbol costs the same however many wait.
type triggers struct {
	counters []*counter
	bySort   map[symbolSort]*counter
}

// symbolSort is which symbols a trigger counts.
type symbolSort struct {
	class model.SymbolClass
	ids   spw.IDSet
	ports spw.PortSet // at which they arrive; empty for any
}

type counter struct {
	symbolSort
	seen     int64
	early    queue[spw.Time, *Planted] // by At, until a symbol comes at or after it
	counting queue[int64, *Planted]    // by what seen will be when they strike
}

func (t *triggers) add(p *Planted, ports spw.PortSet) {
	sort := symbolSort{p.When.Code, p.When.IDs, ports}
	c := t.bySort[sort]
	if c == nil {
		if t.bySort == nil {
			t.bySort = map[symbolSort]*counter{}
		}
		c = &counter{symbolSort: sort}
		t.bySort[sort], t.counters = c, append(t.counters, c)
	}
	c.early.push(p.At, p)
}

// awaits reports whether a symbol at this time would count for some trigger.
func (t *triggers) awaits(at spw.Time, s spw.Meaning) bool {
	for _, c := range t.counters {
		if p := c.earliest(); p != nil && p.At <= at && at < p.End && c.matches(s) {
			return true
		}
	}
	return false
}

// countsData reports whether some trigger still waits for N-Chars.
func (t *triggers) countsData() bool {
	return slices.ContainsFunc(t.counters, func(c *counter) bool {
		return (c.class == model.DataClass || c.class == model.EOPClass) && c.earliest() != nil
	})
}

// count counts a symbol, and returns the faults that it sets off, in the
// scenario's order. Symbols must come in the order of time.
func (t *triggers) count(at spw.Time, port spw.PortNumber, s spw.Meaning) (struck []*Planted) {
	for _, c := range t.counters {
		if c.ports != 0 && !c.ports.Has(port) || !c.matches(s) {
			continue
		}
		for c.early.reached(at) {
			p := c.early.pop()
			c.counting.push(c.seen+min(p.When.Nth, unreachable), p)
		}
		for c.seen++; c.counting.reached(c.seen); {
			if p := c.counting.pop(); !p.struck && at < p.End {
				p.struck, struck = true, append(struck, p)
			}
		}
	}
	slices.SortFunc(struck, func(a, b *Planted) int { return a.Index - b.Index })
	return struck
}

// unreachable is more symbols than any run has, and can be added to a count.
const unreachable = 1 << 62

// earliest is a fault that is counting or else the next that will, or nil. It
// drops those that the opposite wire has set off meanwhile.
func (c *counter) earliest() *Planted {
	for ; !c.counting.empty(); c.counting.pop() {
		if p := c.counting.first().item; !p.struck {
			return p
		}
	}
	for ; !c.early.empty(); c.early.pop() {
		if p := c.early.first().item; !p.struck {
			return p
		}
	}
	return nil
}

func (t *symbolSort) matches(s spw.Meaning) bool {
	switch t.class {
	case model.DataClass:
		return s.Kind == spw.Data
	case model.EOPClass:
		return s.Kind == spw.EOP
	case model.TimeCodeClass:
		return s.Kind == spw.Broadcast && s.Code.Kind() == spw.TimeCode
	default:
		return s.Kind == spw.Broadcast && s.Code.Kind() == codeKind(t.class) && t.ids.Has(s.Code.ID())
	}
}

func codeKind(c model.SymbolClass) spw.CodeKind {
	return [...]spw.CodeKind{model.InterruptClass: spw.Interrupt, model.AckClass: spw.Ack}[c]
}
