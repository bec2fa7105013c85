package spwemu

import (
	"encoding/json"
	"time"

	"github.com/spwemu/spwemu/internal/spw"
)

// Event is something that happened, as a line of `spwemu run --events` tells it.
// A field that does not apply to its kind is zero.
type Event struct {
	// At is the emulated time, rounded down to a nanosecond.
	At time.Duration `json:"-"`
	// Kind is link_state, interrupt_delivered, packet_received and so on. Later
	// releases may add kinds.
	Kind   string `json:"event"`
	Device string `json:"device"`
	Port   int    `json:"port"`
	ID     int    `json:"id"`    // of an interrupt or an acknowledge
	State  string `json:"state"` // that a link entered
	Error  string `json:"error"` // that a link detected
	Bytes  int64  `json:"bytes"` // of a packet's cargo
	End    string `json:"end"`   // of a packet: EOP or EEP
	// JSON is the whole line, with the exact time and every other field.
	JSON string `json:"-"`
}

// eventReader reads the event log a line at a time, so that the two cannot differ.
type eventReader func(Event)

func (tell eventReader) Write(line []byte) (int, error) {
	var e struct {
		Event
		Exact spw.Time `json:"t_ps"`
	}
	if err := json.Unmarshal(line, &e); err != nil {
		return 0, err
	}
	e.At, e.JSON = time.Duration(e.Exact/spw.Nanosecond), string(line[:len(line)-1])
	tell(e.Event)
	return len(line), nil
}
