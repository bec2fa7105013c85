package temporal

import (
	"context"
	"encoding/json"
	"errors"
	"sync"
	"time"

	"go.temporal.io/sdk/activity"
	sdk "go.temporal.io/sdk/temporal"
	"go.temporal.io/sdk/worker"
	"go.temporal.io/sdk/workflow"

	"github.com/spwemu/spwemu/internal/campaign"
)

// How often a worker says that it lives, and how long a silent one is waited for.
const (
	heartbeatEvery   = time.Second
	heartbeatTimeout = 5 * time.Second
)

// Serve makes batches, so many at once, until the context ends.
func (s *Server) Serve(ctx context.Context, kinds campaign.Kinds, jobs int) error {
	failed := make(chan error, 1)
	w := worker.New(s.client, taskQueue, worker.Options{
		MaxConcurrentActivityExecutionSize: jobs, MaxHeartbeatThrottleInterval: heartbeatEvery, StickyScheduleToStartTimeout: heartbeatEvery,
		OnFatalError: func(err error) { failed <- err },
	})
	w.RegisterWorkflowWithOptions(batchWorkflow, workflow.RegisterOptions{Name: workflowName})
	w.RegisterActivityWithOptions((&activities{server: s, kinds: kinds}).runBatch, activity.RegisterOptions{Name: activityName})
	if err := w.Start(); err != nil {
		return s.explain(err)
	}
	defer w.Stop()
	s.log.Info().Msgf("serving batches from %s, %d at once", s.address, jobs)
	select {
	case <-ctx.Done():
		return nil
	case err := <-failed:
		return s.explain(err)
	}
}

// batchWorkflow is the workflow. It has a batch made until some worker lives to finish it.
func batchWorkflow(ctx workflow.Context, req request) (r response, err error) {
	ctx = workflow.WithActivityOptions(ctx, workflow.ActivityOptions{
		StartToCloseTimeout: batchTimeout, HeartbeatTimeout: heartbeatTimeout, RetryPolicy: &sdk.RetryPolicy{MaximumInterval: heartbeatTimeout},
	})
	err = workflow.ExecuteActivity(ctx, activityName, req).Get(ctx, &r)
	return r, err
}

// activities keeps the campaigns that it has prepared lately.
type activities struct {
	server    *Server
	kinds     campaign.Kinds
	mutex     sync.Mutex
	campaigns map[string]*campaign.Runner
}

const keptCampaigns = 8

func (a *activities) runBatch(ctx context.Context, req request) (response, error) {
	defer keepAlive(ctx)()
	c, err := a.runner(ctx, req)
	if err != nil && ctx.Err() == nil {
		return response{}, sdk.NewNonRetryableApplicationError(err.Error(), "refused", nil)
	} else if err != nil {
		return response{}, err
	}
	if activity.GetInfo(ctx).Attempt > 1 {
		a.server.log.Info().Msgf("taking over from a worker that stopped, at run %d", req.Batch.First)
	}
	began := time.Now()
	part, err := c.RunBatch(ctx, req.Batch)
	if err != nil {
		return response{}, err
	}
	encoded, err := json.Marshal(part)
	return response{encoded, time.Since(began)}, err
}

func (a *activities) runner(ctx context.Context, req request) (*campaign.Runner, error) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	c := a.campaigns[string(req.Spec)]
	if c == nil {
		spec, err := unpack(req.Spec)
		if err != nil {
			return nil, err
		}
		if c, err = a.kinds.Open(spec); err != nil {
			return nil, err
		}
		if err := c.Prepare(ctx, nil); err != nil {
			return nil, err
		}
		if len(a.campaigns)%keptCampaigns == 0 {
			a.campaigns = map[string]*campaign.Runner{}
		}
		a.campaigns[string(req.Spec)] = c
		a.server.log.Info().Msgf("working on the %s of %q", c.Kind.Name, c.Name)
	}
	if c.Behaviour != req.Behaviour {
		return nil, errors.New("its release of spwemu runs this scenario differently: put the same release on every machine")
	}
	return c, nil
}

// keepAlive sends heartbeats until the function that it returns is called.
func keepAlive(ctx context.Context) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var beating sync.WaitGroup
	beating.Go(func() {
		for ticks := time.Tick(heartbeatEvery); ; {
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
