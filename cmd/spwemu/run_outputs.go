package main

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/output/junit"
	"github.com/spwemu/spwemu/internal/output/pcap"
	"github.com/spwemu/spwemu/internal/output/report"
	"github.com/spwemu/spwemu/internal/output/trace"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
)

// runOutputs is the files that a run writes, and the observers that fill them.
type runOutputs struct {
	*files
	cmd      *cobra.Command
	sc       *model.Scenario
	recorder *report.Recorder
	vcd      *trace.VCD
	pcap     *pcap.Recorder
	perfetto *trace.Perfetto
}

func addOutputFlags(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.String("report", "", "write a report to this `file`, as one HTML page")
	flags.String("events", "", "write every event to this `file`, as JSON Lines")
	flags.String("junit", "", "write the verdict to this `file`, as JUnit XML")
	flags.String("perfetto", "", "write a trace for Perfetto to this `file`, as JSON")
	flags.String("pcap", "", "write the packets on every wire to this `file`, as pcapng for Wireshark")
	flags.String("vcd", "", "write waveforms to this `file`, as a value change dump")
	flags.StringArray("vcd-link", nil, "show only this `link` (\"a -- b\"), or a device's links, in the waveforms; may be repeated")
	flags.String("vcd-from", "", "start the waveforms at this `time`")
	flags.String("vcd-to", "", "end the waveforms at this `time`")
}

// openOutputs creates the files, and adds their observers to the options.
func openOutputs(cmd *cobra.Command, arg string, sc *model.Scenario, options *run.Options) (*runOutputs, error) {
	window, err := vcdWindow(cmd, sc, options.Engine == actors.Free)
	if err != nil {
		return nil, err
	}
	o := &runOutputs{cmd: cmd, sc: sc}
	if o.files, err = createFiles(cmd, arg, "report", "events", "junit", "perfetto", "pcap", "vcd"); err != nil {
		return nil, err
	}
	if o.open["report"] != nil {
		o.recorder = report.NewRecorder(sc)
		options.Observers, options.Watch = append(options.Observers, o.recorder), o.recorder.Watch
	}
	if file := o.open["perfetto"]; file != nil {
		o.perfetto = trace.NewPerfetto(sc, file)
		options.Observers = append(options.Observers, o.perfetto)
	}
	if file := o.open["vcd"]; file != nil {
		o.vcd = trace.NewVCD(sc, window, file)
		options.Observers = append(options.Observers, o.vcd)
	}
	if file := o.open["pcap"]; file != nil {
		o.pcap = pcap.NewRecorder(sc, file)
		options.Observers = append(options.Observers, o.pcap)
	}
	options.Trace, options.Sparse = len(options.Observers) > 0, o.vcd == nil && o.pcap == nil
	if file := o.open["events"]; file != nil {
		options.Observers = append(options.Observers, trace.NewLines(sc, file))
	}
	return o, nil
}

func vcdWindow(cmd *cobra.Command, sc *model.Scenario, free bool) (w trace.Window, err error) {
	flags := cmd.Flags()
	switch {
	case !flags.Changed("vcd") && (flags.Changed("vcd-link") || flags.Changed("vcd-from") || flags.Changed("vcd-to")):
		return w, errors.New("--vcd-link, --vcd-from and --vcd-to choose what the waveforms show: add --vcd FILE")
	case !flags.Changed("vcd"):
		return w, nil
	case free:
		return w, errors.New("--vcd: the free engine has no common clock to draw bits by: use actors or inline")
	}
	times := [2]spw.Time{0, spw.Never}
	for i, flag := range []string{"vcd-from", "vcd-to"} {
		if !flags.Changed(flag) {
			continue
		}
		if times[i], err = units.ParseTime(cmd.Flag(flag).Value.String()); err != nil {
			return w, fmt.Errorf("--%s: %w", flag, err)
		}
	}
	var links []string
	if flags.Changed("vcd-link") {
		links, _ = flags.GetStringArray("vcd-link") // it is one
	}
	if w, err = trace.NewWindow(sc, links, times[0], times[1]); err != nil {
		return w, fmt.Errorf("--vcd: %w", err)
	}
	return w, nil
}

// write finishes each file, even if another fails.
func (o *runOutputs) write(r *result.Result, source func() report.Source) error {
	end := spw.Time(r.Emulated*float64(spw.Nanosecond) + 0.5)
	return errors.Join(
		o.finish("events", func(io.Writer) error { return nil }),
		o.finish("junit", func(w io.Writer) error { return junit.OfRun(o.sc, r, source().Command).Write(w) }),
		o.finish("pcap", func(io.Writer) error { return o.pcap.Finish() }),
		o.finish("vcd", func(io.Writer) error { o.vcd.Finish(end); return nil }),
		o.finish("perfetto", func(io.Writer) error { o.perfetto.Finish(end); return nil }),
		o.finish("report", func(w io.Writer) error { return o.recorder.Write(w, r, withSaved(o.cmd, source())) }),
	)
}
