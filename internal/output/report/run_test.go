package report

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

func builtin(t *testing.T, name string) *model.Scenario {
	t.Helper()
	text, err := scenarios.Builtin(name)
	if err != nil {
		t.Fatal(err)
	}
	return nettest.Load(t, "%s", text)
}

func rerun(ctx context.Context, sc *model.Scenario) func(spw.Observer) (*result.Result, error) {
	return func(o spw.Observer) (*result.Result, error) {
		return run.Run(ctx, sc, run.Options{Trace: true, Sparse: true, Observers: []spw.Observer{o}})
	}
}

func reportOf(t *testing.T, r *Recorder, more ...spw.Observer) ([]byte, *result.Result) {
	t.Helper()
	res, err := run.Run(t.Context(), r.sc, run.Options{Trace: true, Watch: r.Watch, Observers: append(more, r)})
	var page bytes.Buffer
	if err == nil && r.Missed(res) {
		r.Retake(res, rerun(t.Context(), r.sc))
	}
	if err == nil {
		err = r.Write(&page, res, Source{Command: "spwemu run it", Scenario: []byte("name: </pre><script>absent()</script>\n")})
	}
	if err != nil {
		t.Fatal(err)
	}
	return page.Bytes(), res
}

func (b *tab) openRun(t *testing.T, sc *model.Scenario) *result.Result {
	t.Helper()
	page, res := reportOf(t, NewRecorder(sc))
	b.open(t, page)
	return res
}

func (b *tab) expect(t *testing.T, selector string, want ...string) {
	t.Helper()
	if got := b.texts(t, selector); !slices.Equal(got, want) {
		t.Errorf("%s is %q, want %q", selector, got, want)
	}
}

func (b *tab) mentions(t *testing.T, selector string, want ...string) {
	t.Helper()
	got := b.text(t, selector)
	for _, part := range want {
		if !strings.Contains(got, part) {
			t.Errorf("%s lacks %q: it is %.2000q", selector, part, got)
		}
	}
}

// sweep moves the slider from end to end, and checks that time goes with it.
func (b *tab) sweep(t *testing.T) {
	t.Helper()
	var times []float64
	for _, share := range []string{"0", "0.37", "1"} {
		b.set(t, "#slider", "e.max * "+share)
		times = append(times, ask[float64](t, b, `parseFloat(byId("now").textContent)`))
	}
	if !slices.IsSorted(times) || times[0] == times[2] {
		t.Errorf("the slider shows the times %v", times)
	}
}

// follow goes from a violation's story to the replay, which must then be at it.
func (b *tab) follow(t *testing.T, res *result.Result, i int) {
	t.Helper()
	v := res.Violations[i]
	b.click(t, fmt.Sprintf(`[data-violation="%d"] .follow`, i))
	b.expect(t, "#now", fmt.Sprintf("%.3f us", v.At/1000))
	b.mentions(t, "#sequence .band.current", v.Device+" "+string(v.Rule)+": "+v.Found.Headline)
	if marked := ask[int](t, b, `Number(document.querySelector(".device.error").dataset.device)`); marked != int(v.Found.Device) {
		t.Errorf("device %d is marked, want %d", marked, v.Found.Device)
	}
}

func TestEachHazardOpensOnItsStoryAndCanBeFollowed(t *testing.T) {
	b, hazards := theTab(t), 0
	for _, listed := range scenarios.Builtins() {
		if !strings.HasPrefix(listed.Name, "hazard-") || strings.HasSuffix(listed.Name, "-cured") {
			continue
		}
		hazards++
		t.Run(listed.Name, func(t *testing.T) {
			sc := builtin(t, listed.Name)
			sc.Expect.Violations = nil
			res := b.openRun(t, sc)
			first := res.Violations[0].Found
			b.expect(t, "#verdict", "fail")
			b.mentions(t, "main > :first-child", string(first.Rule), first.Headline, first.Story[0].Text)
			b.photograph(t, listed.Name)
			b.sweep(t)
			b.follow(t, res, len(res.Violations)-1)
			b.follow(t, res, 0)
		})
	}
	if hazards < 8 {
		t.Errorf("only %d hazards are built in", hazards)
	}
}

const fourDevices = `
name: "</title><script>absent()</script>"
description: "<img src=x>"
duration: 400us
network:
  routers: ["<script>", 'a"b&c']
  nodes: ["]]>", カメラ]
  links: ["]]> -- <script>", '<script> -- a"b&c', 'a"b&c -- カメラ']
interrupts:
  - {id: 3, source: カメラ, handler: "]]>", at: [100us, 300us]}
  - {id: 4, source: "]]>", handler: カメラ, at: 150us}
traffic: [{from: カメラ, to: "]]>", size: 30, at: 50us}]
faults: [{kind: disconnect, link: '<script> -- a"b&c', at: 200us, for: 20us}]
expect: {interrupts: [{id: 3, max_latency: %s}]}
`

var awkwardNames = []string{"<script>", `a"b&c`, "]]>", "カメラ"}

// goTo chooses the first entry of the menu that holds a text.
func (b *tab) goTo(t *testing.T, text string) {
	t.Helper()
	b.set(t, "#goto", fmt.Sprintf(`[...e.options].find(o => o.text.includes(%q)).value`, text))
}

