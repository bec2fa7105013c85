package report

import (
	"bytes"
	"io"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/plan/analysis"
)

func (b *tab) openPage(t *testing.T, write func(io.Writer) error) {
	t.Helper()
	var page bytes.Buffer
	if err := write(&page); err != nil {
		t.Fatal(err)
	}
	b.open(t, page.Bytes())
}

func TestAnAnalysisMarksWeakPoints(t *testing.T) {
	sc := nettest.Load(t, fourDevices+"timing: {handler_delay: 1ns}\n", "5us")
	found := analysis.Analyze(sc)
	b := theTab(t)
	b.openPage(t, func(w io.Writer) error { return Analysis(w, sc, found, Source{}) })
	b.Expect(t, "#verdict", "warnings")
	b.Mentions(t, "#margins .bad", "unsafe")
	b.Mentions(t, "#findings", awkwardNames...)
	for i, f := range found.Findings {
		if f.Check == analysis.SinglePoint && len(f.Links) == 1 && f.Links[0] == sc.LinkName(1) {
			b.Click(t, "#findings button:nth-child("+grouped(int64(i+1))+")")
		}
	}
	b.Expect(t, `.link.note`, "")
	b.Expect(t, `.link.note[data-link="1"]`, "")
}
