package control

import (
	"context"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"sync/atomic"
	"testing"

	cdpbrowser "github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/chromedp"

	"github.com/spwemu/spwemu/internal/dev/browser"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/serve/live"
	"github.com/spwemu/spwemu/scenarios"
)

// address is one port that several servers have in turn. It stays bound between
// them, so that nothing else can take it.
type address struct {
	*httptest.Server
	handler atomic.Pointer[http.Handler]
}

func newAddress(t *testing.T) *address {
	a := new(address)
	a.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { (*a.handler.Load()).ServeHTTP(w, r) }))
	t.Cleanup(func() { a.drop(); a.Close() })
	return a
}

func (a *address) give(h http.Handler) {
	a.handler.Store(&h)
	a.CloseClientConnections()
}

func (a *address) serve(t *testing.T, s *live.Session) api {
	a.give(newGuard(Config{}, routes(s, new(endings))))
	return api{t, a.URL, s}
}

func (a *address) drop() {
	a.give(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) }))
}

func (c console) takesOrders() bool {
	return browser.Ask[bool](c.t, c.Tab, `["pause", "step", "end", "strike"].some(id => byId(id).matches(":enabled"))`)
}

func TestThePageSaysWhenItIsNotLiveAndRecovers(t *testing.T) {
	port, session := newAddress(t), open(t, network)
	c := visit(t, port.serve(t, session), "")
	for why, lose := range map[string]func(){
		"does not answer": port.drop,
		"slow to answer":  func() { port.handler.Store(new(http.Handler(http.HandlerFunc(neverAnswer)))) },
	} {
		lose()
		c.await("#lost", why)
		c.Click(t, "#step")
		c.Click(t, `[data-device="0"]`)
		if c.Expect(t, "#phase", "not live"); c.takesOrders() || c.Text(t, "#lost") == "" {
			t.Errorf("while spwemu %s, the page takes orders or a click has hidden the warning", why)
		}
		port.serve(t, session)
		c.await("#phase", "paused")
		c.step("10us")
		if c.Expect(t, "#lost", ""); !c.takesOrders() {
			t.Error("the page takes no orders, though it is live again")
		}
	}
}

func neverAnswer(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() }

func TestAfterARestartThePageTurnsToTheNewRunAndNeverActsOnItBefore(t *testing.T) {
	port, second := newAddress(t), open(t, "redundant-ring")
	c := visit(t, port.serve(t, open(t, network)), "")
	c.step("1ms")

	// The new server hears an order before any poll, as when a click comes first.
	ordered, next := make(chan struct{}), newGuard(Config{}, routes(second, new(endings)))
	port.handler.Store(new(http.Handler(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Method == http.MethodPost {
			defer close(ordered)
		} else {
			select {
			case <-ordered:
			case <-r.Context().Done():
			}
		}
		next.ServeHTTP(w, r)
	}))))
	browser.Ask[bool](t, c.Tab, `byId("controls").dispatchEvent(new Event("submit", {cancelable: true}))`)
	c.await("#name", "redundant-ring")
	c.await("#restarted", "new run")
	c.Mentions(t, "#network", "camera")
	if s := c.order("GET /state", ""); s.Run != second.ID() || s.Emulated != 0 {
		t.Errorf("the old page has stepped the new run to %v ns", s.Emulated)
	}
}

func TestThePageEndsTheRunAndSavesARecordingThatReplays(t *testing.T) {
	port, folder := newAddress(t), t.TempDir()
	c := visit(t, port.serve(t, open(t, "redundant-ring")), "")
	c.Do(t, func(ctx context.Context, target *chromedp.Target) (chromedp.Void, error) {
		_, err := cdp.Call(ctx, target, cdpbrowser.SetDownloadBehavior, cdpbrowser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: folder})
		return chromedp.Void{}, err
	})
	c.order("POST /faults", "{kind: disconnect, link: r2 -- obc}")
	c.step("2ms")
	c.Press(t, "#end", " ")
	c.Press(t, "#really", " ")
	c.await("#summary", "The run has ended: FAIL")
	served := must(c.session.Outcome(t.Context())).Result

	// The process is gone by the time that its user saves, and may have been started again.
	port.serve(t, open(t, network))
	c.await("#successor", "new run")
	c.Expect(t, "#lost", "")
	c.IsLegible(t, "live-ended")
	c.Press(t, "#save", " ")
	var recording []byte
	for range c.patience("the download") {
		if recording, _ = os.ReadFile(filepath.Join(folder, "redundant-ring-recording.yaml")); len(recording) > 0 {
			break
		}
	}
	replayed := must(run.Run(t.Context(), must(must(scenarios.Parse("", recording)).Resolve()), run.Options{Pace: engine.MaxPace}))
	if c.Mentions(t, "#replay", served.Digest); replayed.Digest != served.Digest {
		t.Errorf("served to %s, replayed to %s", served.Digest, replayed.Digest)
	}
}

func TestARunThatIsStoppedElsewhereShowsItsVerdict(t *testing.T) {
	c := watch(t, network)
	c.step("1ms")
	var outcome live.Outcome
	if _, text := c.call("POST /stop", ""); json.Unmarshal([]byte(text), &outcome) != nil || outcome.Result.Verdict != "pass" || !outcome.RecordingWhole {
		t.Fatal(text)
	}
	c.await("#summary", "The run has ended: PASS, no violation")
	if c.Expect(t, "#phase, #lost", "ended", ""); c.takesOrders() {
		t.Error("the page takes orders after the end")
	}
}
