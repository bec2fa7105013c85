// Package isr is the Interrupt Source Register that routers and nodes share:
// bits changed atomically, each with its reset timer and its T_ISRchange
// guard. It imports only the vocabulary.
//
// It is the emulator's inside and not for import.
package isr

import (
	"slices"
	"sync/atomic"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// RaceWindow is how long an ISR that is not atomic takes from check to set.
const RaceWindow = 50 * spw.Nanosecond

// Register is one ISR. Claim may be called from many goroutines at once; the
// other methods need the device to themselves.
//
// No running timer expires before earliest, and the alarm is set for that time.
// A bit's timer may outlive it only after an upset.
type Register struct {
	nonAtomic atomic.Bool
	guarded   bool     // some bit has a T_ISRchange
	earliest  spw.Time // no timer expires before this
	device    spw.DeviceID
	log       *spw.Log
	alarm     spw.Alarm
	times     *config.TimeTable
	bits      []bitTimes
	words     spw.IDSet // not of atomic.Uint64, since the quirk needs plain access too
	running   spw.IDSet // timers
}

type bitTimes struct{ changed, expires spw.Time }

// longAgo is when a bit that never changed last did.
const longAgo = -spw.Never / 2

// Init readies a register of so many bits, all zero (Spec 2.2t).
func (r *Register) Init(device spw.DeviceID, ids int, log *spw.Log, alarm spw.Alarm) {
	r.device, r.log, r.alarm, r.earliest = device, log, alarm, spw.Never
	r.bits = make([]bitTimes, ids)
	for id := range r.bits {
		r.bits[id].changed = longAgo
	}
}

// Configure sets the times, which running timers do not notice, and the quirk.
func (r *Register) Configure(times *config.TimeTable, nonAtomic bool) {
	r.times = times
	r.guarded = slices.ContainsFunc(times[:len(r.bits)], func(t config.Times) bool { return t.ISRChange != 0 })
	r.nonAtomic.Store(nonAtomic)
}

// Bits is the register's value.
func (r *Register) Bits() (bits spw.IDSet) {
	for i := range bits {
		bits[i] = atomic.LoadUint64(&r.words[i])
	}
	return bits
}

// place is the word that holds an identifier's bit, and the bit.
func (r *Register) place(id spw.ID) (word *uint64, bit uint64) {
	return &r.words[id/64], 1 << (id % 64)
}

func (r *Register) has(id spw.ID) bool {
	word, bit := r.place(id)
	return atomic.LoadUint64(word)&bit != 0
}

// Fits reports whether the code would change its bit.
func (r *Register) Fits(code spw.Code) bool {
	return r.has(code.ID()) == (code.Kind() == spw.Ack)
}

// GuardedUntil is when T_ISRchange lets the bit change again (Spec 2.5.2c).
func (r *Register) GuardedUntil(id spw.ID) spw.Time {
	if r.times[id].ISRChange == 0 || r.bits[id].changed == longAgo {
		return 0
	}
	return r.bits[id].changed.Plus(r.times[id].ISRChange)
}

// Swallows reports, and records, that the guard ignores a code that would
// otherwise have changed its bit (Spec 2.5.2d).
func (r *Register) Swallows(now spw.Time, from spw.PortNumber, code spw.Code, origin spw.Origin) bool {
	return r.guarded && r.guardSwallows(now, from, code, origin)
}

func (r *Register) guardSwallows(now spw.Time, from spw.PortNumber, code spw.Code, origin spw.Origin) bool {
	if now >= r.GuardedUntil(code.ID()) || !r.Fits(code) {
		return false
	}
	r.log.Add(spw.Event{At: now, Device: r.device, Kind: spw.CodeSwallowed, Port: from, Code: code, Origin: origin})
	return true
}

// Claim checks and changes a code's bit in one step (Spec 2.2q), and reports
// whether it changed. The caller that it says so to must then Commit.
func (r *Register) Claim(now spw.Time, code spw.Code) bool {
	set := code.Kind() == spw.Interrupt
	if r.nonAtomic.Load() {
		return r.checkThenSet(now, code.ID(), set)
	}
	return r.swap(code.ID(), set)
}

func (r *Register) swap(id spw.ID, set bool) bool {
	for word, bit := r.place(id); ; {
		old := atomic.LoadUint64(word)
		if (old&bit != 0) == set {
			return false
		}
		if atomic.CompareAndSwapUint64(word, old, old^bit) {
			return true
		}
	}
}

// checkThenSet is the wrong design of Report 3.1.4. Its plain word is a true
// data race between goroutines; in exact time, a check inside the window
// misses the change before it.
func (r *Register) checkThenSet(now spw.Time, id spw.ID, set bool) bool {
	word, bit := r.place(id)
	if (*word&bit != 0) == set {
		return now < r.bits[id].changed+RaceWindow
	}
	*word ^= bit
	return true
}

// Commit starts or stops the timer of a claimed bit, and records the change
// with the ports that the code went out on.
func (r *Register) Commit(now spw.Time, from spw.PortNumber, code spw.Code, origin spw.Origin, outputs spw.PortSet) {
	e := r.log.Next()
	e.At, e.Origin, e.Value = now, origin, int64(outputs)
	e.Device = r.device
	e.Port = from
	e.Code = code
	id := code.ID()
	r.bits[id].changed = now
	if code.Kind() == spw.Interrupt {
		e.Kind = spw.ISRSet
		r.startTimer(now, id)
	} else {
		e.Kind = spw.ISRCleared
		r.running.Remove(id)
	}
}

// Ignored notes for a trace that a code found its bit changed already.
func (r *Register) Ignored(now spw.Time, from spw.PortNumber, code spw.Code, origin spw.Origin) {
	if r.log.Trace {
		r.log.Add(spw.Event{At: now, Device: r.device, Kind: spw.CodeIgnored, Port: from, Code: code, Origin: origin})
	}
}

// Flip changes a bit as radiation would. A bit that comes up starts its timer,
// which is how the network recovers (Spec 2.3.4); one that drops leaves its
// timer running, so a waiting host still hears of it.
func (r *Register) Flip(now spw.Time, id spw.ID) {
	set := !r.has(id)
	r.force(now, id, set, spw.ByUpset)
	if set {
		r.startTimer(now, id)
	}
}

// Clear zeroes every bit and stops every timer.
func (r *Register) Clear(now spw.Time) {
	for id := range r.Bits().All() {
		r.force(now, id, false, spw.ByReset)
	}
	r.running = spw.NoIDs
	for id := range r.bits {
		r.bits[id].changed = longAgo
	}
}

// Finish reports the bits that are still set.
func (r *Register) Finish(now spw.Time) {
	for id := range r.Bits().All() {
		r.log.Add(spw.Event{At: now, Device: r.device, Kind: spw.ISRLeftSet, Code: spw.InterruptCode(id)})
	}
}

// force changes a bit without a code.
func (r *Register) force(now spw.Time, id spw.ID, set bool, why spw.Change) {
	if !r.swap(id, set) {
		return
	}
	r.bits[id].changed = now
	kind := spw.ISRCleared
	if set {
		kind = spw.ISRSet
	}
	r.log.Add(spw.Event{At: now, Device: r.device, Kind: kind, Code: spw.InterruptCode(id), Detail: uint8(why)})
}
