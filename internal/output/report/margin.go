package report

import (
	"github.com/spwemu/spwemu/internal/plan/timing"
	"github.com/spwemu/spwemu/internal/spw"
)

// margin is one time beside what the network needs of it.
type margin struct {
	Name         string
	Auto, Safe   bool
	Value, Least spw.Nanoseconds
}

// Ratio is how many times over the need is met.
func (m margin) Ratio() float64 { return m.Value / max(m.Least, 1e-3) }

// Share puts a ratio of one at the middle of a bar.
func (m margin) Share() float64 { return m.Ratio() / 2 }

func plannedMargins(plan *timing.Plan) capped[margin] {
	var rows []margin
	for _, m := range plan.Margins() {
		row := margin{m.Key.String(), !m.Given, m.Safe(), m.Value.Nanoseconds(), timing.RoundUp(m.Least).Nanoseconds()}
		if owner := plan.Owner(m); owner != "" {
			row.Name += " of " + owner
		}
		rows = append(rows, row)
	}
	return worstOf(rows, mostRows, func(m *margin) float64 { return oneIf(!m.Safe) })
}
