package live

import (
	"context"
	"encoding/binary"
	"fmt"
	"io"
	"net"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rs/zerolog"
	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/engine"
	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// patience is how long a test waits for what must come.
const patience = 90 * time.Second

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// served is a session that runs, and records, until stop or the test's end.
type served struct {
	*Session
	t        testing.TB
	stop     func() *result.Result
	recorded []byte

	mu  sync.Mutex
	log strings.Builder
}

func (s *served) Write(p []byte) (int, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.log.Write(p)
}

func serve(t testing.TB, o Options, format string, args ...any) *served {
	t.Helper()
	s := &served{t: t}
	o.Log, o.Record = zerolog.New(s), func(text []byte) { s.recorded = text }
	s.Session = must(Open(must(scenarios.Parse("test.yaml", fmt.Appendf(nil, format, args...))), o))
	ctx, cancel := context.WithCancel(context.WithoutCancel(t.Context()))
	done := make(chan *result.Result)
	go func() { done <- must(s.Run(ctx)) }()
	s.stop = sync.OnceValue(func() *result.Result {
		cancel()
		defer s.Close()
		return <-done
	})
	t.Cleanup(func() { s.stop() })
	return s
}

func (s *served) await(what string, holds func() bool) {
	s.t.Helper()
	for began := time.Now(); !holds(); time.Sleep(2 * time.Millisecond) {
		if time.Since(began) > patience {
			s.t.Fatalf("still waiting for %s", what)
		}
	}
}

func (s *served) awaitLog(text string) {
	s.t.Helper()
	s.await("the log to say "+text, func() bool {
		s.mu.Lock()
		defer s.mu.Unlock()
		return strings.Contains(s.log.String(), text)
	})
}

func (s *served) look() *State { return must(s.State(s.t.Context())) }

func (s *served) step(span spw.Time) *State { return must(s.Step(s.t.Context(), span)) }

func fault(format string, args ...any) scenarios.Fault {
	return must(scenarios.ParseFault(fmt.Appendf(nil, format, args...)))
}

func replay(t testing.TB, recording []byte, kind actors.Kind) *result.Result {
	sc := must(must(scenarios.Parse("recording.yaml", recording)).Resolve())
	return must(run.Run(t.Context(), sc, run.Options{Engine: kind, Pace: engine.MaxPace}))
}

// mustReplay stops the session, and holds its recording to its digest.
func (s *served) mustReplay() *result.Result {
	s.t.Helper()
	live := s.stop()
	if again := replay(s.t, s.recorded, actors.Inline); again.Digest != live.Digest || again.Verdict != live.Verdict {
		s.t.Fatalf("served: %s %s, replayed: %s %s\n%.6000s", live.Verdict, live.Digest, again.Verdict, again.Digest, s.recorded)
	}
	return live
}

func (s *served) mustPassAndReplay() {
	s.t.Helper()
	if r := s.mustReplay(); r.Verdict != result.Pass {
		r.Print(s.t.Output())
		s.t.Fatal("the run did not pass")
	}
}

type client struct {
	*net.TCPConn
	t testing.TB
}

// dial connects to the i-th attached node, which may refuse.
func (s *served) dial(i int) client {
	conn := must(net.Dial("tcp", s.Listeners()[i].Address))
	s.t.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(patience))
	return client{conn.(*net.TCPConn), s.t}
}

// join also waits until the client plays the node.
func (s *served) join(i int) client {
	c := s.dial(i)
	s.awaitLog(c.LocalAddr().String() + `","message":"a client has connected`)
	return c
}

func (c client) send(flag ssdtp.Flag, body ...byte) { must(c.Write(ssdtp.Append(nil, flag, body))) }

func (c client) frame() (ssdtp.Flag, []byte) {
	c.t.Helper()
	var header [12]byte
	if _, err := io.ReadFull(c, header[:]); err != nil {
		c.t.Fatal(err)
	}
	body := make([]byte, binary.BigEndian.Uint64(header[4:]))
	must(io.ReadFull(c, body))
	return ssdtp.Flag(header[0]), body
}

// packet joins the parts of the next packet, and passes over codes.
func (c client) packet() (data []byte, end ssdtp.Flag) {
	c.t.Helper()
	for {
		flag, body := c.frame()
		if flag != ssdtp.Arrived {
			data = append(data, body...)
		}
		if flag < ssdtp.Part {
			return data, flag
		}
	}
}

func (c client) expect(flag ssdtp.Flag, want ...byte) {
	c.t.Helper()
	read := c.packet
	if flag == ssdtp.Arrived {
		read = func() ([]byte, ssdtp.Flag) { flag, body := c.frame(); return body, flag }
	}
	if got, end := read(); end != flag || string(got) != string(want) {
		c.t.Fatalf("got flag %#x and %.40x (%d bytes), want %#x and %.40x (%d bytes)", end, got, len(got), flag, want, len(want))
	}
}

func (c client) expectHangUp() {
	c.t.Helper()
	if n, err := c.Read(make([]byte, 1)); n > 0 || err == nil || strings.Contains(err.Error(), "timeout") {
		c.t.Fatalf("the bridge did not hang up: %d bytes, %v", n, err)
	}
}
