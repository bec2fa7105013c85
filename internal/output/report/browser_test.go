package report

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	cdplog "github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/spwemu/spwemu/internal/dev/nettest"
)

// tab is a page in headless Chromium.
type tab struct {
	ctx context.Context

	mutex      sync.Mutex
	url        string
	complaints []string // what the console showed, and what was fetched
}

// The tests take turns with one tab, since a browser is slow to start.
var (
	shared      *tab
	closeShared = func() {}
)

func TestMain(m *testing.M) {
	m.Run()
	closeShared()
}

func theTab(t *testing.T) *tab {
	t.Helper()
	if shared != nil {
		return shared
	}
	path, err := exec.LookPath("chromium")
	if err != nil {
		nettest.Missing(t, "chromium")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, timeUp := context.WithTimeout(context.WithoutCancel(t.Context()), 15*time.Minute)
	ctx, stop := chromedp.NewExecAllocator(ctx, options...)
	ctx, leave := chromedp.NewContext(ctx)
	closeShared = func() { leave(); stop(); timeUp() }
	b := &tab{ctx: ctx}
	if err := chromedp.Listen(ctx, b.hear); err != nil {
		t.Fatal(err)
	}
	b.do(t, chromedp.EmulateViewport(1400, 900))
	shared = b
	return b
}

func (b *tab) hear(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if e.Request.URL != b.url && !strings.HasPrefix(e.Request.URL, "data:") {
			b.complaints = append(b.complaints, "request for "+e.Request.URL)
		}
	case *cdplog.EventEntryAdded:
		b.complaints = append(b.complaints, e.Entry.Text)
	case *runtime.EventConsoleAPICalled:
		b.complaints = append(b.complaints, fmt.Sprint("console.", e.Type))
	case *runtime.EventExceptionThrown:
		b.complaints = append(b.complaints, e.ExceptionDetails.Text+" "+e.ExceptionDetails.Exception.Description)
	}
}

func (b *tab) takeComplaints(t *testing.T) (all []string) {
	t.Helper()
	ask[bool](t, b, "true") // whatever came before its answer has been heard
	b.mutex.Lock()
	defer b.mutex.Unlock()
	all, b.complaints = b.complaints, nil
	return all
}

func (b *tab) load(t *testing.T, page []byte) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, page, 0o600); err != nil {
		t.Fatal(err)
	}
	b.mutex.Lock()
	b.url = "file://" + path
	b.mutex.Unlock()
	b.do(t, chromedp.Navigate("file://"+path))
}

// open shows a report. The test fails if the page then complains or fetches anything.
func (b *tab) open(t *testing.T, page []byte) {
	t.Helper()
	t.Cleanup(func() {
		for _, complaint := range b.takeComplaints(t) {
			t.Error(complaint)
		}
	})
	b.load(t, page)
	for deadline := time.Now().Add(time.Minute); !ask[bool](t, b, `!document.scripts.length || "ready" in document.body.dataset`); {
		if complaints := b.takeComplaints(t); complaints != nil || time.Now().After(deadline) {
			t.Fatal("the page is not ready:", complaints)
		}
		time.Sleep(10 * time.Millisecond)
	}
}

func (b *tab) do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

func ask[T any](t *testing.T, b *tab, script string, args ...any) T {
	t.Helper()
	if args != nil {
		script = fmt.Sprintf(script, args...)
	}
	answer, err := chromedp.Run(b.ctx, chromedp.Evaluate[T]("{"+script+"}"))
	if err != nil {
		t.Fatal(script, err)
	}
	return answer
}

// texts is the text of each element that a selector finds.
func (b *tab) texts(t *testing.T, selector string) []string {
	t.Helper()
	return ask[[]string](t, b, `[...document.querySelectorAll(%q)].map(e => e.textContent)`, selector)
}

func (b *tab) text(t *testing.T, selector string) string {
	t.Helper()
	return strings.Join(b.texts(t, selector), "\n")
}

// click uses the mouse, so an element that something covers is missed.
func (b *tab) click(t *testing.T, selector string) {
	t.Helper()
	at := ask[[2]float64](t, b, `const e = document.querySelector(%q); e.scrollIntoView({block: "nearest"});
		const r = e.getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2]`, selector)
	b.do(t, chromedp.MouseClickXY(at[0], at[1]))
}

// set gives a slider or a menu a value, which may be worked out from e, the element.
func (b *tab) set(t *testing.T, selector, value string) {
	t.Helper()
	ask[bool](t, b, `const e = document.querySelector(%q); e.dispatchEvent(new Event("focus")); e.value = %s;
		["input", "change"].every(name => e.dispatchEvent(new Event(name, {bubbles: true})))`, selector, value)
}

// photograph saves the page, light and dark, if SPWEMU_SCREENSHOTS names a folder.
func (b *tab) photograph(t *testing.T, name string) {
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

func TestTheBrowserHearsErrorsAndRequests(t *testing.T) {
	b := theTab(t)
	b.load(t, []byte(`<img src="absent.png"><script>console.error("x"); absent()</script>`))
	heard := strings.Join(b.takeComplaints(t), "\n")
	for _, want := range []string{"request for file://", "console.error", "absent is not defined"} {
		if !strings.Contains(heard, want) {
			t.Errorf("%q is not among\n%s", want, heard)
		}
	}
}
