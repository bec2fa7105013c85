package live

import (
	"strings"
	"testing"

	"github.com/spwemu/spwemu/actors"
	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/serve/ssdtp"
	"github.com/spwemu/spwemu/internal/spw"
)

// lockStep never waits for the bridge before a step, not even to be accepted.
func lockStep(t *testing.T, engine actors.Kind, rounds int) *served {
	s := serve(t, Options{Engine: engine, Paused: true}, pair, "100Mbit/s")
	a, b := s.dial(0), s.dial(1)
	for round := range rounds {
		if round%25 == 24 {
			_ = a.Close()
			a = s.dial(0)
		}
		size, span := 1+round%50, 200*spw.Microsecond
		if round == 7 {
			size, span = 100_000, 11*spw.Millisecond
		}
		data := packetTo(33, size)
		a.send(ssdtp.EOP, readCommand(34, 32, 4)...)
		a.send(ssdtp.SendNow, byte(round+1)%64, 0)
		a.send(ssdtp.EOP, data...)
		if n := s.step(span).Nodes; n[0].PacketsReceived != int64(round+1) || n[1].PacketsReceived != int64(round+1) {
			t.Fatalf("after round %d: %+v", round, n)
		}
		if reply, _ := a.packet(); len(reply) != 17 {
			t.Fatalf("round %d: the reply is %x", round, reply)
		}
		b.expect(ssdtp.EOP, data...)
	}
	return s
}

func TestAScriptInLockStepRepeatsExactly(t *testing.T) {
	rounds, tries := 100, 4
	if nettest.Thorough() {
		rounds, tries = 1000, 10
	}
	first := lockStep(t, actors.Actors, rounds)
	first.mustPassAndReplay()
	for try := 1; try < tries; try++ {
		s := lockStep(t, []actors.Kind{actors.Actors, actors.Inline}[try%2], rounds)
		if got, want := s.stop().Digest, first.stop().Digest; got != want || string(s.recorded) != string(first.recorded) {
			t.Fatalf("try %d has digest %s against %s, or another recording", try, got, want)
		}
	}
}

func TestAPacketThatComesSlowlyIsOneFrame(t *testing.T) {
	s := serve(t, Options{Paused: true}, direct, "100Mbit/s")
	a, b := s.dial(0), s.dial(1)
	data := packetTo(33, 40_000)
	a.send(ssdtp.Part, data[:39_980]...)
	s.step(spw.Second)
	a.send(ssdtp.SendNow, 1, 0)
	s.step(spw.Second)
	b.expect(ssdtp.Arrived, 1, 0)
	a.send(ssdtp.EOP, data[39_980:]...)
	s.step(spw.Second)
	if flag, body := b.frame(); flag != ssdtp.EOP || string(body) != string(data) {
		t.Errorf("got flag %#x and %d bytes", flag, len(body))
	}
}

func TestStepsTogetherCannotPassTheLimitOfARun(t *testing.T) {
	s := serve(t, Options{Paused: true}, direct, "100Mbit/s")
	s.step(29 * spw.Day)
	if _, err := s.Step(t.Context(), 2*spw.Day); err == nil || !strings.Contains(err.Error(), "limit of 30 days") {
		t.Errorf("the step gave %v", err)
	}
}
