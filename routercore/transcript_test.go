package routercore

import (
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/cockroachdb/datadriven"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/protocol/registers"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/port"
)

// TestTranscripts drives one router through the far ends of its links.
//
//	router [depth=N] [timeout=NS] [watchdog=NS] [any=(PORTS)] [all=(PORTS)] [map=tiny]
//	send [for=NS]
//
// The first makes a router with ports 1 to 3 in Run, whose address 0x28 leads to
// any or all of some ports. The second has each line's far end send what follows,
// and prints what happens, in nanoseconds from then.
func TestTranscripts(t *testing.T) {
	datadriven.Walk(t, "testdata", func(t *testing.T, path string) {
		var r *rig
		datadriven.RunTest(t, path, func(t *testing.T, d *datadriven.TestData) string {
			if d.Cmd == "router" {
				r = rigFor(t, d)
				return ""
			}
			for line := range strings.Lines(d.Input) {
				r.send(t, strings.Fields(line))
			}
			span := 5000
			d.MaybeScanArgs(t, "for", &span)
			return r.run(spw.Time(span) * spw.Nanosecond)
		})
	})
}

// tiny has the watchdog alone, at address 0 and in microseconds.
var tiny = &registers.Map{End: 4, Registers: []registers.Register{{
	Read: func(r registers.Router, _ int) uint32 { return uint32(r.Options().Watchdog / spw.Microsecond) },
	Write: func(r registers.Router, _ int, word uint32) {
		r.Apply(registers.Edit{Setting: spw.WatchdogSetting, Word: 1000 * word})
	},
}}}

func rigFor(t *testing.T, d *datadriven.TestData) *rig {
	var anyOf, allOf []int
	depth, timeout, watchdog := spw.StandardIDs, 0, 0
	d.MaybeScanArgs(t, "depth", &depth)
	d.MaybeScanArgs(t, "timeout", &timeout)
	d.MaybeScanArgs(t, "watchdog", &watchdog)
	d.MaybeScanArgs(t, "any", &anyOf)
	d.MaybeScanArgs(t, "all", &allOf)

	var table [256]config.Route
	table[0x28].Multicast = allOf != nil
	for _, n := range slices.Concat(anyOf, allOf) {
		table[0x28].Ports = table[0x28].Ports.With(spw.PortNumber(n))
	}
	var times config.TimeTable
	for id := range times {
		times[id].Timeout = spw.Time(timeout) * spw.Nanosecond
	}
	setup := Setup{Table: func(map[spw.Address]config.Route) *[256]config.Route { return &table }}
	if d.HasArg("map") {
		setup.Registers = tiny
	}
	return newRig(setup, &config.Options{Service: config.Service{Depth: depth}, Watchdog: spw.Time(watchdog) * spw.Nanosecond}, &times)
}

// send takes "PORT: interrupt ID", "PORT: ack ID", "PORT: write ADDRESS WORD",
// or "PORT:" and a packet's characters in hex, with or without EOP.
func (r *rig) send(t *testing.T, words []string) {
	number := func(text string, base int) uint64 {
		n, err := strconv.ParseUint(text, base, 32)
		if err != nil {
			t.Fatal(err)
		}
		return n
	}
	far, words := r.far[number(strings.TrimSuffix(words[0], ":"), 10)-1], words[1:]
	switch words[0] {
	case "interrupt", "ack":
		code := spw.InterruptCode(spw.ID(number(words[1], 10)))
		if words[0] == "ack" {
			code = spw.AckCode(code.ID())
		}
		far.SendUnmasked(r.now, port.Queued{Code: code, Lane: code.Kind()})
		return
	case "write":
		words = writeCommand(config.MemoryAddress(number(words[1], 16)), uint32(number(words[2], 16)))
	}
	for _, word := range words {
		symbol := spw.Symbol{Kind: spw.EOP}
		if word != "EOP" {
			symbol = spw.Symbol{Kind: spw.Data, Byte: byte(number(word, 16))}
		}
		far.SendChar(port.Char{At: r.now, Symbol: symbol})
	}
}

// writeCommand is the characters of a write to port 0 that asks for no reply.
func writeCommand(at config.MemoryAddress, word uint32) []string {
	data := []byte{byte(word >> 24), byte(word >> 16), byte(word >> 8), byte(word)}
	header := rmap.NewCommand(&config.Transfer{Operation: config.Write, Address: at, Verify: true, NoReply: true}, 4, nil)
	header.Target = rmap.DefaultAddress
	packet := slices.Concat(header.Append([]byte{0}), data, []byte{byte(rmap.CRC(0).Add(data...))})
	return strings.Fields(fmt.Sprintf("% x EOP", packet))
}
