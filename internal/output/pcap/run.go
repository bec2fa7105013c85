package pcap

import (
	"fmt"
	"io"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

// Recorder writes the packets of a run as each transmitter sends them. It needs
// the events that only traces want, and not the sparse ones.
type Recorder struct {
	file  *Writer
	wires []*monitor.Assembler
	from  map[spw.Endpoint]*monitor.Assembler
}

// NewRecorder starts a file with an interface for each wire, such as "a.1 -> b.2".
func NewRecorder(sc *model.Scenario, w io.Writer) *Recorder {
	r := &Recorder{from: map[spw.Endpoint]*monitor.Assembler{}}
	var names []string
	for _, link := range sc.Links {
		for i, from := range link.Ends {
			to, index := link.Ends[1-i], len(names)
			names = append(names, fmt.Sprintf("%s.%d -> %s.%d", sc.Network.Name(from.Device), from.Port, sc.Network.Name(to.Device), to.Port))
			r.from[from] = &monitor.Assembler{Done: func(p monitor.Packet) { r.file.Write(index, p) }}
			r.wires = append(r.wires, r.from[from])
		}
	}
	r.file = NewWriter(w, names)
	return r
}

// Observe writes the packets that end in a batch.
func (r *Recorder) Observe(events []spw.Event) {
	for i := range events {
		if kind := events[i].Kind; kind != spw.SymbolSent && kind != spw.SilenceSent {
			continue
		}
		e := events[i].Unframed()
		switch wire, s := r.from[e.Endpoint()], e.Symbol(); {
		case wire == nil:
		case e.Kind == spw.SilenceSent:
			wire.Cut()
		case s.Kind == spw.Data || s.EndsPacket():
			wire.Add(e.At, s)
		}
	}
}

// Finish writes the packets that are still under way, as cut.
func (r *Recorder) Finish() error {
	for _, wire := range r.wires {
		wire.Cut()
	}
	return r.file.Finish()
}
