package bench

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

const numeric = "rrrrrrrrr"

// Print writes each part that was begun under its own heading.
func (r *Result) Print(w io.Writer) {
	gap := ""
	heading := func(words string) {
		fmt.Fprintln(w, gap+words)
		gap = "\n"
	}
	if r.Router != nil {
		title := "THE EMULATED ROUTER"
		if r.Router.Name != "" {
			title = text.Plain("ROUTER " + r.Router.Name + " OF " + r.Router.Scenario)
		}
		heading(title + ", in emulated time: the same on every machine")
		for _, s := range r.Router.Sweeps {
			s.print(w)
		}
	}
	if r.Paper != nil && len(r.Paper.Networks[0].Points) > 0 {
		heading("THE TIMING PAPER'S EXPERIMENT, in emulated time: the same on every machine")
		for _, n := range r.Paper.Networks {
			n.print(w)
		}
	}
	if r.Emulator != nil && len(r.Emulator.Speeds) > 0 {
		heading("THE EMULATOR, by the wall clock: " + text.Plain(r.Emulator.Machine))
		r.Emulator.print(w)
	}
	if r.Quick {
		heading("These are the rough figures of a quick run.")
	}
	if !r.Complete {
		heading("Stopped before the end.")
	}
}

func (s *Sweep) print(w io.Writer) {
	if len(s.Points) == 0 {
		return
	}
	fmt.Fprintf(w, "\n%s against %s: %s\n", s.Carries, s.Against, s.Setting)
	overflows := s.Against == byDepth.name || slices.ContainsFunc(s.Points, func(p Point) bool { return p.Overflows > 0 })
	t := text.Table{Indent: "  ", Align: numeric}
	add := func(cells ...string) {
		if !overflows {
			cells = cells[:len(cells)-1]
		}
		t.Add(cells...)
	}
	add(s.Unit, s.Carries+"/s", "limit", "share", "latency p50", "p90", "p99", "max", "overflows")
	for _, p := range s.Points {
		l := p.Latency
		add(fmt.Sprint(p.X), scaled(p.PerSecond), scaled(p.Limit), percent(p.PerSecond/p.Limit),
			span(l.P50), span(l.P90), span(l.P99), span(l.Max), fmt.Sprint(p.Overflows))
	}
	t.Print(w)
	for _, p := range s.Points {
		if p.Broken != "" {
			fmt.Fprintf(w, "  at %v, the run broke the rule %s\n", p.X, p.Broken)
		}
	}
}

func (n *PaperNetwork) print(w io.Writer) {
	if len(n.Points) == 0 {
		return
	}
	fmt.Fprintf(w, "\n%s at %s, with the paper's T_H = T_G = %s\n", n.Network, n.Rate, span(n.TH))
	t := text.Table{Indent: "  ", Align: numeric}
	t.Add("offered/s", "sent/s", "mean link load", "busiest", "latency mean", "p99", "max")
	for _, p := range n.Points {
		offered := "asap"
		if p.Offered > 0 {
			offered = scaled(p.Offered)
		}
		t.Add(offered, scaled(p.Sent), percent(p.MeanLoad), percent(p.MaxLoad), span(p.Latency.Mean), span(p.Latency.P99), span(p.Latency.Max))
	}
	t.Add("the paper", "", "", "", span(n.TIMean), "", span(n.TIMax))
	t.Print(w)
}

func (e *Emulator) print(w io.Writer) {
	if len(e.Speeds) > 0 {
		t := text.Table{Indent: "  ", Align: "ll" + numeric}
		t.Add("workload", "engine", "emulated s/s", "events/s", "set-up")
		for _, s := range e.Speeds {
			t.Add(string(s.Workload), s.Engine, Figure(s.Pace), scaled(s.EventsPerSecond), Figure(float64(s.SetUp)/1e6)+"ms")
		}
		fmt.Fprintln(w, "\nas fast as it goes, with the checker on")
		t.Print(w)
	}
	if r := e.RealTime; r != nil {
		fmt.Fprintf(w, "\npaced to real time, %s on actors: %s took %s, and lagged by %s at most\n",
			Mission, span(r.Emulated), span(float64(r.Wall)), span(float64(r.Lag)))
	}
	if len(e.Free) > 0 {
		t := text.Table{Indent: "  ", Align: numeric}
		t.Add("ports", "codes/s")
		for _, f := range e.Free {
			t.Add(fmt.Sprint(f.Ports), scaled(f.CodesPerSecond))
		}
		fmt.Fprintln(w, "\none router on free, with a goroutine for each port")
		t.Print(w)
	}
}

// Figure writes three significant digits, and never an exponent.
func Figure(x float64) string {
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', 3, 64), 64)
	return strconv.FormatFloat(rounded, 'f', -1, 64)
}

func scaled(x float64) string {
	switch {
	case x >= 999_500:
		return Figure(x/1e6) + "M"
	case x >= 999.5:
		return Figure(x/1e3) + "k"
	default:
		return Figure(x)
	}
}

func percent(share float64) string { return fmt.Sprintf("%.1f%%", 100*share) }

func span(t spw.Nanoseconds) string { return spw.Time(t*float64(spw.Nanosecond) + 0.5).Rough() }
