package mutants

import (
	"encoding/json"
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// plant writes a copy of the source with the bug in it, and gives the overlay
// that has the compiler use that copy.
func plant(t *testing.T, b bug) (overlay string) {
	t.Helper()
	folder, err := filepath.Abs(filepath.Join("..", "..", "..", b.pkg))
	if err != nil {
		t.Fatal(err)
	}
	files, _ := filepath.Glob(filepath.Join(folder, "*.go"))
	dir, places := t.TempDir(), 0
	copied, overlay := filepath.Join(dir, "mutant.go"), filepath.Join(dir, "overlay.json")
	for _, file := range files {
		source, err := os.ReadFile(file)
		if n := strings.Count(string(source), b.right); err == nil && n > 0 && !strings.HasSuffix(file, "_test.go") {
			places += n
			replacement, _ := json.Marshal(map[string]map[string]string{"Replace": {file: copied}})
			err = errors.Join(os.WriteFile(overlay, replacement, 0o600),
				os.WriteFile(copied, []byte(strings.Replace(string(source), b.right, b.wrong, 1)), 0o600))
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	if places != 1 {
		t.Fatalf("%q occurs %d times in %s, not once: bring the bug up to date in bugs_test.go", b.right, places, b.pkg)
	}
	return overlay
}

func TestEveryBugCanStillBePlanted(t *testing.T) {
	for _, b := range bugs {
		t.Run(b.name, func(t *testing.T) { plant(t, b) })
	}
}
