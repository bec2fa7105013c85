package control

import (
	"context"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/spwemu/spwemu/internal/serve/live"
)

// endings counts the requests that wait for a run's outcome. The process ends
// with its run, so the server stays until they have their answers.
type endings struct{ open atomic.Int32 }

func (e *endings) route(outcome func(context.Context) (*live.Outcome, error)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		e.open.Add(1)
		defer e.open.Add(-1)
		if o, err := outcome(r.Context()); err != nil {
			refuse(w, http.StatusInternalServerError, err)
		} else {
			answer(w, http.StatusOK, o)
		}
	}
}

// await gives up on a caller that does not read.
func (e *endings) await() {
	const patience = 10 * time.Second
	for began := time.Now(); e.open.Load() > 0 && time.Since(began) < patience; {
		time.Sleep(time.Millisecond)
	}
}
