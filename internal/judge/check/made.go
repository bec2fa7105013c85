package check

import "github.com/spwemu/spwemu/internal/model"

// Made lists the changes so far, in the order of the run, each with the time that
// it was made at and the options that it left.
func (c *Checker) Made() []model.Change { return c.net.Made }
