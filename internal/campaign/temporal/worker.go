package temporal

import (
	"context"
	"errors"
	"sync"
	"time"

	"go.temporal.io/sdk/activity"
	sdk "go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/spwemu/spwemu/internal/campaign/soak"
)

// A worker says that it lives every pulse, and is given up after a silence.
const (
	pulse   = time.Second
	silence = 5 * time.Second
)

// Serve makes batches, so many at once, until the context ends.
func (s *Server) Serve(ctx context.Context, jobs int) error {
	failed := make(chan error, 1)
	w := worker.New(s.client, taskQueue, worker.Options{
		MaxConcurrentActivityExecutionSize: jobs, MaxHeartbeatThrottleInterval: pulse, StickyScheduleToStartTimeout: pulse,
		OnFatalError: func(err error) { failed <- err },
	})
	w.RegisterWorkflowWithOptions(soakBatch, workflow.RegisterOptions{Name: workflowName})
	w.RegisterActivityWithOptions((&player{server: s}).play, activity.RegisterOptions{Name: activityName})
	if err := w.Start(); err != nil {
		return s.explain(err)
	}
	defer w.Stop()
	s.log.Info().Msgf("serving soak batches from %s, %d at once", s.address, jobs)
	select {
	case <-ctx.Done():
		return nil
	case err := <-failed:
		return s.explain(err)
	}
}

// soakBatch is the workflow. It has a batch made until some worker lives to finish it.
func soakBatch(ctx workflow.Context, o order) (r receipt, err error) {
	ctx = workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		StartToCloseTimeout: abandoned, HeartbeatTimeout: silence, RetryPolicy: &sdk.RetryPolicy{MaximumInterval: silence},
	})
	err = workflow.ExecuteActivity(ctx, activityName, o).Get(ctx, &r)
	return r, err
}

// player keeps the campaigns that it has surveyed lately.
type player struct {
	server    *Server
	mutex     sync.Mutex
	campaigns map[string]*soak.Campaign
}

const keptCampaigns = 8

func (p *player) play(ctx context.Context, o order) (receipt, error) {
	defer keepAlive(ctx)()
	c, err := p.campaign(ctx, o)
	if err != nil && ctx.Err() == nil {
		return receipt{}, sdk.NewNonRetryableApplicationError(err.Error(), "refused", nil)
	} else if err != nil {
		return receipt{}, err
	}
	if activity.GetInfo(ctx).Attempt > 1 {
		p.server.log.Info().Msgf("taking over from a worker that stopped, at run %d", o.Batch.First)
	}
	began := time.Now()
	sum, err := c.Play(ctx, o.Batch)
	return receipt{sum, time.Since(began)}, err
}

func (p *player) campaign(ctx context.Context, o order) (*soak.Campaign, error) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	c := p.campaigns[string(o.Spec)]
	if c == nil {
		spec, err := unpack(o.Spec)
		if err != nil {
			return nil, err
		}
		if c, err = soak.New(ctx, spec, nil); err != nil {
			return nil, err
		}
		if len(p.campaigns)%keptCampaigns == 0 {
			p.campaigns = map[string]*soak.Campaign{}
		}
		p.campaigns[string(o.Spec)] = c
		p.server.log.Info().Msgf("soaking %q", c.Scenario.Name)
	}
	if c.Behaviour != o.Behaviour {
		return nil, errors.New("its release of spwemu runs this scenario differently: put the same release on every machine")
	}
	return c, nil
}

// keepAlive sends heartbeats until the function that it returns is called.
func keepAlive(ctx context.Context) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var beating sync.WaitGroup
	beating.Go(func() {
		for ticks := time.Tick(pulse); ; {
			select {
			case <-ticks:
				activity.RecordHeartbeat(ctx)
			case <-ctx.Done():
				return
			}
		}
	})
	return func() {
		cancel()
		beating.Wait()
	}
}
