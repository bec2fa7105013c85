package report

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/spwemu/spwemu/internal/dev/browser"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/output/netview"
	"github.com/spwemu/spwemu/internal/plan/analysis"
)

// openView shows plato in a view of its own, which lists what is pressed in "pressed".
func (b *tab) openView(t *testing.T) netview.Drawing {
	t.Helper()
	drawing := netview.Draw(&builtin(t, "plato").Network)
	encoded, err := json.Marshal(drawing)
	if err != nil {
		t.Fatal(err)
	}
	b.open(t, fmt.Appendf(nil, `<!doctype html><meta charset="utf-8"><style>%s</style><div id="map" style="height: 800px"></div><script>%s
		const pressed = [], view = new NetworkView(map, %s, {onLink: i => pressed.push("link " + i), onDevice: i => pressed.push("device " + i)});
		</script>`, netview.Style, netview.Script, encoded))
	return drawing
}

func (b *tab) expectPressed(t *testing.T, want ...string) {
	t.Helper()
	if got := browser.Ask[[]string](t, b.Tab, "pressed.splice(0)"); !slices.Equal(got, want) {
		t.Errorf("%q was pressed, want %q", got, want)
	}
}

const middleOfLink = `(path => path.getPointAtLength(path.getTotalLength() / 2).matrixTransform(path.getScreenCTM()))(view.links[%s].lastChild)`

func TestAClickOnTheMiddleOfALinkMeansThatLink(t *testing.T) {
	b := theTab(t)
	drawing := b.openView(t)
	var each []string
	for i := range drawing.Links {
		each = append(each, fmt.Sprint("link ", i))
	}
	browser.Ask[int](t, b.Tab, `for (const i of view.links.keys()) {
		const {x, y} = `+middleOfLink+`;
		document.elementFromPoint(x, y).dispatchEvent(new MouseEvent("click", {clientX: Math.round(x), clientY: Math.round(y), detail: 1, bubbles: true}));
	} 0`, "i")
	b.expectPressed(t, each...)

	link := slices.IndexFunc(drawing.Links, func(l netview.Link) bool { return l.Name == "dpu11 -- meu1-a" })
	at := browser.Ask[[2]float64](t, b.Tab, `const {x, y} = `+middleOfLink+`; [x, y]`, fmt.Sprint(link))
	b.Do(t, chromedp.MouseClickXY(at[0], at[1]))
	b.expectPressed(t, each[link])

	b.Drag(t, at, 8) // a pixel at a time
	b.expectPressed(t)
}

func TestTheNetworkIsPannedAndPressedWithoutAMouse(t *testing.T) {
	b := theTab(t)
	b.openView(t)
	const device = `[data-device="0"]`
	where := func() [2]float64 {
		return browser.Ask[[2]float64](t, b.Tab, `const r = document.querySelector(%q).getBoundingClientRect(); [r.x, r.y]`, device)
	}
	b.Press(t, "#map > svg", "++++")
	before := where()
	b.Press(t, "#map > svg", kb.ArrowRight+kb.ArrowDown)
	if after := where(); after[0] >= before[0] || after[1] >= before[1] {
		t.Errorf("the keys moved a device from %v to %v", before, after)
	}
	before = where()
	b.Swipe(t, [2]float64{300, 300}, [2]float64{400, 500})
	if after := where(); math.Abs(after[0]-before[0]-100) > 2 || math.Abs(after[1]-before[1]-200) > 2 {
		t.Errorf("a finger moved a device from %v to %v", before, after)
	}
	b.expectPressed(t)

	b.Press(t, "#map > svg", strings.Repeat(kb.ArrowDown, 3)+"++")
	b.Press(t, `[data-link="2"]`, " "+kb.Enter)
	b.Press(t, device, " "+kb.Enter)
	b.expectPressed(t, "link 2", "link 2", "device 0", "device 0")
	if at := where(); at[0] < 0 || at[0] > browser.Wide || at[1] < 0 || at[1] > 800 {
		t.Errorf("the device with the focus lies at %v", at)
	}
}

func TestDownGoesThroughTheMenus(t *testing.T) {
	b := theTab(t)
	b.openRun(t, nettest.Load(t, fourDevices, "5us"))
	b.Press(t, "#goto", kb.ArrowDown+kb.ArrowDown+kb.ArrowDown) // the fault, and two raises
	b.Expect(t, "#now", "300.000 us")
	b.Press(t, "#device", kb.ArrowDown+kb.ArrowDown)
	b.Expect(t, "#chosen button", `a"b&c ×`)
	b.Press(t, `[data-device="3"]`, " ")
	b.Expect(t, ".device.chosen", `a"b&c`, "カメラ")
}

func TestAChosenFindingIsBroughtIntoView(t *testing.T) {
	b, sc := theTab(t), builtin(t, "redundant-ring")
	found := analysis.Analyze(sc)
	b.openPage(t, func(w io.Writer) error { return Analysis(w, sc, found, Source{}) })
	b.Resize(t, browser.Narrow)
	defer b.Resize(t, browser.Wide)
	b.Press(t, "#network > svg", "++++"+strings.Repeat(kb.ArrowUp, 20))
	browser.Ask[int](t, b.Tab, "scrollTo(0, 1e6); 0")
	b.Press(t, "#findings button:last-of-type", " ")
	if !browser.Ask[bool](t, b.Tab, `const map = byId("network").getBoundingClientRect(), marks = [...document.querySelectorAll("#network :is(.note, .warning, .error)")];
		map.top > -1 && map.bottom < innerHeight + 1 && marks.length > 0 && marks.map(e => e.getBoundingClientRect())
			.every(r => r.left >= map.left && r.right <= map.right && r.top >= map.top && r.bottom <= map.bottom)`) {
		t.Error("its marks are not all in the window")
	}
}
