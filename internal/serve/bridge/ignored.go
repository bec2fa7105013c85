package bridge

import (
	"fmt"

	"github.com/spwemu/spwemu/internal/spw"
)

// whyIgnored says why a client's code is not sent. The client may have meant a
// time-code, whose two top bits are flags that the older standard left unused.
func whyIgnored(code spw.Code) string {
	value, timeCode := uint8(code), uint8(code.TimeValue())
	if code.Kind() == spw.Reserved {
		return fmt.Sprintf("ignored code 0x%02x: its flags, %02b, are reserved. A time-code has flags 00: send 0x%02x", value, value>>6, timeCode)
	}
	role := "source"
	if code.Kind() == spw.Ack {
		role = "handler"
	}
	return fmt.Sprintf("ignored %s: flags 10 make 0x%02x that, and no time-code. For a time-code, send 0x%02x; for the %s, make this node a %s of id %d in the scenario",
		code, value, timeCode, code.Kind(), role, code.ID())
}
