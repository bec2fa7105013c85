package temporal

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"time"

	"go.temporal.io/api/enums/v1"
	"go.temporal.io/sdk/client"
	sdk "go.temporal.io/sdk/temporal"

	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
)

// DefaultJobs is how many batches are out at once: enough for as many cores.
const DefaultJobs = 64

const (
	// stint makes the cost of a workflow small beside that of its runs.
	stint = 2 * time.Second
	// abandoned is when Temporal drops a batch, so that those of a soak that was
	// killed do not wait for ever. A soak that lives orders it again.
	abandoned = 24 * time.Hour
)

// Crew is the workers of this server.
func (s *Server) Crew(ctx context.Context, c *soak.Campaign, jobs int) (soak.Crew, error) {
	parcel, err := pack(c.Spec)
	if err != nil {
		return soak.Crew{}, err
	}
	queue, err := s.client.DescribeTaskQueue(ctx, taskQueue, enums.TASK_QUEUE_TYPE_ACTIVITY)
	if err != nil {
		return soak.Crew{}, s.explain(err)
	}
	if len(queue.GetPollers()) == 0 {
		s.log.Warn().Msgf("waiting for a worker: start `spwemu worker --temporal %s`", s.address)
	}
	sitting := rand.Text()[:8]
	return soak.Crew{Jobs: jobs, Stint: stint, Play: func(ctx context.Context, b soak.Batch) (*tally.Tally, time.Duration, error) {
		id := fmt.Sprintf("spwemu-%s-%s-%d", c.Identity, sitting, b.First)
		r, err := s.place(ctx, id, order{Spec: parcel, Behaviour: c.Behaviour, Batch: b})
		if err == nil && (r.Tally == nil || r.Tally.Runs != b.Runs) {
			err = errors.New("a worker answered with other runs than it was given")
		}
		return r.Tally, r.Took, s.explain(err)
	}}, nil
}

// place starts a batch's workflow and waits for its receipt.
func (s *Server) place(ctx context.Context, id string, o order) (r receipt, err error) {
	defer func() {
		if err != nil {
			s.withdraw(context.WithoutCancel(ctx), id)
		}
	}()
	for {
		options := client.StartWorkflowOptions{ID: id, TaskQueue: taskQueue, WorkflowExecutionTimeout: abandoned, WorkflowTaskTimeout: silence}
		workflow, err := s.client.ExecuteWorkflow(ctx, options, workflowName, o)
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
	ctx, cancel := context.WithTimeout(ctx, silence)
	defer cancel()
	_ = s.client.TerminateWorkflow(ctx, id, "", "the soak has stopped") // if it is made after all, no harm is done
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
