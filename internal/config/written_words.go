package config

import (
	"fmt"
	"math"

	"github.com/spwemu/spwemu/internal/spw"
)

// MaskName is the scenario's key for one of a port's masks.
func MaskName(i spw.MaskIndex) string {
	return [...]string{"receive_interrupts", "receive_acks", "send_interrupts", "send_acks"}[i]
}

// WriteInWords tells a RegisterWritten event, to follow the router's name. It names
// RMAP only where a reset, which clears settings by the same events, cannot be the cause.
func WriteInWords(e *spw.Event) string {
	switch e.Setting() {
	case spw.WatchdogSetting:
		if e.Port != 0 {
			return fmt.Sprintf("has the watchdog of port %d set to %s", e.Port, writtenTime(e))
		}
		return "has its watchdog set to " + writtenTime(e)
	case spw.TimerSetting:
		if e.Word() == 0 {
			return fmt.Sprintf("has its timeout of %d switched off", e.Timer())
		}
		return fmt.Sprintf("has its timeout of %d set to %s by RMAP", e.Timer(), writtenTime(e))
	case spw.RouteSetting:
		if e.Word() == 0 {
			return fmt.Sprintf("loses its route for address %d", e.Address())
		}
		return fmt.Sprintf("has its route for address %d written by RMAP", e.Address())
	case spw.StartSetting:
		does := [...]string{LinkStart: "start by itself", AutoStart: "autostart", Disabled: "disabled", NoStart: "start no more"}
		return fmt.Sprintf("has port %d set to %s", e.Port, does[e.Word()])
	case spw.RateSetting:
		return fmt.Sprintf("has port %d set to send a bit in %s", e.Port, spw.Time(e.Word()))
	case spw.TimeCodeSetting:
		return fmt.Sprintf("has time-codes switched %s at port %d", onOrOff(e.Word() != 0), e.Port)
	case spw.SupportSetting:
		return "has interrupts switched " + onOrOff(Support(e.Word()) == Full)
	case spw.ResetSetting:
		return "is reset by RMAP"
	default:
		mask := fmt.Sprintf("has %s of port %d", MaskName(e.Mask()), e.Port)
		if e.Word() == 0 || e.Word() == math.MaxUint32 {
			return mask + " switched " + onOrOff(e.Word() != 0)
		}
		return fmt.Sprintf("%s set to %#x", mask, e.Word())
	}
}

func onOrOff(on bool) string {
	if on {
		return "on"
	}
	return "off"
}

func writtenTime(e *spw.Event) string {
	if e.WrittenTime() == 0 {
		return "off"
	}
	return e.WrittenTime().String()
}
