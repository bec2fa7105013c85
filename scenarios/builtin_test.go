package scenarios

import (
	"bytes"
	"errors"
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/model"
)

func load(text string) (*Document, *model.Scenario, error) {
	d, err := Parse("test.yaml", []byte(text))
	if err != nil {
		return nil, nil, err
	}
	s, err := d.Resolve()
	return d, s, err
}

// resolve also holds every scenario that a test uses to its round trip.
func resolve(t testing.TB, text string) *model.Scenario {
	t.Helper()
	d, s, err := load(text)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	checkRoundTrip(t, d, s)
	return s
}

func checkRoundTrip(t testing.TB, d *Document, want *model.Scenario) {
	t.Helper()
	text := d.Clone().Marshal()
	again, got, err := load(string(text))
	switch {
	case err != nil:
		t.Fatalf("what Marshal wrote is refused: %v\n%s", err, text)
	case !reflect.DeepEqual(got, want):
		t.Fatalf("what Marshal wrote resolves to\n%+v\nnot\n%+v\n%s", got, want, text)
	case !bytes.Equal(again.Marshal(), text):
		t.Fatalf("a second Marshal gives\n%s\nnot\n%s", again.Marshal(), text)
	}
}

func equal[T any](t testing.TB, what string, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("%s:\n got %+v\nwant %+v", what, got, want)
	}
}

func TestEveryBuiltinResolvesAndRoundTrips(t *testing.T) {
	if len(Builtins()) == 0 {
		t.Fatal("there is no built-in")
	}
	for _, b := range Builtins() {
		t.Run(b.Name, func(t *testing.T) {
			d, err := Open(b.Name, nil)
			if err != nil {
				t.Fatal(err)
			}
			s, err := d.Resolve()
			if err != nil {
				t.Fatal(err)
			}
			equal(t, "name", s.Name, b.Name)
			equal(t, "warnings", s.Warnings, nil)
			if b.Description == "" {
				t.Error("it has no description")
			}
			checkRoundTrip(t, d, s)
		})
	}
}

func TestOpen(t *testing.T) {
	t.Chdir(t.TempDir())
	err := errors.Join(os.Mkdir("folder", 0o700), os.WriteFile("folder/my.net.yaml", []byte("network: {nodes: [a]}"), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	open := func(arg string) string {
		d, err := Open(arg, strings.NewReader("network: {nodes: [a]}"))
		if err != nil {
			return err.Error()
		}
		return d.name()
	}
	equal(t, "stdin", open("-"), "stdin")
	equal(t, "file", open("folder/my.net.yaml"), "my.net")
	equal(t, "folder", open("folder"), "folder: this is a folder: name a scenario file in it")
	equal(t, "typo", open("redundant-rig"), `redundant-rig: there is no such file or built-in scenario (did you mean "redundant-ring"?)`)

	if err := os.Mkdir("redundant-ring", 0o700); err != nil {
		t.Fatal(err)
	}
	equal(t, "built-in beside a folder", open("redundant-ring"), "redundant-ring")
	err = errors.Join(os.Remove("redundant-ring"), os.WriteFile("redundant-ring", []byte("{name: mine, network: {}}"), 0o600))
	if err != nil {
		t.Fatal(err)
	}
	equal(t, "file beside a built-in", open("redundant-ring"), "mine")
}
