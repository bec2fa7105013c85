package spwemu_test

import (
	"os/exec"
	"strings"
	"testing"
)

// A program that embeds the emulator runs it inline, and analyses nothing.
func TestTheAPILinksNeitherProtoActorNorGonum(t *testing.T) {
	out, err := exec.CommandContext(t.Context(), "go", "list", "-deps", ".").Output()
	if err != nil || !strings.Contains(string(out), "spwemu/internal/engine\n") {
		t.Fatalf("go list gives %v and\n%s", err, out)
	}
	for path := range strings.FieldsSeq(string(out)) {
		if strings.Contains(path, "protoactor") || strings.Contains(path, "gonum") || strings.HasSuffix(path, "spwemu/actors") {
			t.Errorf("the root package imports %s", path)
		}
	}
}
