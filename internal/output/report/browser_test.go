package report

import (
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/dev/browser"
)

// tab is the browser, with what is done to a report.
type tab struct{ *browser.Tab }

func TestMain(m *testing.M) {
	m.Run()
	browser.Close()
}

func theTab(t *testing.T) *tab {
	t.Helper()
	return &tab{browser.Shared(t)}
}

// open shows a report. The test fails if the page then complains or fetches anything.
func (b *tab) open(t *testing.T, page []byte) {
	t.Helper()
	t.Cleanup(func() {
		for _, complaint := range b.TakeComplaints(t) {
			t.Error(complaint)
		}
	})
	b.Load(t, page)
	for deadline := time.Now().Add(time.Minute); !browser.Ask[bool](t, b.Tab, `!document.getElementById("data") || "ready" in document.body.dataset`); {
		if complaints := b.TakeComplaints(t); complaints != nil || time.Now().After(deadline) {
			t.Fatal("the page is not ready:", complaints)
		}
		time.Sleep(10 * time.Millisecond)
	}
}
