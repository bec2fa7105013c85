package monitor

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// Each wire starts at 20 us, and is watched until 80 us. A NULL takes 800 ns.
func TestRules(t *testing.T) {
	const (
		idle    = " NULL*800"
		up      = "NULL*2 FCT NULL "
		running = up + idle
		alone   = "not watched"
	)
	broken := map[string]bool{}
	for name, c := range map[string]struct{ a, b, want string }{
		"a link starts, speeds up and carries a packet": {up + "=10ns D:01*7 EOP B:05" + idle, running, ""},

		"5.4.3.4 a wrong parity bit":        {up + "D:01 ! D:02" + idle, running, "parity 0"},
		"5.4.3.4 and another later":         {up + "! NULL*20 ! " + idle, running, "parity 0, parity 0"},
		"5.4.3.4 one while framing is lost": {up + "! NULL*3 ! " + idle, running, "parity 0, parity 0"},
		"5.4.9 ESC and EOP":                 {up + "ESC EOP" + idle, running, "escape 0"},
		"5.4.9 ESC and EEP":                 {up + "ESC EEP" + idle, running, "escape 0"},
		"5.4.9 ESC and ESC":                 {up + "ESC NULL" + idle, running, "escape 0"},
		"5.4.4 both signals change":         {up + "both" + idle, running, "simultaneous_edges 0"},
		"5.4.4 a signal is unknown":         {up + "x" + idle, running, "unknown_level 0"},
		"5.4.4 but not before the reset":    {"@1us x @20us " + running, running, ""},
		"5.4.5 a stale first parity bit":    {"! " + running, alone, "first_null 0"},
		"5.4.5 an FCT first":                {"FCT" + idle, alone, "first_null 0"},
		"5.4.5 stale after a restart":       {"NULL*16 reset @52us ! " + running, alone, "first_null 0"},
		"5.4.10.1 the slowest start":        {"=111.11ns " + running, running, ""},
		"5.4.10.1 the fastest start":        {"=90.91ns " + running, running, ""},
		"5.4.10.1 too slow":                 {"=112ns " + running, alone, "start_rate 0"},
		"5.4.10.1 too fast":                 {"=90ns " + running, alone, "start_rate 0"},
		"5.4.10.1 faster before Run":        {"NULL*2 =50ns NULL FCT" + idle, "NULL*8 FCT" + idle, "start_rate 0"},
		"5.4.10.2 the least rate":           {up + "=500ns" + idle, running, ""},
		"5.4.10.2 below it":                 {up + "=550ns" + idle, running, "minimum_rate 0"},
		"5.4.10.2 each bit a disconnect":    {"=1us" + idle, alone, "minimum_rate 0"},
		"5.4.8 silence in Run":              {up + "NULL*4 reset", up + "NULL*5 reset", "disconnect 0"},
		"5.4.8 silence after an error":      {up + "NULL*2 ! NULL*4 reset", up + "NULL*4 reset", "parity 0"},
		"5.4.8 the other end goes on":       {up + "NULL*4 reset", running, "disconnect 0, missed_disconnect 1"},
		"5.4.8 a gap in the stream":         {up + "D:01 NULL @26us D:02" + idle, alone, "disconnect 0, reset_time 0"},
		"5.5.7.1 Started ends unanswered":   {"NULL*17 reset @51.1us NULL*17 reset", "", ""},
		"5.5.7.1 a restart too soon":        {"NULL*16 reset @49.9us NULL*16 reset", "", "reset_time 0"},
		"5.5.7.1 Started too long":          {"NULL*22 reset", "", "start_timeout 0"},
		"5.5.7.1 Connecting too long":       {"NULL*2 FCT NULL*38 reset", "NULL*33 reset @51us", "start_timeout 0"},
		"5.5.7.1 NULLs alone for ever":      {idle, alone, "start_timeout 0"},
		"5.5.7.5 an FCT before a NULL came": {running, "@25us " + running, "early_fct 0"},
		"5.5.7.6 data before an FCT came":   {up + "D:01" + idle, "NULL*8 FCT" + idle, "early_nchar 0"},
		"5.5.7.6 data before its own FCT":   {"NULL*4 D:01 FCT" + idle, alone, "early_nchar 0"},
		"5.5.7.6 a code before an FCT came": {up + "B:01" + idle, "NULL*8 FCT" + idle, "early_code 0"},
		"5.5.4 seven FCTs":                  {"NULL*2 FCT*7" + idle, running, ""},
		"5.5.4 eight":                       {"NULL*2 FCT*8" + idle, running, "credit_overflow 0"},
		"5.5.4 an eighth for eight N-Chars": {"NULL*2 FCT*7 NULL*9 FCT" + idle, up + "D:00*7 EOP" + idle, ""},
		"5.5.4 an eighth for seven":         {"NULL*2 FCT*7 NULL*9 FCT" + idle, up + "D:00*6 EOP" + idle, "credit_overflow 0"},
		"5.5.4 nine N-Chars for an FCT":     {up + "D:01*8 EOP" + idle, running, "no_credit 0"},
		"5.5.4 a code takes no credit":      {up + "B:01*9 D:01*8" + idle, running, ""},
		"5.5.4 a restart takes credit away": {"NULL*2 FCT NULL*4 reset @50us " + up + "D:01*9" + idle, "NULL*2 FCT*7 NULL*2 reset @50us " + running, "disconnect 0, no_credit 0"},
		"5.5.4 one wire shows no credit":    {up + "FCT*9 D:01*20" + idle, alone, ""},
	} {
		wires := [][]change{between(draw(t, 0, c.a), 0, 80*spw.Microsecond)}
		if c.b != alone {
			wires = append(wires, between(draw(t, 1, c.b), 0, 80*spw.Microsecond))
		}
		after := spw.Time(0)
		if !strings.Contains(c.a+c.b, idle) {
			after = 10 * spw.Microsecond
		}
		if got := strings.Join(watch(after, wires...).violations, ", "); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
		for word := range strings.FieldsSeq(c.want) {
			broken[word] = true
		}
	}
	for rule := range clauses {
		if !broken[string(rule)] {
			t.Errorf("no case breaks %s", rule)
		}
	}
}

// 5.4.4d: the edges that reset the signals look like bits, wherever in a character they come.
func TestResettingTheSignalsIsNoError(t *testing.T) {
	whole := draw(t, 0, "NULL*2 FCT D:5a D:ff EOP B:83 D:00 EEP NULL")
	for n := 1; n < len(whole); n++ {
		for _, strobeFirst := range []bool{true, false} {
			p := pen{change: whole[n], bit: 500 * spw.Nanosecond, changes: whole[:n:n]}
			p.data, p.strobe = whole[n-1].data, whole[n-1].strobe
			if strobeFirst {
				p.set(p.data, Low)
			} else {
				p.set(Low, p.strobe)
			}
			p.set(Low, Low)
			for _, v := range watch(spw.Millisecond, p.changes).violations {
				if v != "disconnect 0" {
					t.Errorf("a stop after %d bits gives %s", n-1, v)
				}
			}
		}
	}
}
