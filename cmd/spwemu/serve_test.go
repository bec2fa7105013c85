package main

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/scenarios"
)

func TestTheManualsPythonClientWorksAndItsRecordingReplays(t *testing.T) {
	python, err := exec.LookPath("python3")
	if err != nil {
		nettest.Missing(t, "python3")
	}
	page, _ := os.ReadFile("../../docs/serve.md")
	client := regexp.MustCompile("(?s)```python\n(.*?)```").FindSubmatch(page)
	bench, _ := scenarios.Builtin("lab-bench")
	recording := filepath.Join(t.TempDir(), "session.yaml")

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, out := io.Pipe()
	var log bytes.Buffer
	code := make(chan int, 1)
	go func() {
		code <- execute(ctx, rootCommand(), []string{"serve", "-", "--record", recording}, bytes.NewReader(bytes.ReplaceAll(bench, []byte(":10030"), []byte(":0"))), out, &log)
		_ = out.Close()
	}()
	lines := bufio.NewReader(printed)
	first, _ := lines.ReadString('\n')
	said, err := exec.CommandContext(ctx, python, "-c", string(client[1]), strings.TrimSpace(strings.TrimPrefix(first, "node obc "))).CombinedOutput()
	stop()
	served, _ := io.ReadAll(lines)
	if <-code != exitPass || err != nil || strings.ReplaceAll(string(said), "\r", "") != "read hello\ninterrupt 3 is acknowledged\n" {
		t.Fatalf("the client: %v\n%s\nserve:\n%s%s%s", err, said, first, served, &log)
	}

	var replayed bytes.Buffer
	if execute(t.Context(), rootCommand(), []string{"run", recording, "--pace", "max"}, nil, &replayed, &replayed) != exitPass {
		t.Fatal(&replayed)
	}
	if digest := regexp.MustCompile(`digest \w+`).Find(served); digest == nil || !bytes.Contains(replayed.Bytes(), digest) {
		t.Errorf("served:\n%s\nreplayed:\n%s", served, &replayed)
	}
}
