package model

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
)

// Condition is what a reaction waits for.
type Condition struct {
	Kind ConditionKind

	Link    LinkID   // LinkDown
	DownFor spw.Time // counted only once the link has been in Run

	IDs     spw.IDSet // InterruptHandled
	Handler spw.DeviceID

	Flows    []int // CommandsFailed: in Scenario.Traffic
	Failures int64 // of those flows together
}

// ConditionKind tells conditions apart.
type ConditionKind uint8

// The kinds.
const (
	LinkDown ConditionKind = iota
	InterruptHandled
	CommandsFailed
)

// ConditionText says what a reaction waits for, as a noun: "3 failed commands of status".
func (s *Scenario) ConditionText(c *Condition) string {
	switch c.Kind {
	case LinkDown:
		if c.DownFor == 0 {
			return fmt.Sprintf("link %s going down", s.LinkName(c.Link))
		}
		return fmt.Sprintf("link %s being down for %s", s.LinkName(c.Link), c.DownFor)
	case InterruptHandled:
		var ids []string
		for id := range c.IDs.All() {
			ids = append(ids, strconv.Itoa(int(id)))
		}
		return fmt.Sprintf("interrupt %s at %s", strings.Join(ids, " or "), s.Devices[c.Handler].Name)
	default:
		if c.Failures == 1 {
			return "a failed command of " + s.Traffic[c.Flows[0]].Name
		}
		return fmt.Sprintf("%d failed commands of %s", c.Failures, s.Traffic[c.Flows[0]].Name)
	}
}
