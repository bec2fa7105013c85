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
	serveToTheManualsClient(t, "serve.md", "lab-bench", "read hello\ninterrupt 3 is acknowledged\n")
}

func TestTheManualsDriverRecoversAndItsRecordingReplays(t *testing.T) {
	serveToTheManualsClient(t, "flight-routers.md", "flight-router", "interrupt 5\nport 2 has errors 2\nthe memory answers, and port 2 has errors 0\n", "--paused")
}

// serveToTheManualsClient runs a page's first Python block against a built-in.
func serveToTheManualsClient(t *testing.T, name, builtin, want string, flags ...string) {
	t.Helper()
	python, err := exec.LookPath("python3")
	if err != nil {
		nettest.Missing(t, "python3")
	}
	page, _ := os.ReadFile("../../docs/" + name)
	client := regexp.MustCompile("(?s)```python\n(.*?)```").FindSubmatch(page)
	bench, _ := scenarios.Builtin(builtin)
	recording := filepath.Join(t.TempDir(), "session.yaml")

	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	printed, out := io.Pipe()
	var log bytes.Buffer
	code := make(chan int, 1)
	go func() {
		code <- execute(ctx, rootCommand(), append([]string{"serve", "-", "--record", recording}, flags...), bytes.NewReader(bytes.ReplaceAll(bench, []byte(":10030"), []byte(":0"))), out, &log)
		_ = out.Close()
	}()
	lines := bufio.NewReader(printed)
	first, _ := lines.ReadString('\n')
	second, _ := lines.ReadString('\n')
	node, control := strings.TrimPrefix(first, "node obc "), strings.TrimPrefix(second, "http ")
	said, err := exec.CommandContext(ctx, python, "-c", string(client[1]), strings.TrimSpace(node), strings.TrimSpace(control)).CombinedOutput()
	stop()
	served, _ := io.ReadAll(lines)
	if <-code != exitPass || err != nil || strings.ReplaceAll(string(said), "\r", "") != want {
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
