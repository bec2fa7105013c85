package report

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/spwemu/spwemu/internal/dev/browser"
	"github.com/spwemu/spwemu/internal/judge/check"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// stepsSelectTheirRows presses every step of every story, and reads the row that is then current.
func (b *tab) stepsSelectTheirRows(t *testing.T, sc *model.Scenario, res *result.Result) (steps int) {
	t.Helper()
	var terminal strings.Builder
	res.Print(&terminal)
	for i, v := range res.Violations {
		rows := browser.Ask[[]string](t, b.Tab, `[...document.querySelectorAll('[data-violation="%d"] .story button')].map(step => {
			step.click(); return document.querySelector(".band.current").textContent; })`, i)
		story := firstOf(v.Found.Story, mostSteps).Rows
		if len(rows) != len(story) || !slices.IsSortedFunc(story, func(a, b check.Step) int { return cmp.Compare(a.At, b.At) }) {
			t.Fatalf("%d rows for the story %v", len(rows), story)
		}
		for k, step := range story {
			var at float64
			var device string
			if _, err := fmt.Sscanf(rows[k], "%f us %s", &at, &device); err != nil || math.Abs(at-step.At.Microseconds()) > 0.001 || device != sc.Devices[step.Device].Name {
				t.Errorf("%s %q at %s selects %q", sc.Devices[step.Device].Name, step.Text, step.At, rows[k])
			}
		}
		steps += len(story)
		head := b.Text(t, fmt.Sprintf(`[data-violation="%d"] > :first-child`, i))
		if inAll := regexp.MustCompile(`\d+ times in all`).FindString(head); !strings.Contains(terminal.String(), inAll) {
			t.Errorf("the page says %q, and the terminal\n%s", head, &terminal)
		}
	}
	return steps
}

func TestEachStepOfEachBuiltInStorySelectsItsOwnRow(t *testing.T) {
	b, told, steps := theTab(t), 0, 0
	for _, listed := range scenarios.Builtins() {
		sc := builtin(t, listed.Name)
		if len(sc.Expect.Violations) == 0 && listed.Name != "deadlock-ring" { // the others pass with no story
			continue
		}
		told++
		t.Run(listed.Name, func(t *testing.T) {
			sc.Expect.Violations = nil
			res := b.openRun(t, sc)
			first := res.Violations[0].Found
			b.Expect(t, "#verdict", "fail")
			b.Mentions(t, "main > :first-child", string(first.Rule), first.Headline, first.Story[0].Text)
			b.Mentions(t, "header", res.Gist())
			steps += b.stepsSelectTheirRows(t, sc, res)
			b.follow(t, res, len(res.Violations)-1)
		})
	}
	if t.Logf("%d steps in %d built-ins", steps, told); told < 9 {
		t.Error("that is too few")
	}
}

func TestAStepSelectsTheEventThatItTellsOf(t *testing.T) {
	b := theTab(t)
	res := b.openRun(t, builtin(t, "hazard-early-ack"))
	k := slices.IndexFunc(res.Violations[0].Found.Story, func(s check.Step) bool { return s.Kind == spw.AckSent })
	b.Press(t, fmt.Sprintf("#story tr:nth-child(%d) button", k+1), kb.Enter)
	b.Expect(t, ".band.current :is(.who, .what)", "obc ", "acknowledges 3")
	b.Expect(t, ".band.step") // each step has its event
}

func TestABitIsDrawnSetOnlyWhileItIs(t *testing.T) {
	b, sc := theTab(t), builtin(t, "redundant-ring")
	b.openRun(t, sc)
	id := sc.Interrupts[0].ID
	b.goTo(t, fmt.Sprint("raises interrupt ", id))
	b.Set(t, "#device", `[...e.options].find(o => o.text === "obc").value`)
	// A wave is over within 20 us, so no line is thick in the middle of a longer wait.
	found := browser.Ask[struct{ Waits, Spans, Wrong int }](t, b.Tab, `
		const rows = [...document.querySelectorAll(".band")].map(e => ({y: e.offsetTop + 9.5, at: parseFloat(e.textContent)}));
		const middles = rows.slice(1).flatMap((r, k) => r.at - rows[k].at > 80 ? [(r.y + rows[k].y) / 2] : []);
		const spans = [...document.querySelectorAll(".held")].map(e => [e.y1.baseVal.value, e.y2.baseVal.value]);
		({waits: middles.length, spans: spans.length, wrong: spans.filter(([from, to]) => middles.some(y => from < y && y < to)).length})`)
	if found.Waits < 2 || found.Spans < 2*found.Waits || found.Wrong > 0 {
		t.Errorf("%+v", found)
	}
}
