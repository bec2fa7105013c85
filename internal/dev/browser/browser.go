// Package browser drives one headless Chromium for the tests of pages. It imports
// chromedp and nettest.
//
// It is the emulator's inside and not for import.
package browser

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

	cdplog "github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/spwemu/spwemu/internal/dev/nettest"
)

// Tab is a page in headless Chromium.
type Tab struct {
	ctx context.Context

	mutex      sync.Mutex
	url        string   // what requests may start with
	complaints []string // what the console showed, and what was fetched
}

// The tests take turns with one tab, since a browser is slow to start.
var (
	shared      *Tab
	closeShared = func() {}
)

// Close ends the browser, if a test started it. It is for TestMain.
func Close() { closeShared() }

// Shared is the tab of this package's tests.
func Shared(t *testing.T) *Tab {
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
	b := &Tab{ctx: ctx}
	if err := chromedp.Listen(ctx, b.hear); err != nil {
		t.Fatal(err)
	}
	b.Resize(t, Wide)
	shared = b
	return b
}

func (b *Tab) hear(event any) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	switch e := event.(type) {
	case *network.EventRequestWillBeSent:
		if !strings.HasPrefix(e.Request.URL, b.url) && !strings.HasPrefix(e.Request.URL, "data:") {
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

// TakeComplaints is what the console showed, and what was fetched, since the last call.
func (b *Tab) TakeComplaints(t *testing.T) (all []string) {
	t.Helper()
	Ask[bool](t, b, "true") // whatever came before its answer has been heard
	b.mutex.Lock()
	defer b.mutex.Unlock()
	all, b.complaints = b.complaints, nil
	return all
}

// Load opens a page from a file.
func (b *Tab) Load(t *testing.T, page []byte) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "report.html")
	if err := os.WriteFile(path, page, 0o600); err != nil {
		t.Fatal(err)
	}
	b.Visit(t, "file://"+path)
}

// Visit opens an address. A request for anything that is not under it is a complaint.
func (b *Tab) Visit(t *testing.T, url string) {
	t.Helper()
	b.mutex.Lock()
	b.url, _, _ = strings.Cut(url, "?")
	b.mutex.Unlock()
	b.Do(t, chromedp.Navigate(url))
}

// Do takes steps in the tab.
func (b *Tab) Do(t *testing.T, steps ...chromedp.Action[chromedp.Void]) {
	t.Helper()
	if err := chromedp.Do(b.ctx, steps...); err != nil {
		t.Fatal(err)
	}
}

// Ask is the value of a script, which is a format if there are arguments.
func Ask[T any](t *testing.T, b *Tab, script string, args ...any) T {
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
