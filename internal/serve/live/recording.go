package live

import (
	"errors"
	"slices"

	"github.com/rs/zerolog"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
	"github.com/spwemu/spwemu/scenarios"
)

// recording is the served scenario, plus what came from outside. Once it is as
// large as a scenario may be, it ends there, and replays the run up to that
// time. A nil recording records nothing.
type recording struct {
	doc  *scenarios.Document
	log  zerolog.Logger
	room int // bytes
	full bool
}

// The most that the file grows by its duration and its lists' keys, and by one mend.
const (
	spareBytes = 128
	mendBytes  = 32
)

func newRecording(doc *scenarios.Document, log zerolog.Logger) (*recording, error) {
	r := &recording{doc: doc.Clone(), log: log, room: scenarios.MaxFile - spareBytes - len(doc.Marshal())}
	if r.room < 0 {
		return nil, errors.New("--record: written out, the scenario alone passes the limit of 16 MiB: shorten it")
	}
	return r, nil
}

// fits takes room for something, or else ends the recording at a time before it.
func (r *recording) fits(size int, end spw.Time) bool {
	if r.room -= size; r.room < 0 {
		r.endAt(end)
		r.full = true
		r.log.Warn().Stringer("at", end).Msg("the recording has reached a scenario's limit of 16 MiB, and ends here; serving goes on")
	}
	return !r.full
}

// text is the scenario's file.
func (r *recording) text() []byte {
	if r == nil {
		return nil
	}
	return r.doc.Marshal()
}

func (r *recording) open() bool { return r != nil && !r.full }

// addInput adds one of the inputs that are stamped from a time on.
func (r *recording) addInput(node string, in config.Input, from spw.Time) {
	if !r.open() {
		return
	}
	if entry := scenarios.InputEntry(node, in); r.fits(entry.Size(), from) {
		r.doc.Inputs = append(r.doc.Inputs, entry)
	}
}

func (r *recording) addFault(entry scenarios.Fault) {
	if r.open() && r.fits(entry.Size(), *entry.At) {
		r.doc.Faults = append(r.doc.Faults, entry)
	}
}

func (r *recording) mend(index int, at, lasted spw.Time) {
	if r.open() && r.fits(mendBytes, at) {
		r.doc.Faults[index].For = lasted
	}
}

func (r *recording) endAt(t spw.Time) {
	if r.open() {
		r.doc.Duration = &t
		r.doc.Inputs = slices.DeleteFunc(r.doc.Inputs, func(in scenarios.Input) bool { return in.At >= t })
	}
}
