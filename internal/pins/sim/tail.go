package sim

import (
	"strings"

	"github.com/spwemu/spwemu/internal/text"
)

const (
	tailBytes = 4096
	tailLines = 15
)

// tail keeps the end of what a simulator prints.
type tail struct{ kept []byte }

func (t *tail) Write(p []byte) (int, error) {
	t.kept = append(t.kept, p...)
	if extra := len(t.kept) - tailBytes; extra > 0 {
		t.kept = append(t.kept[:0], t.kept[extra:]...)
	}
	return len(p), nil
}

func (t *tail) String() string {
	printed := strings.TrimSpace(string(t.kept))
	if printed == "" {
		return "  It printed nothing."
	}
	lines := strings.Split(printed, "\n")
	var b strings.Builder
	b.WriteString("  Its last output:")
	for _, line := range lines[max(0, len(lines)-tailLines):] {
		b.WriteString("\n    " + text.Plain(strings.ReplaceAll(strings.TrimRight(line, "\r"), "\t", " ")))
	}
	return b.String()
}
