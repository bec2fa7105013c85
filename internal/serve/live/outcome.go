package live

import (
	"context"
	"errors"
	"math"

	"github.com/spwemu/spwemu/internal/judge/result"
	"github.com/spwemu/spwemu/internal/spw"
)

// Outcome is how a served run ended.
type Outcome struct {
	Result *result.Result `json:"result"`
	// Summary is the reason for the verdict.
	Summary string `json:"summary"`
	State   *State `json:"state"`
	// Recording is the scenario that replays the run, or empty if that is too
	// large. Unless it is whole, it replays only the first part.
	Recording      string `json:"recording"`
	RecordingWhole bool   `json:"recording_whole"`
}

// Stop ends the run, as the end of Run's context does, and waits for its outcome.
func (s *Session) Stop(ctx context.Context) (*Outcome, error) {
	if _, err := s.do(ctx, func() error { s.stopping = true; return nil }); err != nil && !errors.Is(err, ErrStopped) {
		return nil, err
	}
	return s.Outcome(ctx)
}

// Outcome waits until the run has stopped and settled. It fails as Run does.
func (s *Session) Outcome(ctx context.Context) (*Outcome, error) {
	select {
	case <-s.judged:
		return s.outcome()
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// conclude readies what Outcome gives. The recording is written out only if somebody asks.
func (s *Session) conclude(r *result.Result, err error) {
	defer close(s.judged)
	if err != nil {
		s.outcome = func() (*Outcome, error) { return nil, err }
		return
	}
	end := spw.Time(math.Round(r.Emulated * float64(spw.Nanosecond)))
	state := s.stateOf(r, end, s.network.Report(end))
	s.outcome = func() (*Outcome, error) {
		return &Outcome{Result: r, Summary: r.Gist(), State: state, Recording: string(s.recording.text()), RecordingWhole: s.recording.open()}, nil
	}
}
