package folder

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/campaign"
)

// named is a summary with reproducers of these names.
type named struct {
	campaign.Summary
	names string
}

func reproducer(name string) string { return "# Replay: spwemu run " + name + "\n" }

func (n named) SaveReproducers(save func(name, text string) (string, error)) error {
	for name := range strings.FieldsSeq(n.names) {
		if _, err := save(name, reproducer(name)); err != nil {
			return err
		}
	}
	return nil
}

func saves(t *testing.T, identity string, resumed bool, names, want string) {
	t.Helper()
	isInput := func(path string) bool { return path == "input-1.yaml" }
	must(t, Reproducers{Folder: ".", Replaces: &Record{Identity: identity}, Resumed: resumed, IsInput: isInput}.Save(named{names: names}))
	if got, _ := filepath.Glob("*.yaml"); strings.Join(got, " ") != want {
		t.Errorf("after saving %s the folder holds %s, want %s", names, got, want)
	}
}

func TestOnlyACampaignsOwnUneditedReproducersGoStale(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a-9.yaml", []byte(reproducer("a-9.yaml")), 0o666))
	saves(t, "one", false, "a-1.yaml b-1.yaml c-1.yaml", "a-1.yaml a-9.yaml b-1.yaml c-1.yaml")
	must(t, os.WriteFile("b-1.yaml", []byte(reproducer("b-1.yaml")+"seed: 2\n"), 0o666))
	saves(t, "one", true, "a-2.yaml b-2.yaml c-1.yaml", "a-2.yaml a-9.yaml b-1.yaml b-2.yaml c-1.yaml")
	saves(t, "another", false, "a-3.yaml", "a-2.yaml a-3.yaml a-9.yaml b-1.yaml b-2.yaml c-1.yaml")
}

func TestAFolderWithNoListLosesWhatIsSuperseded(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{"a-1.yaml": reproducer("a-1.yaml"), "a-7.yaml": "seed: 7\n", "b-1.yaml": reproducer("b-1.yaml")} {
		must(t, os.WriteFile(name, []byte(text), 0o666))
	}
	saves(t, "one", true, "a-2.yaml", "a-2.yaml a-7.yaml b-1.yaml")
}

func TestNoReproducerReplacesTheScenarioThatWasRead(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("input-1.yaml", []byte("mine"), 0o666))
	saves(t, "one", false, "input-1.yaml", "input-1.yaml new-input-1.yaml")
	for name, want := range map[string]string{"input-1.yaml": "mine", "new-input-1.yaml": reproducer("new-input-1.yaml")} {
		if text, _ := os.ReadFile(name); string(text) != want {
			t.Errorf("%s holds %q", name, text)
		}
	}
}
