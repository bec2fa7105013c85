package sim

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"

	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	protocol = 1
	// resetAfter is how long a port's outputs must be 0 or 1 to count as reset.
	// Registers with an initial value may still turn unknown at the first clocks.
	resetAfter = spw.Microsecond
	// mostChanges in a window is far more than any link makes.
	mostChanges = 1 << 22
)

// outputs turns the adapter's lines into edges. The lines of one instant count as
// one, the last, so an instant is held until time has passed it.
type outputs struct {
	ports  []outputPort
	heldAt spw.Time
	edges  []Edge
}

type levels struct{ data, strobe monitor.Level }

type outputPort struct {
	held, told levels
	knownFrom  spw.Time // Never while they are unknown before the reset
}

func newOutputs(ports int) outputs {
	o := outputs{ports: make([]outputPort, ports)}
	for i := range o.ports {
		o.ports[i] = outputPort{held: levels{monitor.Unknown, monitor.Unknown}, knownFrom: spw.Never}
	}
	return o
}

func (p *outputPort) wasReset(now spw.Time) bool { return now-p.knownFrom >= resetAfter }

func readGreeting(p *process) (ports int, err error) {
	line, err := p.readLine()
	if err != nil {
		return 0, err
	}
	var version int
	switch _, err := fmt.Sscanf(string(line), "spwemu_pins %d %d", &version, &ports); {
	case err != nil:
		return 0, nonsense(line)
	case version != protocol:
		return 0, errors.New("has the adapter of another release of spwemu (make it again with spwemu hdl)")
	case ports < 1 || ports > mostPorts:
		return 0, fmt.Errorf("has an adapter with %d ports (PORTS may be 1 to %d)", ports, mostPorts)
	}
	return ports, nil
}

func nonsense(line []byte) error {
	if bytes.HasPrefix(line, []byte("spwemu_pins 1 ")) {
		return errors.New("has a second spwemu_pins (give one instance all the ports, by PORTS)")
	}
	return fmt.Errorf("sent %.60q, which spwemu_pins never does", line)
}

// readWindow reads up to the line that ends a window.
func (o *outputs) readWindow(p *process, start, end spw.Time) error {
	for range mostChanges {
		line, err := p.readLine()
		if err != nil {
			return err
		}
		number, rest, _ := bytes.Cut(line, []byte(" "))
		offset, err := strconv.ParseUint(string(number), 10, 62)
		if err != nil {
			return nonsense(line)
		}
		at, ended := start+spw.Time(offset), string(rest) == "end"
		if at < o.heldAt || at > end || ended && at != end {
			return fmt.Errorf("is at %s in a window that ends at %s (its time resolution must be 1 ps or finer)", at, end)
		}
		if at > o.heldAt {
			o.release()
			o.heldAt = at
		}
		if ended {
			return nil
		}
		if !o.hold(rest) {
			return nonsense(line)
		}
	}
	return errors.New("changes its outputs without end (look for a loop with no delay)")
}

// hold reads "DATA STROBE", each with a letter for each port, the last port first.
func (o *outputs) hold(letters []byte) bool {
	n := len(o.ports)
	if len(letters) != 2*n+1 || letters[n] != ' ' {
		return false
	}
	for i := range o.ports {
		data, okData := level(letters[n-1-i])
		strobe, okStrobe := level(letters[2*n-i])
		if !okData || !okStrobe {
			return false
		}
		o.ports[i].held = levels{data, strobe}
	}
	return true
}

func level(letter byte) (monitor.Level, bool) {
	switch letter {
	case '0':
		return monitor.Low, true
	case '1':
		return monitor.High, true
	default:
		return monitor.Unknown, letter == 'x' || letter == 'z'
	}
}

// release makes edges of the held instant. Unknown levels before the reset are silence.
func (o *outputs) release() {
	for i := range o.ports {
		p := &o.ports[i]
		if p.held.data != monitor.Unknown && p.held.strobe != monitor.Unknown {
			p.knownFrom = min(p.knownFrom, o.heldAt)
		} else if !p.wasReset(o.heldAt) {
			p.knownFrom = spw.Never
			continue
		}
		if p.held != p.told {
			p.told = p.held
			o.edges = append(o.edges, Edge{o.heldAt, spw.PortNumber(i + 1), p.held.data, p.held.strobe})
		}
	}
}
