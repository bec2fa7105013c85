package spwemu_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

type hosts = map[string]spwemu.Host

func twoNodes() *spwemu.Scenario { return spwemu.New().Nodes("a", "b").Link("a", "b") }

func TestAnotherModuleRunsTheManualsTest(t *testing.T) {
	const path = "github.com/spwemu/spwemu"
	dir := t.TempDir()
	// It needs what this module needs, and so nothing has to be fetched.
	mod := bytes.Replace(must(os.ReadFile("go.mod")), []byte("module "+path), []byte("module example.com/flight"), 1)
	for name, data := range map[string][]byte{
		"go.mod":         fmt.Appendf(mod, "require %s v0.0.0\nreplace %[1]s => %q\n", path, must(os.Getwd())),
		"go.sum":         must(os.ReadFile("go.sum")),
		"flight_test.go": regexp.MustCompile("(?s)```go\n(.*?)```").FindSubmatch(must(os.ReadFile("docs/go-api.md")))[1],
	} {
		if err := os.WriteFile(filepath.Join(dir, name), data, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	cmd := exec.CommandContext(t.Context(), "go", "test", "-v")
	cmd.Dir, cmd.Env = dir, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	if out, err := cmd.CombinedOutput(); err != nil || !bytes.Contains(out, []byte("--- PASS: TestPing")) {
		t.Fatalf("%v\n%s", err, out)
	}
}

func TestAHostsPacketTakesTenBitsAByte(t *testing.T) {
	var arrivals []time.Duration
	send := func(n *spwemu.Node) {
		n.Send(spwemu.Packet{Data: make([]byte, 10)})
		n.Send(spwemu.Packet{Data: make([]byte, 1000), EEP: true})
	}
	must(twoNodes().Run(t.Context(), spwemu.Options{Hosts: hosts{
		"a": {Start: func(n *spwemu.Node) { n.After(100*time.Microsecond, func() { send(n) }) }},
		"b": {Packet: func(n *spwemu.Node, p spwemu.Packet) {
			if arrivals = append(arrivals, n.Now()); p.EEP != (len(p.Data) == 1000) {
				t.Errorf("%d bytes, EEP %v", len(p.Data), p.EEP)
			}
		}},
	}}))
	if want := (1000*10 + 4) * 10 * time.Nanosecond; len(arrivals) != 2 || arrivals[1]-arrivals[0] != want {
		t.Errorf("arrivals at %v, want two %v apart", arrivals, want)
	}
}

func TestOnlyTheHostAcknowledgesAndNotBeforeTheHandlerDelay(t *testing.T) {
	s := twoNodes().Add("interrupts: {id: 1, source: a, handler: b, at: [100us, 500us], timing: {handler_delay: 20us}}")
	var heard, sent []time.Duration
	r := must(s.Run(t.Context(), spwemu.Options{
		Hosts: hosts{"b": {Interrupt: func(n *spwemu.Node, id int) {
			if heard = append(heard, n.Now()); len(heard) == 2 {
				n.Acknowledge(id)
			}
		}}},
		Event: func(e spwemu.Event) {
			if e.Kind == "ack_sent" {
				sent = append(sent, e.At)
			}
		},
	}))
	if in := r.Interrupts[0]; r.Verdict != spwemu.Pass || in.TimedOut != 1 || in.Acknowledged != 1 || !slices.Equal(sent, []time.Duration{heard[1] + 20*time.Microsecond}) {
		t.Errorf("heard at %v, acknowledged at %v\n%s", heard, sent, r)
	}
}

func TestAHostAndItsNodesTrafficTakeTurns(t *testing.T) {
	s := twoNodes().Add("traffic: [{from: a, to: b, size: 50, every: asap, start: 0}, {from: b, to: a, size: 5, count: 3}]")
	var sizes []int
	r := must(s.Run(t.Context(), spwemu.Options{Hosts: hosts{
		"a": {Start: func(n *spwemu.Node) {
			for range 3 {
				n.Send(spwemu.Packet{Data: make([]byte, 7)})
			}
		}},
		"b": {Packet: func(_ *spwemu.Node, p spwemu.Packet) { sizes = append(sizes, len(p.Data)) }},
	}}))
	flow := sizes[0]
	if !slices.Equal(sizes[:7], []int{flow, 7, flow, 7, flow, 7, flow}) || r.Verdict != spwemu.Pass || r.Traffic[1].Received != 3 || r.Traffic[0].Received != int64(len(sizes)-3) {
		t.Errorf("b got %v\n%s", sizes[:7], r)
	}
}

func TestAResetEndsTheHostsPacketsAndTheNextOnesWork(t *testing.T) {
	for _, device := range []string{"a", "b"} {
		var got []string
		must(twoNodes().Add("faults: {kind: reset, at: 50us, device: "+device+"}").Run(t.Context(), spwemu.Options{Hosts: hosts{
			"a": {Start: func(n *spwemu.Node) {
				n.Send(spwemu.Packet{Data: make([]byte, 2000)})
				n.Send(spwemu.Packet{Data: make([]byte, 3)})
			}},
			"b": {Packet: func(_ *spwemu.Node, p spwemu.Packet) { got = append(got, fmt.Sprint(len(p.Data) == 3, p.EEP)) }},
		}}))
		if !slices.Equal(got, []string{"false true", "true false"}) {
			t.Errorf("with a reset of %s: %q", device, got)
		}
	}
}

func TestMistakesAreErrors(t *testing.T) {
	start := func(do func(*spwemu.Node)) hosts { return hosts{"a": {Start: do}} }
	for want, c := range map[string]struct {
		s     *spwemu.Scenario
		hosts hosts
	}{
		"the network has no device":      {new(spwemu.Scenario), nil},
		`unknown key "falts"`:            {twoNodes().Add("falts: []").Add("seed: 2"), nil},
		`no device is named "c"`:         {twoNodes().Link("b", "c"), nil},
		`host "c": the scenario has no`:  {twoNodes(), hosts{"c": {}}},
		`host "a": Raise(3)`:             {twoNodes(), start(func(n *spwemu.Node) { n.Raise(3) })},
		`host "a": Acknowledge(-1)`:      {twoNodes(), start(func(n *spwemu.Node) { n.Acknowledge(-1) })},
		`host "a": SendTimeCode(64)`:     {twoNodes(), start(func(n *spwemu.Node) { n.SendTimeCode(64) })},
		"the host's own panic":           {twoNodes(), start(func(*spwemu.Node) { panic("the host's own panic") })},
		"inputs already play that node:": {twoNodes().Add("{network: {node_defaults: {attach: 0}}, inputs: {at: 0, node: a, end: eop}}"), start(nil)},
	} {
		if _, err := c.s.Run(t.Context(), spwemu.Options{Hosts: c.hosts}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	endless := twoNodes().Add("{duration: 30d, time_codes: {master: b, every: 1ms}}")
	if _, err := endless.Run(ctx, spwemu.Options{Hosts: hosts{"a": {TimeCode: func(*spwemu.Node, int) { cancel() }}}}); !errors.Is(err, context.Canceled) {
		t.Errorf("a run that was cancelled gives %v", err)
	}
}

// Four packets of 125 bytes in 4 ms are 1 Mbit/s.
func TestRequirementsHaveTheirMargins(t *testing.T) {
	r := must(twoNodes().Add(`duration: 5ms
traffic:
  - {name: f, from: a, to: b, size: 125, start: 1ms, every: 1ms}
  - {name: idle, from: b, to: a, size: 1, at: 9ms}
expect: {traffic: [{flow: f, max_lost: 2, min_throughput: 1.5Mbit/s}, {flow: idle, max_latency: 1us}]}`).Run(t.Context(), spwemu.Options{}))
	want := []spwemu.Requirement{
		{On: "f (a -> b)", Bound: "max_lost", Verdict: spwemu.Pass, Limit: 2, Margin: 2},
		{On: "f (a -> b)", Bound: "min_throughput", Verdict: spwemu.Fail, Limit: 1.5e6, Measured: 1e6, Margin: -0.5e6},
		{On: "idle (b -> a)", Bound: "max_latency", Verdict: spwemu.Inconclusive, Limit: 1000},
	}
	if !slices.Equal(r.Requirements, want) || r.Verdict != spwemu.Fail || len(r.Violations) != 1 || r.Violations[0].Rule != "late" {
		t.Errorf("the requirements are %+v\n%s", r.Requirements, r)
	}
	if f := r.Traffic[0]; f.Name != "f" || f.Due != 4 || f.DeliveredBPS != 1e6 || f.MaxEndToEnd != f.MaxLatency {
		t.Errorf("the flow is %+v", f)
	}
}
