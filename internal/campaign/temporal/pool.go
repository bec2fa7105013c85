package temporal

import (
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"time"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/sdk/client"
	sdk "go.temporal.io/sdk/temporal"

	"github.com/spwemu/spwemu/internal/campaign"
)

// DefaultJobs is how many batches are out at once: enough for as many cores.
const DefaultJobs = 64

const (
	// batchTime makes the cost of a workflow small beside that of its runs.
	batchTime = 2 * time.Second
	// batchTimeout is when Temporal drops a batch, so that those of a campaign that was
	// killed do not wait for ever. A campaign that lives requests it again.
	batchTimeout = 24 * time.Hour
)

// Pool is the workers of this server.
func (s *Server) Pool(ctx context.Context, c *campaign.Runner, jobs int) (campaign.Pool, error) {
	packed, err := pack(c.Spec)
	if err != nil {
		return campaign.Pool{}, err
	}
	queue, err := s.client.DescribeTaskQueue(ctx, taskQueue, enums.TASK_QUEUE_TYPE_ACTIVITY)
	if err != nil {
		return campaign.Pool{}, s.explain(err)
	}
	if len(queue.GetPollers()) == 0 {
		s.log.Warn().Msgf("waiting for a worker: start `spwemu worker --temporal %s`", s.address)
	}
	session := rand.Text()[:8]
	return campaign.Pool{Jobs: jobs, BatchTime: batchTime, MostInBatch: c.MostInBatch, Run: func(ctx context.Context, b campaign.Batch) (campaign.Part, time.Duration, error) {
		id := fmt.Sprintf("spwemu-%s-%s-%d", c.Identity, session, b.First)
		r, err := s.submit(ctx, id, request{Spec: packed, Behaviour: c.Behaviour, Batch: b})
		part := c.Kind.NewPart()
		if err == nil && (json.Unmarshal(r.Part, part) != nil || part.Cases() != b.Cases) {
			err = errors.New("a worker answered with other runs than it was given")
		}
		return part, r.Took, s.explain(err)
	}}, nil
}

// submit starts a batch's workflow and waits for its response.
func (s *Server) submit(ctx context.Context, id string, req request) (r response, err error) {
	defer func() {
		if err != nil {
			s.withdraw(context.WithoutCancel(ctx), id)
		}
	}()
	for {
		options := client.StartWorkflowOptions{ID: id, TaskQueue: taskQueue, WorkflowExecutionTimeout: batchTimeout, WorkflowTaskTimeout: heartbeatTimeout}
		workflow, err := s.client.ExecuteWorkflow(ctx, options, workflowName, req)
		if err == nil {
			err = workflow.Get(ctx, &r)
		}
		if !sdk.IsTimeoutError(err) {
			return r, err
		}
	}
}

// withdraw spares the workers a batch that nobody waits for.
func (s *Server) withdraw(ctx context.Context, id string) {
	ctx, cancel := context.WithTimeout(ctx, heartbeatTimeout)
	defer cancel()
	_ = s.client.TerminateWorkflow(ctx, id, "", "the campaign has stopped") // if it is made after all, no harm is done
}

func (s *Server) explain(err error) error {
	if refusal, ok := errors.AsType[*sdk.ApplicationError](err); ok {
		return fmt.Errorf("a worker refused its batch: %s", refusal.Message())
	}
	if err != nil {
		return fmt.Errorf("the Temporal server at %s: %w: check it, and with --out give the same command to resume", s.address, err)
	}
	return nil
}
