package browser

import (
	"testing"

	"github.com/chromedp/cdproto/input"

	"github.com/chromedp/chromedp"
)

// Click uses the mouse, so an element that something covers is missed.
func (b *Tab) Click(t *testing.T, selector string) {
	t.Helper()
	at := b.Middle(t, selector)
	b.Do(t, chromedp.MouseClickXY(at[0], at[1]))
}

// Set gives a slider or a menu a value, which may be worked out from e, the element.
func (b *Tab) Set(t *testing.T, selector, value string) {
	t.Helper()
	Ask[bool](t, b, `const e = document.querySelector(%q); e.dispatchEvent(new Event("focus")); e.value = %s;
		["input", "change"].every(name => e.dispatchEvent(new Event(name, {bubbles: true})))`, selector, value)
}

// Middle scrolls to an element, and is where its middle then lies.
func (b *Tab) Middle(t *testing.T, selector string) [2]float64 {
	t.Helper()
	return Ask[[2]float64](t, b, `const e = document.querySelector(%q); e.scrollIntoView({block: "nearest"});
		const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2]`, selector)
}

// Drag holds the mouse down at a point, and moves it to the right a pixel at a time.
func (b *Tab) Drag(t *testing.T, from [2]float64, pixels int) {
	t.Helper()
	send := func(kind input.DispatchMouseEventType, moved int, buttons int64) {
		event := input.DispatchMouseEventParams{Type: kind, X: from[0] + float64(moved), Y: from[1], Button: "left", Buttons: buttons, ClickCount: 1}
		if _, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, event); err != nil {
			t.Fatal(err)
		}
	}
	send("mousePressed", 0, 1)
	for moved := range pixels {
		send("mouseMoved", moved+1, 1)
	}
	send("mouseReleased", pixels, 0)
}

// Swipe draws a finger from one point to another.
func (b *Tab) Swipe(t *testing.T, from, to [2]float64) {
	t.Helper()
	at := func(share float64) []*input.TouchPoint {
		return []*input.TouchPoint{{X: from[0] + share*(to[0]-from[0]), Y: from[1] + share*(to[1]-from[1])}}
	}
	for _, event := range []input.DispatchTouchEventParams{
		{Type: "touchStart", TouchPoints: at(0)}, {Type: "touchMove", TouchPoints: at(0.5)}, {Type: "touchMove", TouchPoints: at(1)},
		{Type: "touchEnd", TouchPoints: []*input.TouchPoint{}},
	} {
		if _, err := chromedp.Call(b.ctx, input.DispatchTouchEvent, event); err != nil {
			t.Fatal(err)
		}
	}
	b.Settle(t)
}

// Press gives an element the focus, and types keys, such as kb.ArrowDown.
func (b *Tab) Press(t *testing.T, selector, keys string) {
	t.Helper()
	if !Ask[bool](t, b, `const e = document.querySelector(%q); e.focus(); document.activeElement === e`, selector) {
		t.Fatalf("%s does not take the focus", selector)
	}
	b.Do(t, chromedp.KeyEvent(keys))
}
