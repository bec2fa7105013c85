package browser

import (
	"testing"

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

// Press gives an element the focus, and types keys, such as kb.ArrowDown.
func (b *Tab) Press(t *testing.T, selector, keys string) {
	t.Helper()
	if !Ask[bool](t, b, `const e = document.querySelector(%q); e.focus(); document.activeElement === e`, selector) {
		t.Fatalf("%s does not take the focus", selector)
	}
	b.Do(t, chromedp.KeyEvent(keys))
}
