// Package trace writes a run's events in forms that other tools read. It imports
// model, narrate, port's encoder and the vocabulary; no machine or engine knows
// of it.
//
// It is the emulator's inside and not for import.
package trace

import (
	"io"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
)

// names is the events that are on offer, by the names that never change.
var names = [256]string{
	spw.LinkStateEntered:   "link_state",
	spw.LinkErrorDetected:  "link_error",
	spw.InterruptSent:      "interrupt_sent",
	spw.InterruptRefused:   "interrupt_refused",
	spw.InterruptDelivered: "interrupt_delivered",
	spw.AckSent:            "ack_sent",
	spw.AckRefused:         "ack_refused",
	spw.AckDelivered:       "ack_delivered",
	spw.ISRSet:             "isr_set",
	spw.ISRCleared:         "isr_cleared",
	spw.ISRTimeout:         "isr_timeout",
	spw.CodeRefused:        "code_refused",
	spw.CodeSwallowed:      "code_swallowed",
	spw.FIFOOverflow:       "fifo_overflow",
	spw.PortSwitchedOff:    "port_switched_off",
	spw.TimeCodeSent:       "time_code_sent",
	spw.Tick:               "tick",
	spw.FaultFired:         "fault",
	spw.FaultEnded:         "fault_ended",
	spw.Reconfigured:       "change",
	spw.PacketSent:         "packet_sent",
	spw.PacketReceived:     "packet_received",
	spw.PacketDiscarded:    "packet_discarded",
	spw.CommandServed:      "rmap_served",
	spw.ReplyReceived:      "rmap_reply",
	spw.CommandTimedOut:    "rmap_timeout",
	spw.PacketsDropped:     "packets_dropped",
	spw.BitsNotModelled:    "bits_not_modelled",
	spw.RanWithoutFCT:      "run_without_fct",
	spw.CodeRelayed:        "code_relayed",
	spw.FrameBroken:        "frame_broken",
	spw.RegisterWritten:    "register_written",
}

// Lines writes each event as a line of JSON.
type Lines struct {
	sc  *model.Scenario
	log zerolog.Logger
}

// NewLines makes the writer. Errors are left to w to keep.
func NewLines(sc *model.Scenario, w io.Writer) *Lines {
	return &Lines{sc: sc, log: zerolog.New(quiet{w})}
}

// quiet keeps zerolog from printing an error for each event once a disk is full.
type quiet struct{ io.Writer }

func (q quiet) Write(p []byte) (int, error) {
	_, _ = q.Writer.Write(p)
	return len(p), nil
}

// Observe writes a batch.
func (l *Lines) Observe(events []spw.Event) {
	for i := range events {
		e := &events[i]
		if names[e.Kind] == "" {
			continue
		}
		line := l.log.Log().Int64("t_ps", int64(e.At)).Str("event", names[e.Kind]).Str("device", l.sc.Devices[e.Device].Name)
		if e.Port != 0 {
			line.Uint8("port", uint8(e.Port))
		}
		l.detail(line, e)
		line.Send()
	}
}

func (l *Lines) detail(line *zerolog.Event, e *spw.Event) {
	id := uint8(e.Code.ID())
	switch e.Kind {
	case spw.LinkStateEntered:
		line.Str("state", e.State().String())
	case spw.LinkErrorDetected:
		line.Str("error", e.LinkError().String())
	case spw.InterruptSent, spw.InterruptDelivered, spw.AckSent, spw.AckDelivered, spw.ISRTimeout:
		line.Uint8("id", id)
	case spw.InterruptRefused, spw.AckRefused:
		line.Uint8("id", id).Str("reason", e.Refusal().String())
	case spw.ISRSet, spw.ISRCleared:
		line.Uint8("id", id).Str("reason", e.Change().String())
	case spw.CodeRelayed, spw.CodeRefused, spw.CodeSwallowed, spw.FIFOOverflow:
		if e.Code.Kind() != spw.TimeCode {
			line.Uint8("id", id)
		}
		line.Str("code", [...]string{"time_code", "ack", "interrupt", "reserved"}[e.Code.Kind()])
	case spw.TimeCodeSent, spw.Tick:
		line.Uint8("value", uint8(e.Code.TimeValue()))
	case spw.FaultFired, spw.FaultEnded:
		line.Str("kind", l.sc.Faults[e.Index()].Kind.String()).Int("index", e.Index())
	case spw.Reconfigured:
		line.Int("index", e.Index())
	default:
		l.packetDetail(line, e)
	}
}
