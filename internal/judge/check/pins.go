package check

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/judge/check/violation"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// Breach is a clause of the standard that a played device broke at one of its ports.
type Breach struct {
	At           spw.Time
	By           spw.Endpoint
	Rule, Clause string
	Explanation  string
}

// AtPins holds a breach to pin_protocol. The events before it must have been observed.
func (c *Checker) AtPins(b Breach) {
	const lookBack = 50 * spw.Microsecond
	c.found.Add(Violation{Rule: model.PinProtocol, At: b.At, Device: b.By.Device}, func(v *Violation) {
		v.Headline = fmt.Sprintf("%s broke clause %s of Rev.1 (%s) on port %d", c.net.Name(b.By.Device), b.Clause, b.Rule, b.By.Port)
		v.Story = append(c.net.Disturbances(b.At-lookBack, b.At), violation.Remark(b.At, b.By.Device, fmt.Sprintf("port %d: %s", b.By.Port, b.Explanation)))
		v.Hints = []string{"spwemu conform tests the core alone, clause by clause"}
	})
}
