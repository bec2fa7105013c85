// Package temporal has the batches of a campaign made by workers on other
// machines. Each batch is one workflow, so Temporal sees to it that the batch of
// a worker that dies is made again, and counted once. The order of batches, the
// folder and the summary stay with soak. It imports soak and Temporal's SDK.
//
// It is the emulator's inside and not for import.
package temporal

import (
	"context"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/rs/zerolog"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/log"

	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
)

// The names that Temporal shows. The queue's number is the format of order and receipt.
const (
	taskQueue    = "spwemu-soak-1"
	workflowName = "SoakBatch"
	activityName = "Play"
)

// order is all that a worker needs to make a batch.
type order struct {
	Spec      []byte     `json:"spec"` // as gzipped JSON
	Behaviour string     `json:"behaviour"`
	Batch     soak.Batch `json:"batch"`
}

// receipt is what comes back.
type receipt struct {
	Tally *tally.Tally  `json:"tally"`
	Took  time.Duration `json:"took_ns"`
}

// Server is a connection to Temporal.
type Server struct {
	address string
	client  client.Client
	log     *zerolog.Logger
}

// Dial connects to HOST:PORT, or to HOST:PORT/NAMESPACE.
func Dial(ctx context.Context, address string, logger *zerolog.Logger) (*Server, error) {
	const patience = 10 * time.Second
	hostPort, namespace, _ := strings.Cut(address, "/")
	if host, port, ok := strings.Cut(hostPort, ":"); !ok || host == "" || port == "" {
		return nil, fmt.Errorf("%q is no address: give HOST:PORT, such as localhost:7233, or HOST:PORT/NAMESPACE", address)
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	sdkLog := logger.Level(zerolog.ErrorLevel)
	c, err := client.DialContext(ctx, client.Options{
		HostPort: hostPort, Namespace: namespace, Logger: log.NewStructuredLogger(slog.New(zerolog.NewSlogHandler(sdkLog))),
	})
	if err != nil {
		return nil, fmt.Errorf("no Temporal server answers at %s (%w): check the address, or start one with `temporal server start-dev`", hostPort, err)
	}
	return &Server{address: address, client: c, log: logger}, nil
}

// Close ends the connection.
func (s *Server) Close() { s.client.Close() }
