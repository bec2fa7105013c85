package folder

import (
	"cmp"
	"context"
	"fmt"
	"time"

	"github.com/spwemu/spwemu/internal/campaign"
)

// DefaultRuns is the size of an endless campaign that is given neither runs nor time.
const DefaultRuns = 1000

// saveEvery is the most work that a kill loses, beside the batches under way.
const saveEvery = 500 * time.Millisecond

// workPerSave spaces the saves of a record so large that they would take over.
const workPerSave = 10

// Bounds ends a session at whichever comes first.
type Bounds struct {
	Runs int64         // of the whole of an endless campaign; 0 for as many as before, or as time allows
	For  time.Duration // 0 for no bound
}

// Session is one stretch of work on a campaign.
type Session struct {
	Bounds
	Cases int64 // as the campaign's Outline has it
	Pool  campaign.Pool
	// Save stores the record, if it is kept.
	Save func() error
	// Watch is told of the share of this session that is done.
	Watch func(share float64)
}

// Advance adds a session's runs to the record. If the context ends first, the
// record is saved as unfinished.
func (r *Record) Advance(ctx context.Context, s Session) error {
	goal, err := r.aim(s)
	if err != nil {
		return err
	}
	if s.Save == nil {
		s.Save = func() error { return nil }
	}
	began, wallBefore, runsBefore := time.Now(), r.Wall, r.Part.Cases()
	if runsBefore == goal {
		r.Finished = true
		return s.Save()
	}
	r.Finished = false
	if err := s.Save(); err != nil {
		return err
	}
	timed := ctx
	if s.For > 0 {
		var cancel context.CancelFunc
		timed, cancel = context.WithTimeout(ctx, s.For)
		defer cancel()
	}
	nextSave := began.Add(saveEvery)
	err = s.Pool.Work(timed, r.Part, goal, func() error {
		spent := time.Since(began)
		r.Wall = wallBefore + spent
		if s.Watch != nil {
			s.Watch(s.share(r.Part.Cases()-runsBefore, goal-runsBefore, spent))
		}
		now := time.Now()
		if now.Before(nextSave) {
			return nil
		}
		defer func() { nextSave = time.Now().Add(max(saveEvery, workPerSave*time.Since(now))) }()
		return s.Save()
	})
	r.Wall = wallBefore + time.Since(began)
	hadItsTime := s.Cases == campaign.Endless && ctx.Err() == nil && r.Part.Cases() > 0
	r.Finished = err == nil && (r.Part.Cases() == goal || hadItsTime)
	return cmp.Or(err, s.Save())
}

// share is how near a session is to the first of its bounds.
func (s Session) share(runs, goal int64, spent time.Duration) float64 {
	share := float64(runs) / float64(goal)
	if s.For > 0 {
		return max(share, float64(spent)/float64(s.For))
	}
	return share
}

// aim settles the size of the campaign, and gives this shard's share of it.
func (r *Record) aim(s Session) (int64, error) {
	if s.Cases != campaign.Endless {
		r.Runs = s.Cases
		return r.Shard.Share(s.Cases), nil
	}
	runs := s.Runs
	if runs == 0 && s.For == 0 {
		runs = cmp.Or(r.Runs, max(DefaultRuns, r.Part.Cases()*r.Shard.Of))
	}
	goal := r.Shard.Share(cmp.Or(runs, campaign.Endless))
	if goal < r.Part.Cases() {
		return 0, fmt.Errorf("the folder holds %d runs, more than are asked for: raise --runs, or choose another folder", r.Part.Cases())
	}
	r.Runs = runs
	return goal, nil
}

// Progress is what a summary is made from.
func (r *Record) Progress() campaign.Progress {
	return campaign.Progress{Part: r.Part, Wall: r.Wall, CutShort: !r.Finished}
}

// Reach is the number of runs that makes the same campaign again, however it was bounded.
func (r *Record) Reach() int64 {
	if r.Runs > 0 && r.Shard.Share(r.Runs) == r.Part.Cases() {
		return r.Runs
	}
	return max(1, r.Shard.Reach(r.Part.Cases()))
}
