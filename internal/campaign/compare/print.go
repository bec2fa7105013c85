package compare

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/text"
)

// Print writes the tables.
func (c *Comparison) Print(w io.Writer) {
	fmt.Fprintf(w, "%s under each signalling scheme, seed %d\n", text.Plain(c.Scenario), c.Seed)
	c.printCost(w)
	c.printTiming(w)
	c.printDamage(w)
	c.printLegacy(w)
}

// measured is a time, or a dash if there was nothing to measure.
func measured(t spw.Nanoseconds, some bool) string {
	if !some {
		return "-"
	}
	return spw.RoughNanoseconds(t)
}

func (c *Comparison) printCost(w io.Writer) {
	t := text.Table{Align: "lrlrrr"}
	t.Add("scheme", "ids", "acks", "bits a code", "link share", "bound", "when one copy is lost")
	for _, r := range c.Schemes {
		cells := []string{r.Scheme, strconv.Itoa(r.IDs), map[bool]string{true: "yes", false: "no"}[r.Acknowledges], strconv.Itoa(r.CodeBits)}
		if l := r.Workload; l != nil {
			cells = append(cells, fmt.Sprintf("%.2f%%", 100*l.LinkShare), measured(l.Bound, l.Bound > 0), l.LostCode.words())
		}
		t.Add(cells...)
	}
	fmt.Fprintln(w)
	t.Print(w)
	for _, r := range c.Schemes {
		if r.Workload == nil {
			fmt.Fprintf(w, "%s cannot carry this workload: %s\n", r.Scheme, text.Plain(r.Unable))
		}
	}
}

func (l Loss) words() string {
	return map[Outcome]string{
		Delivered: "another arrives", TimedOut: "the source times out", Unnoticed: "nobody knows", Untried: "-",
	}[l.Outcome]
}

func (c *Comparison) printTiming(w io.Writer) {
	t := text.Table{Align: "lrrrrrr"}
	t.Add("latency", "idle", "jitter", "loaded", "jitter", "blocked", "jitter")
	var notes []string
	for _, r := range c.Schemes {
		if r.Workload == nil {
			continue
		}
		cells, troubles := []string{r.Scheme}, []string{}
		for _, each := range []*Timing{&r.Workload.Idle, &r.Workload.Loaded, &r.Workload.Blocked} {
			cells = append(cells, measured(each.Mean, each.Delivered > 0), measured(each.Jitter, each.Delivered > 0))
			troubles = append(troubles, each.trouble(r.Workload.Bound))
		}
		for i, trouble := range troubles {
			if trouble != "" && (i == 0 || trouble != troubles[i-1]) {
				notes = append(notes, fmt.Sprintf("%s, %s: %s", r.Scheme, alike(troubles, i), trouble))
			}
		}
		t.Add(cells...)
	}
	fmt.Fprintln(w)
	t.Print(w)
	for _, note := range notes {
		fmt.Fprintln(w, note)
	}
}

// alike names a run, and those after it that had the same trouble.
func alike(troubles []string, from int) string {
	to := from + 1
	for to < len(troubles) && troubles[to] == troubles[from] {
		to++
	}
	if to-from == len(troubles) {
		return "always"
	}
	return strings.Join([]string{"idle", "loaded", "blocked"}[from:to], " and ")
}

func (t *Timing) trouble(bound spw.Nanoseconds) string {
	var parts []string
	if t.Max > bound {
		parts = append(parts, fmt.Sprintf("up to %s, past the bound", spw.RoughNanoseconds(t.Max)))
	}
	if t.Delivered == 0 {
		parts = append(parts, "nothing delivered")
	}
	if t.Refused > 0 {
		parts = append(parts, fmt.Sprintf("%d of %d raises refused", t.Refused, t.Raised))
	}
	if t.Lost > 0 {
		parts = append(parts, fmt.Sprintf("%d lost", t.Lost))
	}
	for _, rule := range t.Violations {
		parts = append(parts, string(rule))
	}
	return strings.Join(parts, ", ")
}

func (c *Comparison) printDamage(w io.Writer) {
	t := text.Table{Align: "lrrrrrr"}
	t.Add("two bits flipped", "trials", "wrong id", "packet corrupted", "link restart", "dropped", "harmless")
	for _, r := range c.Schemes {
		d := r.Damaged
		t.Add(counts(r.Scheme, d.Trials, d.WrongCode, d.PacketCorrupted, d.LinkRestarted, d.Dropped, d.Harmless)...)
	}
	fmt.Fprintln(w)
	t.Print(w)
}

func (c *Comparison) printLegacy(w io.Writer) {
	t := text.Table{Align: "lrrrrr"}
	t.Add("a legacy node", "raises", "false ticks", "missed ticks", "stray packets", "link restarts")
	for _, r := range c.Schemes {
		l := r.Legacy
		t.Add(counts(r.Scheme, int64(l.Raised), l.FalseTicks, l.MissedTicks, l.StrayPackets, l.Restarts)...)
	}
	fmt.Fprintln(w)
	t.Print(w)
}

func counts[N int | int64](name string, values ...N) []string {
	cells := []string{name}
	for _, n := range values {
		cells = append(cells, fmt.Sprint(n))
	}
	return cells
}
