// Package inspect takes a capture of one link to its verdict, and lists what was
// on its wires. It imports capture, the monitor, pcap, report, rmap, result for its
// verdicts, text and the vocabulary.
//
// It is the emulator's inside and not for import.
package inspect

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spwemu/spwemu/internal/output/pcap"
	"github.com/spwemu/spwemu/internal/pins/capture"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

// Signals names the data and the strobe of a wire.
type Signals struct {
	Data   string `json:"data"`
	Strobe string `json:"strobe"`
}

// ParseSignals reads DATA,STROBE, or a scope that has both, as spwemu's waveforms do.
func ParseSignals(text string) (Signals, error) {
	data, strobe, pair := strings.Cut(text, ",")
	data, strobe = strings.TrimSpace(data), strings.TrimSpace(strobe)
	switch {
	case data == "" || pair && (strobe == "" || strings.Contains(strobe, ",")):
		return Signals{}, fmt.Errorf("%q is not two names: write DATA,STROBE, and give each wire its own --wire", text)
	case !pair:
		return Signals{data + ".data", data + ".strobe"}, nil
	default:
		return Signals{data, strobe}, nil
	}
}

// Options says what to judge, and what to write on the way.
type Options struct {
	Name       string    // of the capture, for messages
	Wires      []Signals // one, or the two of a link
	SampleRate capture.Frequency
	TimeUnit   spw.Time

	// List, if set, gets a line for each packet, code, start, stop and violation,
	// and with Symbols for every symbol. An error ends the reading, and is left to it to keep.
	List    io.Writer
	Symbols bool
	Pcap    io.Writer
}

// inspection joins a capture to a monitor, and the monitor to the outputs.
type inspection struct {
	result  *Result
	monitor *monitor.Monitor
	list    *listing
	pcap    *pcap.Writer
	last    capture.Sample
	begun   bool
}

// Inspect reads a capture. If the context ends first, the result is that of the part read.
func Inspect(ctx context.Context, r io.Reader, o Options) (*Result, error) {
	if len(o.Wires) > 2 {
		return nil, errors.New("a link has two wires: give --wire once or twice, and inspect each link by itself")
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	in := &inspection{result: newResult(o), list: &listing{w: o.List, onError: stop}}
	reading := capture.Options{SampleRate: o.SampleRate, TimeUnit: o.TimeUnit}
	var names []string
	for _, w := range o.Wires {
		reading.Signals, names = append(reading.Signals, w.Data, w.Strobe), append(names, w.Data+","+w.Strobe)
	}
	if o.Pcap != nil {
		in.pcap = pcap.NewWriter(o.Pcap, names)
	}
	in.monitor = monitor.New(monitor.Options{
		BothWires: len(o.Wires) == 2, Symbol: in.list.symbols(o.Symbols),
		Packet: in.packet, Started: in.started, Stopped: in.list.stopped, Violation: in.violation,
	})
	extent, err := capture.Read(contextReader{ctx, r}, reading, in.sample)
	stopped := err != nil && errors.Is(err, ctx.Err())
	if err != nil && !stopped {
		return nil, locate(o.Name, err)
	}
	in.monitor.Finish(extent.To)
	in.list.finish()
	in.result.conclude(in.monitor, extent, stopped)
	if in.pcap != nil {
		_ = in.pcap.Finish() // only o.Pcap can have failed, and it keeps its error
	}
	return in.result, nil
}

func locate(name string, err error) error {
	if bad := (*capture.Error)(nil); errors.As(err, &bad) && bad.Line > 0 {
		return fmt.Errorf("%s:%d: %w", name, bad.Line, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}

func (in *inspection) sample(s capture.Sample) {
	anew := !in.begun || in.last.Paused
	if !in.begun && in.pcap != nil {
		in.pcap.Origin = min(0, s.At) // times before a trigger are negative
	}
	in.monitor.SetResolution(s.Resolution)
	for w := range in.result.Wires {
		data, strobe := s.Levels[2*w], s.Levels[2*w+1]
		if !s.Paused && (anew || data != in.last.Levels[2*w] || strobe != in.last.Levels[2*w+1]) {
			in.monitor.Levels(monitor.Wire(w), s.At, data, strobe)
		}
	}
	if s.Paused {
		in.monitor.Finish(s.At)
	}
	in.last, in.begun = s, true
}

func (in *inspection) packet(p monitor.Packet) {
	access, isRMAP := decodeRMAP(p)
	if isRMAP {
		in.result.Wires[p.Wire].RMAP.count(access)
	}
	in.list.packet(p, access, isRMAP)
	in.result.keep(p, access, isRMAP)
	if in.pcap != nil {
		in.pcap.Write(int(p.Wire), p)
	}
}

func (in *inspection) started(t monitor.Transmission) {
	if !t.FromZero {
		in.result.Wires[t.Wire].unresetStarts++
	}
	in.list.started(t)
}

func (in *inspection) violation(v monitor.Violation) {
	in.result.add(v)
	in.list.violation(v)
}

type contextReader struct {
	ctx context.Context
	r   io.Reader
}

func (c contextReader) Read(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.r.Read(p)
}
