package conformance

import (
	"encoding/binary"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/nodecore"
)

// driver is software on the attached node obc, which sends a command to its
// router's port 0 every 50 us from 100 us on, and expects a status and words back.
type driver struct {
	nodecore.Nobody
	inputs        []string
	now           spw.Time
	want, replies []string
	masks         []uint32
	read          []uint32 // every word, unmasked
	arriving      []byte
}

// from holds the next command back until a time in microseconds.
func (d *driver) from(micros spw.Time) *driver {
	d.now = (micros - 100) * spw.Microsecond
	return d
}

func (d *driver) command(t config.Transfer, size spw.Size, status rmap.Status, mask uint32, words ...uint32) *driver {
	header := rmap.NewCommand(&t, size, nil)
	header.Target, header.Initiator = rmap.DefaultAddress, 0xEE // which no table leads to
	packet := header.Append([]byte{0})
	if t.Data != nil {
		packet = append(append(packet, t.Data...), byte(rmap.CRC(0).Add(t.Data...)))
	}
	d.inputs = append(d.inputs, fmt.Sprintf(`{at: %s, node: obc, data: "%x", end: eop}`, 100*spw.Microsecond+d.now, packet))
	d.now += 50 * spw.Microsecond
	d.want, d.masks = append(d.want, fmt.Sprintf("%s %08x", status, words)), append(d.masks, mask)
	return d
}

func (d *driver) reads(at config.MemoryAddress, words ...uint32) *driver {
	return d.readsBits(at, ^uint32(0), words...)
}

func (d *driver) readsBits(at config.MemoryAddress, mask uint32, words ...uint32) *driver {
	return d.command(config.Transfer{Address: at}, spw.Size(4*len(words)), rmap.Success, mask, words...)
}

func wordWrite(at config.MemoryAddress, word uint32) config.Transfer {
	return config.Transfer{Operation: config.Write, Address: at, Verify: true, Data: binary.BigEndian.AppendUint32(nil, word)}
}

func (d *driver) writes(at config.MemoryAddress, word uint32) *driver {
	return d.command(wordWrite(at, word), 4, rmap.Success, 0)
}

// unanswered is for a last command whose reply cannot come.
func (d *driver) unanswered() *driver {
	d.want, d.masks = d.want[:len(d.want)-1], d.masks[:len(d.masks)-1]
	return d
}

func (d *driver) Data(b byte) { d.arriving = append(d.arriving, b) }

func (d *driver) End(spw.Time, spw.SymbolKind) {
	const dataAt = 12 // in the reply to a read
	var words []uint32
	for at := dataAt; at+4 < len(d.arriving) && len(d.replies) < len(d.masks); at += 4 {
		d.read = append(d.read, binary.BigEndian.Uint32(d.arriving[at:]))
		words = append(words, d.read[len(d.read)-1]&d.masks[len(d.replies)])
	}
	if len(d.arriving) > 3 {
		d.replies = append(d.replies, fmt.Sprintf("%s %08x", rmap.Status(d.arriving[3]), words))
	}
	d.arriving = nil
}

// drive runs a scenario with the driver's commands, and holds the replies to what it expects.
func (d *driver) drive(t *testing.T, format string, args ...any) *outcome {
	t.Helper()
	sc := nettest.Load(t, "%s\ninputs: [%s]", fmt.Sprintf(format, args...), strings.Join(d.inputs, ", "))
	o := playWith(t, sc, run.Options{Drive: func(clock *engine.Clock, _ result.Evidence) error {
		clock.Engine.Network().Devices[nettest.Find(t, &sc.Network, "obc")].Attached.Software = d
		return clock.RunTo(t.Context(), sc.Duration)
	}})
	if !slices.Equal(d.replies, d.want) {
		t.Errorf("the replies are\n%s\nnot\n%s", strings.Join(d.replies, "\n"), strings.Join(d.want, "\n"))
	}
	return o
}

// flightStar is a router r with obc on port 1, and a, b and c, at addresses 33 to
// 35, on ports 2 to 4. It takes the router's options.
const flightStar = `
duration: 2ms
network:
  routers: [{name: r, %s}]
  nodes: [{name: obc, attach: {listen: 0, answer_within: 10us}}, a, b, c]
  links: [obc -- r, a -- r, b -- r, c -- r]
`
