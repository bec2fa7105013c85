package browser

import (
	_ "embed" // the check of a page
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"
)

// The widths at which a page must be legible.
const (
	Narrow = 390
	Medium = 640
	Wide   = 1280
)

//go:embed legible.js
var legible string

// Resize sets the window's width, and waits for the page to lay itself out.
func (b *Tab) Resize(t *testing.T, width int64) {
	t.Helper()
	b.Do(t, chromedp.EmulateViewport(width, 850))
	b.Settle(t)
}

// Settle waits for the page to be drawn twice, so that its observers have run.
func (b *Tab) Settle(t *testing.T) {
	t.Helper()
	Ask[int](t, b, `window.settled = false; requestAnimationFrame(() => requestAnimationFrame(() => { window.settled = true; }))`)
	for deadline := time.Now().Add(time.Minute); !Ask[bool](t, b, "window.settled"); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("the page is not being drawn")
		}
	}
}

// Flaws is the text that is under 11 px or cut off at the present width, and the
// controls that are out of view, too small, or out of the keyboard's reach.
func (b *Tab) Flaws(t *testing.T) []string {
	t.Helper()
	return Ask[[]string](t, b, legible)
}

// IsLegible fails the test for each flaw at any of the widths, and leaves the
// window wide. It photographs the page at each.
func (b *Tab) IsLegible(t *testing.T, name string) {
	t.Helper()
	for _, width := range []int64{Narrow, Medium, Wide} {
		b.Resize(t, width)
		if flaws := b.Flaws(t); len(flaws) > 0 {
			t.Errorf("%s has %d flaws at %d px:\n%s", name, len(flaws), width, strings.Join(flaws[:min(len(flaws), 8)], "\n"))
		}
		b.Photograph(t, fmt.Sprint(name, "-", width))
	}
}

// Texts is the text of each element that a selector finds.
func (b *Tab) Texts(t *testing.T, selector string) []string {
	t.Helper()
	return Ask[[]string](t, b, `[...document.querySelectorAll(%q)].map(e => e.textContent)`, selector)
}

// Text is those texts, a line each.
func (b *Tab) Text(t *testing.T, selector string) string {
	t.Helper()
	return strings.Join(b.Texts(t, selector), "\n")
}

// Expect fails the test unless a selector finds just these texts.
func (b *Tab) Expect(t *testing.T, selector string, want ...string) {
	t.Helper()
	if got := b.Texts(t, selector); !slices.Equal(got, want) {
		t.Errorf("%s is %q, want %q", selector, got, want)
	}
}

// Mentions fails the test for each part that a selector's text lacks.
func (b *Tab) Mentions(t *testing.T, selector string, want ...string) {
	t.Helper()
	got := b.Text(t, selector)
	for _, part := range want {
		if !strings.Contains(got, part) {
			t.Errorf("%s lacks %q: it is %.2000q", selector, part, got)
		}
	}
}

// Photograph saves the page, light and dark, if SPWEMU_SCREENSHOTS names a folder.
func (b *Tab) Photograph(t *testing.T, name string) {
	t.Helper()
	folder := os.Getenv("SPWEMU_SCREENSHOTS")
	if folder == "" {
		return
	}
	for _, scheme := range []string{"dark", "light"} {
		_, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{
			Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}},
		})
		var picture []byte
		if err == nil {
			picture, err = chromedp.Run(b.ctx, chromedp.FullScreenshot(100))
		}
		if err == nil {
			err = os.WriteFile(filepath.Join(folder, name+"-"+scheme+".png"), picture, 0o600)
		}
		if err != nil {
			t.Fatal(err)
		}
	}
}
