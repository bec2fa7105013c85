package scenarios

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw/units"
)

// SetDuration replaces the duration with one from outside the file, whose
// mistakes have no line in it.
func (d *Document) SetDuration(text string) error {
	duration, err := units.ParseTime(text)
	if err != nil {
		return err
	}
	if duration <= 0 || duration > maxTime {
		return fmt.Errorf("%s is out of range: give more than 0, and at most the limit of 30 days", text)
	}
	d.Duration = &duration
	return nil
}