func TestAWaveSpreadsAndALinkDropsAsTheSliderMoves(t *testing.T) {
	b := theTab(t)
	res := b.openRun(t, nettest.Load(t, fourDevices, "5us"))
	b.expect(t, "#verdict", "pass")
	b.expect(t, "#story")
	b.mentions(t, "header", res.Digest)
	b.mentions(t, "#repeat", "spwemu run it", "name: </pre><script>")
	b.mentions(t, "#kept", fmt.Sprintf("all %d events", res.Events))
	b.expect(t, "#interrupts .chart .bound", "", "")
	b.expect(t, "#interrupts .chart .deadline", "")
	b.photograph(t, "four-devices")
	b.sweep(t)

	b.goTo(t, "raises interrupt 3")
	b.expect(t, "#now", "100.000 us")
	b.expect(t, ".device.set", "カメラ")
	b.set(t, "#slider", "e.valueAsNumber + 0.9")
	b.expect(t, ".code.interrupt", "3")
	b.click(t, "#forward")
	b.expect(t, ".device.set", `a"b&c`, "カメラ")
	b.click(t, "#forward")
	b.click(t, "#forward")
	b.expect(t, ".device.set", awkwardNames...)
	b.click(t, "#back")
	b.expect(t, ".device.set", "<script>", `a"b&c`, "カメラ")
	if strings.Contains(b.text(t, "#sequence .what"), "interrupt 4") {
		t.Error("the chart of interrupt 3 shows interrupt 4")
	}

	b.goTo(t, "disconnect")
	b.expect(t, ".link.down")
	b.set(t, "#slider", "e.valueAsNumber + 2")
	b.expect(t, `.link.down.fault[data-link="1"]`, "")
	b.expect(t, ".netview .state", "ErrorReset")

	b.set(t, "#slider", "0")
	b.click(t, `[data-device="3"]`)
	b.expect(t, "#chosen button", "カメラ ×")
	if rows := b.texts(t, "#sequence .row:not(.fault) .who"); len(rows) < 5 || len(slices.Compact(rows)) != 1 || rows[0] != "カメラ " {
		t.Errorf("the chart of one device has the rows of %q", rows)
	}
}

func TestPlayRunsToTheEndAndTheViewZooms(t *testing.T) {
	b := theTab(t)
	b.openRun(t, nettest.Load(t, fourDevices, "5us"))
	b.set(t, "#slider", "e.max - 0.5")
	before := b.text(t, "#now")
	b.click(t, "#play")
	b.do(t, chromedp.Poll[chromedp.Void](`document.getElementById("play").textContent === "Play"`))
	if !ask[bool](t, b, `byId("slider").value === byId("slider").max`) || b.text(t, "#now") == before {
		t.Errorf("play stopped at %s", b.text(t, "#now"))
	}
	const width = `document.querySelector(".device").getBoundingClientRect().width`
	fitted := ask[float64](t, b, width)
	if b.click(t, ".zoom button"); ask[float64](t, b, width) < 1.5*fitted {
		t.Error("zooming in does not enlarge a device")
	}
}

func TestNamesStayText(t *testing.T) {
	b := theTab(t)
	res := b.openRun(t, nettest.Load(t, fourDevices, "1ns"))
	b.follow(t, res, 0)
	b.expect(t, ".netview .device", awkwardNames...)
	b.mentions(t, "#sequence", awkwardNames...)
	b.mentions(t, "#links", awkwardNames...)
	b.mentions(t, "#story", awkwardNames...)
	b.mentions(t, "#traffic .chart", "カメラ → ]]>")
	b.mentions(t, "head title", "</title><script>")
	b.mentions(t, "header", "<img src=x>")
	if scripts := b.texts(t, "script, img"); len(scripts) != 1 {
		t.Errorf("the page has %d scripts and images", len(scripts))
	}
}

func TestBlockedPacketsShowTheirChain(t *testing.T) {
	b := theTab(t)
	b.follow(t, b.openRun(t, builtin(t, "deadlock-ring")), 0)
	b.expect(t, ".wire.chain", "", "", "", "")
	b.set(t, "#slider", "e.max")
	// Each of four packets holds its node's link and one of the ring's.
	b.expect(t, ".wire.blocked", make([]string, 8)...)
	b.mentions(t, "#waits", "r1 holds n0's packet, waiting for the link to r2")
}

func TestTwoHundredDevicesOpenOnTheWayOfAWave(t *testing.T) {
	b := theTab(t)
	b.openRun(t, nettest.Load(t, `{duration: 110us, network: {generate: {shape: torus, size: 10x10}},
interrupts: [{id: 1, source: n11, handler: n14, at: 100us}]}`))
	b.expect(t, "#sequence .head", "n11", "r11", "r12", "r13", "r14", "n14")
	b.photograph(t, "two-hundred-devices")
	b.sweep(t)
}

func TestANetworkWhereNothingHappensHasAReport(t *testing.T) {
	b := theTab(t)
	b.openRun(t, nettest.Load(t, "network: {nodes: [alone]}"))
	for _, button := range []string{"#forward", "#play", "#back", ".device", ".pages button"} {
		b.click(t, button)
	}
	b.mentions(t, "#sequence", "No event")
}
