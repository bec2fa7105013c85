package control

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/spwemu/spwemu/internal/dev/nettest"
)

func TestThePageCutsAndMendsALink(t *testing.T) {
	path, err := exec.LookPath("chromium")
	if err != nil {
		nettest.Missing(t, "chromium")
	}
	a := start(t, "s3cret")
	ctx, timeUp := context.WithTimeout(t.Context(), 3*time.Minute)
	defer timeUp()
	ctx, stop := chromedp.NewExecAllocator(ctx, append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))...)
	defer stop()
	ctx, leave := chromedp.NewContext(ctx)
	defer leave()

	do := func(step chromedp.Action[chromedp.Void]) {
		t.Helper()
		if err := chromedp.Do(ctx, step); err != nil {
			t.Fatal(err)
		}
	}
	await := func(selector, text string) {
		t.Helper()
		script := fmt.Sprintf("document.querySelector(%q)?.textContent ?? ''", selector)
		for got := ""; got != text; time.Sleep(10 * time.Millisecond) {
			now, err := chromedp.Run(ctx, chromedp.Evaluate[string](script))
			if err != nil {
				t.Fatalf("%s shows %q, not %q: %v", selector, got, text, err)
			}
			got = now
		}
	}
	click := func(selector string) {
		t.Helper()
		at := must(chromedp.Run(ctx, chromedp.Evaluate[[2]float64](fmt.Sprintf(
			"{const r = document.querySelector(%q).getBoundingClientRect(); [r.x + r.width / 2, r.y + r.height / 2]}", selector))))
		do(chromedp.MouseClickXY(at[0], at[1]))
	}
	const middleLink = "#links tr:nth-child(3) "

	do(chromedp.EmulateViewport(1300, 800))
	do(chromedp.Navigate(a.url + "/?token=s3cret"))
	await("#name", "<b>bench</b>")
	await("#traffic td", "</script>cam -> obc")
	for _, clock := range []string{"0.000010", "0.000020", "0.000030"} {
		click("#step")
		await("#clock", clock+" s, paused")
	}
	await(middleLink+"td:nth-child(2)", "Run")

	click(`[data-link="1"]`)
	await(middleLink+"button", "Mend")
	click("#pause")
	await(middleLink+"td:nth-child(3)", "1")
	if state := must(a.session.State(t.Context())); !state.Links[1].Cut || state.Paused {
		t.Errorf("the page has not cut the link and resumed: %+v", state)
	}
	click(middleLink + "button")
	await(middleLink+"td:nth-child(2)", "Run")
}
