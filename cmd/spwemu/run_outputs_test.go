package main

import (
	"bytes"
	"context"
	"encoding/json"
	"encoding/xml"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/judge/result"
)

func everyOutput(folder string) (args []string) {
	for _, flag := range []string{"report", "junit", "perfetto", "pcap", "vcd", "events"} {
		args = append(args, "--"+flag, filepath.Join(folder, flag))
	}
	return append(args, "--vcd-to", "40us")
}

func resultOf(ctx context.Context, t *testing.T, scenario string, args ...string) (r result.Result) {
	t.Helper()
	var out, errOut bytes.Buffer
	code := execute(ctx, rootCommand(), append([]string{"run", "-", "--json", "--pace", "max"}, args...), strings.NewReader(scenario), &out, &errOut)
	if err := json.Unmarshal(out.Bytes(), &r); err != nil || code > exitFail {
		t.Fatalf("exit %d, %v: %s\n%s", code, err, &errOut, scenario)
	}
	return r
}

var lastStamp = regexp.MustCompile(`\n#\d+\n$`)

func checkWhole(t *testing.T, folder string) {
	t.Helper()
	for name, whole := range map[string]func([]byte) bool{
		"report":   func(b []byte) bool { return bytes.HasSuffix(bytes.TrimSpace(b), []byte("</html>")) },
		"junit":    func(b []byte) bool { return xml.Unmarshal(b, new(struct{})) == nil },
		"perfetto": json.Valid,
		"vcd":      func(b []byte) bool { return lastStamp.Match(b[max(0, len(b)-40):]) },
		"events":   func(b []byte) bool { return bytes.HasSuffix(b, []byte("}\n")) },
	} {
		if data, err := os.ReadFile(filepath.Join(folder, name)); err != nil || !whole(data) {
			t.Errorf("%s is not whole: %v", name, err)
		}
	}
	if draftHasBytes(folder) {
		t.Error("a draft is left behind")
	}
}

func TestAskingForOutputsNeverChangesTheDigest(t *testing.T) {
	seeds := uint64(6)
	if nettest.Thorough() {
		seeds = 200
	}
	for seed := range seeds {
		scenario, folder, engine := nettest.Scenario(seed), t.TempDir(), []string{"actors", "inline", "inline"}[seed%3]
		plain := resultOf(t.Context(), t, scenario, "--engine", "inline")
		if full := resultOf(t.Context(), t, scenario, append(everyOutput(folder), "--engine", engine)...); full.Digest != plain.Digest {
			t.Errorf("seed %d: the digest is %s with the outputs, and %s without", seed, full.Digest, plain.Digest)
		}
		checkWhole(t, folder)
	}
}

func TestAStoppedRunLeavesEveryOutputWhole(t *testing.T) {
	folder := t.TempDir()
	ctx, stop := context.WithTimeout(t.Context(), time.Minute)
	defer stop()
	go func() {
		for ctx.Err() == nil && !draftHasBytes(folder) {
			time.Sleep(time.Millisecond)
		}
		stop()
	}()
	const endless = "{duration: 1d, network: {generate: {shape: ring, size: 4}}, traffic: [{from: n0, to: n2, size: 9, every: asap}]}"
	if r := resultOf(ctx, t, endless, everyOutput(folder)...); r.Verdict != result.Inconclusive || r.Traffic[0].Sent == 0 {
		t.Errorf("%s after %d packets", r.Verdict, r.Traffic[0].Sent)
	}
	checkWhole(t, folder)
}
