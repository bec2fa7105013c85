package text

import "testing"

func TestAPathIsOneWordAndNoFlag(t *testing.T) {
	for path, want := range map[string]string{"a/b.yaml": "a/b.yaml", "-x": "./-x", "it's $HOME": `'it'\''s $HOME'`, "": "''"} {
		if got := ShellPath(path); got != want {
			t.Errorf("%q is written %s, want %s", path, got, want)
		}
	}
}
