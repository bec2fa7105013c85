package control

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/spwemu/spwemu/internal/dev/browser"
)

// console is the live page of a served run, in the shared browser.
type console struct {
	api
	*browser.Tab
	t *testing.T
}

// watch serves a scenario, paused, and opens its page.
func watch(t *testing.T, scenario string) console { return visit(t, serve(t, scenario, ""), "") }

// visit fails the test if the page throws, or asks for anything from elsewhere.
func visit(t *testing.T, a api, query string) console {
	c := console{a, browser.Shared(t), t}
	c.Visit(t, a.url+"/"+query)
	t.Cleanup(func() {
		c.Visit(t, "about:blank")
		for _, complaint := range c.TakeComplaints(t) {
			if !strings.HasPrefix(complaint, "Failed to load resource") && !strings.Contains(complaint, a.url) { // a refusal, or a request that was under way
				t.Error(complaint)
			}
		}
	})
	c.await("#phase", "paused")
	return c
}

// until waits for a script to be true. The page may be reloading meanwhile.
func (c console) until(script string, args ...any) {
	c.t.Helper()
	script = fmt.Sprintf("{"+script+"}", args...)
	for range c.patience(script) {
		var holds bool
		c.Do(c.t, func(ctx context.Context, target *chromedp.Target) (chromedp.Void, error) {
			holds, _ = chromedp.Evaluate[bool](script)(ctx, target)
			return chromedp.Void{}, nil
		})
		if holds {
			return
		}
	}
}

// patience yields again and again, and fails the test if that goes on for too long.
func (c console) patience(awaited string) func(yield func() bool) {
	return func(yield func() bool) {
		for deadline := time.Now().Add(90 * time.Second); yield(); time.Sleep(10 * time.Millisecond) {
			if time.Now().After(deadline) {
				c.t.Fatalf("still waiting for %s on\n%.3000s", awaited, browser.Ask[string](c.t, c.Tab, "document.body.innerText"))
			}
		}
	}
}

// await waits until something that a selector finds is shown, and holds a text.
func (c console) await(selector, text string) {
	c.t.Helper()
	c.until(`[...document.querySelectorAll(%q)].some(e => e.checkVisibility() && e.textContent.replace(/\s/g, " ").includes(%q))`, selector, text)
}

// step has the API run a time, and waits for the page to show it.
func (c console) step(by string) {
	c.t.Helper()
	ns := int64(c.order("POST /step", fmt.Sprintf(`{"by": %q}`, by)).Emulated)
	browser.Ask[bool](c.t, c.Tab, `document.dispatchEvent(new Event("visibilitychange"))`) // it then polls at once
	c.await("#clock", fmt.Sprintf("%d.%03d %03d %03d s", ns/1e9, ns/1e6%1000, ns/1000%1000, ns%1000))
	c.await("#phase", "paused")
}

func (c console) count(selector string) int { return len(c.Texts(c.t, selector)) }

// choose uses the search, by keyboard.
func (c console) choose(name string) {
	c.t.Helper()
	c.Set(c.t, "#query", `""`)
	c.Press(c.t, "#query", name+"\r")
	c.await("#chosen", name)
	c.Set(c.t, "#query", `""`)
}
