package control

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"

	"github.com/spwemu/spwemu/internal/model"
	"github.com/spwemu/spwemu/internal/serve/live"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/internal/spw/units"
	"github.com/spwemu/spwemu/scenarios"
)

const mostBody = 64 << 10

// runHeader names the run that a request is meant for. The live page sends it, so
// that it can never act on another run that has taken over the port.
const runHeader = "Spwemu-Run"

func routes(s *live.Session, ends *endings) http.Handler {
	mux := http.NewServeMux()
	mux.Handle("GET /{$}", page(s))
	mux.Handle("GET /metrics", metrics(s))
	mux.Handle("GET /state", order(func(r *http.Request, _ []byte) (*live.State, error) { return s.State(r.Context()) }))
	mux.Handle("POST /pause", order(func(r *http.Request, _ []byte) (*live.State, error) { return s.Pause(r.Context()) }))
	mux.Handle("POST /resume", order(func(r *http.Request, _ []byte) (*live.State, error) { return s.Resume(r.Context()) }))
	mux.Handle("POST /step", order(func(r *http.Request, body []byte) (*live.State, error) {
		var step struct{ By string }
		if !decode(body, &step) || step.By == "" {
			return nil, errors.New(`a step takes a time: send it like {"by": "10us"}`)
		}
		span, err := units.ParseTime(step.By)
		if err != nil {
			return nil, fmt.Errorf("by: %w", err)
		}
		return s.Step(r.Context(), span)
	}))
	mux.Handle("POST /faults", order(func(r *http.Request, body []byte) (*live.State, error) {
		entry, err := scenarios.ParseFault(body)
		if err != nil {
			return nil, err
		}
		if r.Header.Get("Origin") != "" { // only a browser sends one, and the guard lets in only the page's
			return s.Inject(r.Context(), entry, live.ByPage)
		}
		return s.Inject(r.Context(), entry, live.ByAPI)
	}))
	mux.Handle("POST /mend", order(func(r *http.Request, body []byte) (*live.State, error) {
		var one struct{ Fault *spw.FaultIndex }
		if decode(body, &one) && one.Fault != nil {
			return s.MendFault(r.Context(), *one.Fault)
		}
		place, err := placeToMend(body)
		if err != nil {
			return nil, err
		}
		return s.Mend(r.Context(), place)
	}))
	mux.Handle("POST /stop", ends.route(s.Stop))
	mux.Handle("GET /outcome", ends.route(s.Outcome))
	return onlyFor(s.ID(), mux)
}

func onlyFor(run live.RunID, next http.Handler) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		if meant := live.RunID(r.Header.Get(runHeader)); meant != "" && meant != run {
			refuse(w, http.StatusConflict, errors.New("the Spwemu-Run header names another run than the one that is served here"))
			return
		}
		next.ServeHTTP(w, r)
	}
}

// placeToMend is a fault that would strike the link or the device in the body.
func placeToMend(body []byte) (scenarios.Fault, error) {
	var place struct{ Link, Device string }
	switch {
	case !decode(body, &place) || (place.Link == "") == (place.Device == ""):
		return scenarios.Fault{}, errors.New(`name one place to mend: send {"link": "a -- b"} or {"device": "a"}, or one fault, as {"fault": 0}`)
	case place.Link == "":
		return scenarios.Fault{Kind: model.Reset, Device: place.Device}, nil
	default:
		return scenarios.ParseFault(fmt.Appendf(nil, "{kind: disconnect, link: %q}", place.Link))
	}
}

func decode[T any](body []byte, to *T) bool {
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	return json.Valid(body) && decoder.Decode(to) == nil
}

// order is a route that answers with the state, or with an error.
type order func(r *http.Request, body []byte) (*live.State, error)

func (o order) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(http.MaxBytesReader(w, r.Body, mostBody))
	if err != nil {
		refuse(w, http.StatusRequestEntityTooLarge, errors.New("the body is cut short, or passes the limit of 64 KiB"))
		return
	}
	switch state, err := o(r, body); {
	case errors.Is(err, live.ErrStopped):
		refuse(w, http.StatusServiceUnavailable, err)
	case err != nil:
		refuse(w, http.StatusBadRequest, err)
	default:
		answer(w, http.StatusOK, state)
	}
}

func refuse(w http.ResponseWriter, status int, err error) {
	message := err.Error()
	if placed, ok := errors.AsType[*scenarios.Error](err); ok {
		message = placed.Message // a body is too short to need a line
	}
	answer(w, status, map[string]string{"error": message})
}

func answer[T any](w http.ResponseWriter, status int, value T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(value) // the caller has gone
}
