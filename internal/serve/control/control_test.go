package control

import (
	"context"
	"encoding/json"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/rs/zerolog"
	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/internal/dev/browser"
	"github.com/spwemu/spwemu/internal/serve/live"
	"github.com/spwemu/spwemu/scenarios"
)

// closingBrowser ends the browser before goroutines are counted.
type closingBrowser struct{ *testing.M }

func (m closingBrowser) Run() int {
	defer browser.Close()
	return m.M.Run()
}

func TestMain(m *testing.M) { goleak.VerifyTestMain(closingBrowser{m}) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

const network = `
name: <b>bench</b>
network:
  routers: [r1, r2]
  nodes: [{name: obc, attach: 0}, "</script>cam"]
  links: [obc -- r1, r1 -- r2, "r2 -- </script>cam"]
interrupts: {id: 3, source: "</script>cam", handler: obc, at: 200us}
traffic: [{from: "</script>cam", to: obc, size: 8, at: 300us}, {from: "</script>cam", to: obc, size: 9, at: 400us}]
`

type api struct {
	t       testing.TB
	url     string
	session *live.Session
}

// start serves a paused network until the test ends.
func start(t testing.TB, token string) api { return serve(t, network, token) }

func serve(t testing.TB, scenario, token string) api {
	session := open(t, scenario)
	server := must(Start(session, Config{Address: "127.0.0.1:0", Token: token, Log: zerolog.Nop()}))
	t.Cleanup(func() {
		must(session.Outcome(context.WithoutCancel(t.Context())))
		server.Close()
	})
	return api{t, server.URL(), session}
}

// open takes a scenario's text, or a built-in's name.
func open(t testing.TB, scenario string) *live.Session {
	text, err := scenarios.Builtin(scenario)
	if err != nil {
		text = []byte(scenario)
	}
	session := must(live.Open(must(scenarios.Parse("", text)), live.Options{Paused: true, Log: zerolog.Nop()}))
	done := make(chan struct{})
	go func() {
		defer close(done)
		must(session.Run(t.Context()))
	}()
	t.Cleanup(func() {
		<-done
		session.Close()
	})
	return session
}

// call takes "METHOD /path", and headers as names and values in turn.
func (a api) call(route, body string, headers ...string) (int, string) {
	method, path, _ := strings.Cut(route, " ")
	r := must(http.NewRequestWithContext(a.t.Context(), method, a.url+path, strings.NewReader(body)))
	for i := 0; i < len(headers); i += 2 {
		r.Header.Add(headers[i], headers[i+1])
	}
	r.Close, r.Host = true, r.Header.Get("Host")
	response := must(http.DefaultClient.Do(r))
	defer func() { _ = response.Body.Close() }()
	return response.StatusCode, string(must(io.ReadAll(response.Body)))
}

func (a api) order(route, body string) (state live.State) {
	a.t.Helper()
	status, text := a.call(route, body)
	if status != http.StatusOK || json.Unmarshal([]byte(text), &state) != nil {
		a.t.Fatalf("%s: %d %s", route, status, text)
	}
	return state
}

func TestOrders(t *testing.T) {
	a := start(t, "")
	if s := a.order("POST /step", `{"by": "10us"}`); s.Emulated != 10_000 || !s.Paused || s.Links[1].State != "ErrorWait" {
		t.Fatalf("10us after the start: %+v", s)
	}
	if s := a.order("POST /step", `{"by": "490us"}`); s.Emulated != 500_000 || s.Links[1].State != "Run" || s.Interrupts[0].Delivered != 1 || len(s.Devices[0].ISR) != 1 {
		t.Fatalf("after 500us: %+v", s)
	}
	if s := a.order("POST /faults", "{kind: disconnect, link: r1 -- r2}"); !s.Links[1].Cut || s.Faults[0].Fired != 1 {
		t.Fatalf("once cut: %+v", s)
	}
	a.order("POST /faults", `{"kind": "stall", "device": "obc"}`)
	if s := a.order("POST /step", `{"by": "1ms"}`); s.Links[1].State == "Run" || s.Links[1].Errors.Disconnect != 2 {
		t.Fatalf("1ms after the cut: %+v", s.Links)
	}
	_, metrics := a.call("GET /metrics", "")
	for _, line := range []string{
		`spwemu_link_up{link="r1 -- r2"} 0`, `spwemu_link_up{link="obc -- r1"} 1`, `spwemu_paused 1`,
		`spwemu_link_errors_total{error="disconnect",link="r1 -- r2"} 2`, `spwemu_faults_fired_total{kind="stall"} 1`,
		`spwemu_client_packets_total{node="obc",what="dropped"} 2`, `spwemu_emulated_seconds_total 0.001500002`,
		`spwemu_traffic_packets_total{flow="1",from="</script>cam",to="obc",what="received"} 1`,
	} {
		if !strings.Contains(metrics, "\n"+line+"\n") {
			t.Errorf("no %s in\n%s", line, metrics)
		}
	}
	if s := a.order("POST /mend", `{"link": "r2 -- r1"}`); s.Links[1].Cut || !s.Faults[1].Mendable {
		t.Fatalf("once mended: %+v", s)
	}
	a.order("POST /mend", `{"device": "obc"}`)
	if s := a.order("POST /step", `{"by": "100us"}`); s.Links[1].State != "Run" || s.Faults[1].Mendable {
		t.Fatalf("100us later: %+v", s)
	}
	for from := a.order("POST /resume", "").Emulated; a.order("GET /state", "").Emulated < from+1e6; {
		continue
	}
	if s := a.order("POST /pause", ""); !s.Paused || a.order("GET /state", "").Emulated != s.Emulated {
		t.Error("the clock runs on after a pause")
	}
}

func TestBadOrdersSayWhatToSend(t *testing.T) {
	a := start(t, "")
	for _, c := range [][3]string{
		{"POST /step", ``, `send it like`},
		{"POST /step", `{"by": "10"}`, `unit`},
		{"POST /step", `{"by": "-1us"}`, `by: `},
		{"POST /step", `{"by": "31d"}`, `limit of 30 days`},
		{"POST /step", `{"by": "721h"}`, `limit of 30 days`},
		{"POST /step", `{"by": "200d"}`, `30 days`},
		{"POST /step", `{"by": "1us"} {"by": "2us"}`, `send it like`},
		{"POST /faults", `{kind: stall, device: obc, for: 31d}`, `past the limit`},
		{"POST /faults", ``, `the fault is empty`},
		{"POST /faults", `{kind: disconect, link: r1 -- r2}`, `did you mean \"disconnect\"`},
		{"POST /faults", `{kind: disconnect, link: r1 -- r3}`, `no device is named \"r3\"`},
		{"POST /faults", `{kind: stall, device: r1}`, `only a node can stall`},
		{"POST /faults", `{kind: reset, device: r1, at: 1ms}`, `strikes at once`},
		{"POST /faults", strings.Repeat(" ", mostBody+1), `limit of 64 KiB`},
		{"POST /mend", `{}`, `name one place`},
		{"POST /mend", `{"link": "r1 -- r2"}`, `has no fault to mend`},
		{"POST /mend", `{"fault": 0}`, `there is no fault 0`},
		{"POST /mend", `{"fault": -1}`, `there is no fault -1`},
		{"POST /mend", `{"fault": 0, "device": "r1"}`, `name one place`},
		{"GET /stop", ``, `Method Not Allowed`},
		{"GET /pause", ``, `Method Not Allowed`},
	} {
		if status, text := a.call(c[0], c[1]); status/100 != 4 || !strings.Contains(text, c[2]) {
			t.Errorf("%s %.50s: %d %s", c[0], c[1], status, text)
		}
	}
	if s := a.order("GET /state", ""); s.Emulated != 0 || len(s.Faults) != 0 {
		t.Errorf("a bad order changed the network: %+v", s)
	}
}

func TestAnOrderForAnotherRunIsRefused(t *testing.T) {
	a := start(t, "")
	for _, route := range []string{"GET /state", "POST /resume", "POST /stop", "GET /outcome"} {
		if status, _ := a.call(route, "", runHeader, string(open(t, network).ID())); status != http.StatusConflict {
			t.Errorf("%s: %d", route, status)
		}
	}
	if status, text := a.call("GET /state", "", runHeader, string(a.order("GET /state", "").Run)); status != http.StatusOK || !strings.Contains(text, `"paused":true`) {
		t.Errorf("for its own run: %d %s", status, text)
	}
}

func TestAForeignOriginOrHostIsRefused(t *testing.T) {
	a := start(t, "")
	for _, headers := range [][]string{
		{"Origin", "http://other.example"}, {"Origin", "null"}, {"Origin", "http://127.0.0.1:1"}, {"Origin", a.url + ".example"},
		{"Origin", a.url, "Origin", "http://other.example"},
		{"Host", "other.example"}, {"Host", "localhost.example"}, {"Host", "192.0.2.1"},
		{"Host", "other.example", "Origin", "http://other.example"},
	} {
		for _, route := range []string{"GET /", "GET /state", "GET /metrics", "POST /resume", "POST /stop", "GET /outcome"} {
			if status, _ := a.call(route, "", headers...); status != http.StatusForbidden {
				t.Errorf("%s with %q: %d", route, headers, status)
			}
		}
	}
	for _, headers := range [][]string{{"Origin", a.url}, {"Host", "LocalHost:8080", "Origin", "http://localhost:8080"}, {"Host", "[::1]:80"}} {
		if status, text := a.call("GET /state", "", headers...); status != http.StatusOK || !strings.Contains(text, `"paused":true`) {
			t.Errorf("with %q: %d %s", headers, status, text)
		}
	}
}

func TestTheTokenIsAskedOfEveryRoute(t *testing.T) {
	a := start(t, "s3cret")
	for _, route := range []string{"GET /", "GET /state", "GET /metrics", "POST /pause", "GET /state?token=s3cret", "GET /?token=s3cre"} {
		for header, want := range map[string]int{"": 401, "Bearer wrong": 401, "Basic s3cret": 401, "Bearer s3cret": 200} {
			if status, _ := a.call(route, "", "Authorization", header); status != want {
				t.Errorf("%s with %q: %d", route, header, status)
			}
		}
	}
	for _, route := range []string{"POST /stop", "GET /outcome"} {
		if status, _ := a.call(route, ""); status != http.StatusUnauthorized {
			t.Errorf("%s without the token: %d", route, status)
		}
	}
	if status, _ := a.call("GET /?token=s3cret", ""); status != http.StatusOK {
		t.Errorf("the page, with its token: %d", status)
	}
}

// Each of these is refused before anything is bound.
func TestListeningBeyondLoopbackTakesTheFlagAndAToken(t *testing.T) {
	for _, address := range []string{":0", "0.0.0.0:0", "[::]:0"} {
		for _, c := range []Config{{Address: address}, {Address: address, AllowRemote: true}, {Address: address, Token: "t"}} {
			if _, err := Start(nil, c); err == nil || !strings.Contains(err.Error(), "--allow-remote and a token") {
				t.Errorf("%+v: %v", c, err)
			}
		}
	}
}

func TestARemoteCallerMayUseTheAddressThatItReached(t *testing.T) {
	g := newGuard(Config{Address: ":0", AllowRemote: true, Token: "t"}, nil)
	reached := context.WithValue(t.Context(), http.LocalAddrContextKey, &net.TCPAddr{IP: net.ParseIP("192.0.2.7")})
	for host, want := range map[string]bool{"192.0.2.7:8080": true, "192.0.2.8:8080": false, "other.example": false} {
		r := httptest.NewRequestWithContext(reached, http.MethodGet, "/", nil)
		if r.Host = host; g.isOwn(r) != want {
			t.Errorf("%s: want %v", host, want)
		}
	}
}
