//go:build unix

package main

import (
	"net"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
)

// startTemporal starts a development server on a free loopback port.
func startTemporal(t *testing.T) (address string) {
	t.Helper()
	if _, err := exec.LookPath("temporal"); err != nil {
		nettest.Missing(t, "temporal")
	}
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	address = listener.Addr().String()
	_ = listener.Close() // only its number was wanted
	host, port, _ := net.SplitHostPort(address)
	t.Setenv("TEMPORAL_VERSION_CHECK_DISABLED", "1")
	server := startProcess(t, "temporal", "server", "start-dev", "--headless", "--ip", host, "--port", port)
	awaitTruth(t, "the Temporal server", func() bool {
		banner, _ := os.ReadFile(server.stdout)
		return strings.Contains(string(banner), port)
	})
	return address
}

func TestTemporalWorkersGiveTheSameDigestThoughOneIsKilled(t *testing.T) {
	address, out := startTemporal(t), t.TempDir()
	worker := func() *process {
		p := startProcess(t, "spwemu", "worker", "--temporal", address, "--jobs", "2")
		awaitTruth(t, "a worker's first batch", func() bool { return strings.Contains(p.log(), "working on the soak") })
		return p
	}
	campaign := startSoak(t, endless, "--temporal", address, "--jobs", "4", "--out", out)
	awaitTruth(t, "the call for a worker", func() bool { return strings.Contains(campaign.log(), "waiting for a worker") })
	survivor := worker()
	var orphan []string
	takeover := regexp.MustCompile(`taking over .* at run (\d+)\n`)
	awaitTruth(t, "a victim's batch to be taken over", func() bool {
		worker().kill() // one may die between two batches, and leave none
		orphan = takeover.FindStringSubmatch(survivor.log())
		return orphan != nil
	})
	first, _ := strconv.Atoi(orphan[1])
	awaitTruth(t, "that batch to be counted", func() bool { return savedRuns(out) > first })
	if err := campaign.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	runs := int(campaign.summary(exitFail).Runs) + 20

	got := startSoak(t, runs, "--temporal", address, "--out", out).summary(exitPass)
	if want := startSoak(t, runs).summary(exitPass); got.Digest != want.Digest || int(got.Passed) != runs {
		t.Errorf("%d runs passed with digest %s, want %d with %s", got.Passed, got.Digest, runs, want.Digest)
	}
	if err := survivor.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	survivor.exit(exitPass)
}
