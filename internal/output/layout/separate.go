package layout

import (
	"cmp"
	"math"
	"slices"
)

// separate pushes boxes that overlap apart, each pair the shorter way.
func (p *part) separate() {
	const margin = 8
	rounds := min(100, 150_000/len(p.at)) // the largest networks must do with a few overlaps
	order := make([]int, len(p.at))
	for i := range order {
		order[i] = i
	}
	widest := slices.Max(p.widths)
	size := p.bounds().Size()
	if crowding := 2 * float64(len(p.at)) * (widest + margin) * (Height + margin) / (size.X * size.Y); len(p.at) > mostExact && crowding > 1 {
		p.spread(math.Sqrt(crowding))
	}
	for round := range rounds {
		slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(p.at[a].X, p.at[b].X), a-b) })
		moved := false
		for i, a := range order {
			for _, b := range order[i+1:] {
				if p.at[b].X-p.at[a].X > widest+margin {
					break
				}
				moved = p.push(a, b, margin) || moved
			}
		}
		if !moved {
			return
		}
		if round%4 == 3 { // a crowd that pushing cannot clear needs more room
			p.spread(1.04)
		}
	}
}

func (p *part) spread(by float64) {
	for i := range p.at {
		p.at[i].X, p.at[i].Y = p.at[i].X*by, p.at[i].Y*by
	}
}

func (p *part) push(a, b int, margin float64) bool {
	dx, dy := p.at[b].X-p.at[a].X, p.at[b].Y-p.at[a].Y
	overX, overY := (p.widths[a]+p.widths[b])/2+margin-math.Abs(dx), Height+margin-math.Abs(dy)
	switch {
	case overX < 1 || overY < 1:
		return false
	case overX < overY:
		p.at[a].X -= math.Copysign(overX/2, dx)
		p.at[b].X += math.Copysign(overX/2, dx)
	default:
		p.at[a].Y -= math.Copysign(overY/2, dy)
		p.at[b].Y += math.Copysign(overY/2, dy)
	}
	return true
}
