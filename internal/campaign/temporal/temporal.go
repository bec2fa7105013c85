// Package temporal has the batches of a campaign made by workers on other
// machines. Each batch is one workflow, so Temporal sees to it that the batch of
// a worker that dies is made again, and counted once. The order of batches, the
// folder and the summary stay with the command that began the campaign. It imports
// campaign and Temporal's SDK.
//
// It is the emulator's inside and not for import.
package temporal

import (
	"context"
	"encoding/json"
	"fmt"
	"log/slog"
	"strings"
	"time"

	"github.com/rs/zerolog"
	"go.temporal.io/sdk/client"
	"go.temporal.io/sdk/log"

	"github.com/spwemu/spwemu/internal/campaign"
)

// The names that Temporal shows. The queue's number is the format of request and response.
// They serve every kind of campaign: a worker that lacks a kind refuses its batches.
const (
	taskQueue    = "spwemu-soak-1"
	workflowName = "SoakBatch"
	activityName = "Play"
)

// request is all that a worker needs to make a batch.
type request struct {
	Spec      []byte         `json:"spec"` // as gzipped JSON
	Behaviour string         `json:"behaviour"`
	Batch     campaign.Batch `json:"batch"`
}

// response is what comes back.
type response struct {
	Part json.RawMessage `json:"tally"`
	Took time.Duration   `json:"took_ns"`
}

// Server is a connection to Temporal.
type Server struct {
	address string
	client  client.Client
	log     *zerolog.Logger
}

// Dial connects to HOST:PORT, or to HOST:PORT/NAMESPACE.
func Dial(ctx context.Context, address string, logger *zerolog.Logger) (*Server, error) {
	const dialTimeout = 10 * time.Second
	hostPort, namespace, _ := strings.Cut(address, "/")
	if host, port, ok := strings.Cut(hostPort, ":"); !ok || host == "" || port == "" {
		return nil, fmt.Errorf("%q is no address: give HOST:PORT, such as localhost:7233, or HOST:PORT/NAMESPACE", address)
	}
	ctx, cancel := context.WithTimeout(ctx, dialTimeout)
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
