package report

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/spwemu/spwemu/internal/dev/browser"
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

// sweep moves the slider from end to end, and checks that time goes with it.
func (b *tab) sweep(t *testing.T) {
	t.Helper()
	var times []float64
	for _, share := range []string{"0", "0.37", "1"} {
		b.Set(t, "#slider", "e.max * "+share)
		times = append(times, browser.Ask[float64](t, b.Tab, `parseFloat(byId("now").textContent)`))
	}
	if !slices.IsSorted(times) || times[0] == times[2] {
		t.Errorf("the slider shows the times %v", times)
	}
}

// follow goes from a violation's story to the replay, which must then be at it.
func (b *tab) follow(t *testing.T, res *result.Result, i int) {
	t.Helper()
	v := res.Violations[i]
	b.Click(t, fmt.Sprintf(`[data-violation="%d"] .follow`, i))
	b.Expect(t, "#now", fmt.Sprintf("%.3f us", v.At/1000))
	b.Mentions(t, "#sequence .band.current", v.Device+" "+string(v.Rule)+": "+v.Found.Headline)
	if marked := browser.Ask[int](t, b.Tab, `Number(document.querySelector(".device.error").dataset.device)`); marked != int(v.Found.Device) {
		t.Errorf("device %d is marked, want %d", marked, v.Found.Device)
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
	b.Set(t, "#goto", fmt.Sprintf(`[...e.options].find(o => o.text.includes(%q)).value`, text))
}

func TestAWaveSpreadsAndALinkDropsAsTheSliderMoves(t *testing.T) {
	b := theTab(t)
	res := b.openRun(t, nettest.Load(t, fourDevices, "5us"))
	b.Expect(t, "#verdict", "pass")
	b.Expect(t, "#story")
	b.Mentions(t, "header", res.Digest)
	b.Mentions(t, "#repeat", "spwemu run it", "name: </pre><script>")
	b.Mentions(t, "#kept", fmt.Sprintf("all %d events", res.Events))
	b.Expect(t, "#interrupts .chart.wide .bound", "", "")
	b.Expect(t, "#interrupts .chart.wide .deadline", "")
	b.sweep(t)

	b.goTo(t, "raises interrupt 3")
	b.Expect(t, "#now", "100.000 us")
	b.Expect(t, ".device.set", "カメラ")
	b.Set(t, "#slider", "e.valueAsNumber + 0.9")
	b.Expect(t, ".code.interrupt", "3")
	b.Click(t, "#forward")
	b.Expect(t, ".device.set", `a"b&c`, "カメラ")
	b.Click(t, "#forward")
	b.Click(t, "#forward")
	b.Expect(t, ".device.set", awkwardNames...)
	b.Click(t, "#back")
	b.Expect(t, ".device.set", "<script>", `a"b&c`, "カメラ")
	if strings.Contains(b.Text(t, "#sequence .what"), "interrupt 4") {
		t.Error("the chart of interrupt 3 shows interrupt 4")
	}

	b.goTo(t, "disconnect")
	b.Expect(t, ".link.down")
	b.Set(t, "#slider", "e.valueAsNumber + 2")
	b.Expect(t, `.link.down.fault[data-link="1"]`, "")
	b.Expect(t, ".netview .state", "ErrorReset")

	b.Set(t, "#slider", "0")
	b.Click(t, `[data-device="3"]`)
	b.Expect(t, "#chosen button", "カメラ ×")
	if rows := b.Texts(t, "#sequence .band:not(.fault) .who"); len(rows) < 5 || len(slices.Compact(rows)) != 1 || rows[0] != "カメラ " {
		t.Errorf("the chart of one device has the rows of %q", rows)
	}
}

func TestPlayRunsToTheEndAndTheViewZooms(t *testing.T) {
	b := theTab(t)
	b.openRun(t, nettest.Load(t, fourDevices, "5us"))
	b.Set(t, "#slider", "e.max - 0.5")
	before := b.Text(t, "#now")
	b.Click(t, "#play")
	b.Do(t, chromedp.Poll[chromedp.Void](`document.getElementById("play").textContent === "Play"`))
	if !browser.Ask[bool](t, b.Tab, `byId("slider").value === byId("slider").max`) || b.Text(t, "#now") == before {
		t.Errorf("play stopped at %s", b.Text(t, "#now"))
	}
	const width = `document.querySelector(".device").getBoundingClientRect().width`
	fitted := browser.Ask[float64](t, b.Tab, width)
	if b.Click(t, ".zoom button"); browser.Ask[float64](t, b.Tab, width) < 1.5*fitted {
		t.Error("zooming in does not enlarge a device")
	}
}

func TestNamesStayText(t *testing.T) {
	b := theTab(t)
	res := b.openRun(t, nettest.Load(t, fourDevices, "1ns"))
	b.follow(t, res, 0)
	b.Expect(t, ".netview .device", awkwardNames...)
	b.Mentions(t, "#sequence", awkwardNames...)
	b.Mentions(t, "#links", awkwardNames...)
	b.Mentions(t, "#story", awkwardNames...)
	b.Mentions(t, "#traffic .chart", "カメラ -> ]]>")
	b.Mentions(t, "head title", "</title><script>")
	b.Mentions(t, "header", "<img src=x>")
	if scripts := b.Texts(t, "script, img"); len(scripts) != 1 {
		t.Errorf("the page has %d scripts and images", len(scripts))
	}
}

func TestBlockedPacketsShowTheirChain(t *testing.T) {
	b := theTab(t)
	b.follow(t, b.openRun(t, builtin(t, "deadlock-ring")), 0)
	b.Expect(t, ".wire.chain", "", "", "", "")
	b.Set(t, "#slider", "e.max")
	// Each of four packets holds its node's link and one of the ring's.
	b.Expect(t, ".wire.blocked", make([]string, 8)...)
	b.Mentions(t, "#waits", "r1 holds n0's packet, waiting for the link to r2")
}

func TestTwoHundredDevicesOpenOnTheWayOfAWave(t *testing.T) {
	b := theTab(t)
	b.openRun(t, nettest.Load(t, `{duration: 110us, network: {generate: {shape: torus, size: 10x10}},
interrupts: [{id: 1, source: n11, handler: n14, at: 100us}]}`))
	b.Expect(t, "#sequence .head", "n11", "r11", "r12", "r13", "r14", "n14")
	b.Photograph(t, "two-hundred-devices")
	b.sweep(t)
}

func TestANetworkWhereNothingHappensHasAReport(t *testing.T) {
	b := theTab(t)
	b.openRun(t, nettest.Load(t, "network: {nodes: [alone]}"))
	for _, button := range []string{"#forward", "#play", "#back", ".device", ".pages button"} {
		b.Click(t, button)
	}
	b.Mentions(t, "#sequence", "No event")
}
