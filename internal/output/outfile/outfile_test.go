package outfile_test

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/output/outfile"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// holds wants the working folder to have just this file, with this text.
func holds(t *testing.T, name, want string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	must(t, err)
	if got, _ := os.ReadFile(name); string(got) != want || len(entries) != 1 {
		t.Errorf("%s holds %q among %v, want %q alone", name, got, entries, want)
	}
}

func TestAnOlderFileStaysUntilTheNewOneIsWhole(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, outfile.Write("out", []byte("old")))
	for _, commit := range []bool{false, true} {
		f, err := outfile.Create("out")
		must(t, err)
		_, err = f.WriteString("new")
		must(t, err)
		must(t, f.Flush())
		if got, _ := os.ReadFile("out"); string(got) != "old" {
			t.Errorf("an unfinished file shows as %q", got)
		}
		want := "old"
		if commit {
			must(t, f.Commit())
			want = "new"
		}
		f.Discard()
		holds(t, "out", want)
	}
}

func TestAPathThatCannotBeWrittenIsRefusedAtOnce(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, outfile.Write("file", []byte("x")))
	for _, path := range []string{"", ".", "new/", "missing/out", "file/out"} {
		if _, err := outfile.Create(path); err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": ") || strings.Contains(err.Error(), outfile.DraftPrefix) {
			t.Errorf("%q gives %v", path, err)
		}
	}
	holds(t, "file", "x")
}

func TestAFailedCommitLeavesNoDraft(t *testing.T) {
	t.Chdir(t.TempDir())
	f, err := outfile.Create("out")
	must(t, err)
	must(t, os.Mkdir("out", 0o777))
	if f.Commit() == nil {
		t.Error("a file took the place of a folder")
	}
	holds(t, "out", "")
}

func TestALinkAndAModeAreKept(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there are no such links or modes")
	}
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("real", nil, 0o600))
	must(t, os.Chmod("real", 0o660))
	must(t, os.Symlink("real", "link"))
	must(t, outfile.Write("link", []byte("new")))
	must(t, os.Remove("link"))
	holds(t, "real", "new")
	if info, _ := os.Stat("real"); info.Mode().Perm() != 0o660 {
		t.Errorf("the mode is %s", info.Mode())
	}
}

func TestALinkToAFileYetToBeMadeIsFollowed(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there are no such links")
	}
	link := filepath.Join(t.TempDir(), "link")
	folder := t.TempDir()
	t.Chdir(folder)
	must(t, os.Symlink(filepath.Join(folder, "real"), link))
	must(t, outfile.Write(link, []byte("new")))
	holds(t, "real", "new")
}

// As in "--events /dev/stdout > out".
func TestTheFileOfStandardOutputIsSharedNotReplaced(t *testing.T) {
	t.Chdir(t.TempDir())
	out, err := os.Create("out")
	must(t, err)
	defer func(own *os.File) { os.Stdout = own }(os.Stdout)
	os.Stdout = out
	must(t, outfile.Write("out", []byte("events, ")))
	_, err = out.WriteString("summary")
	must(t, err)
	must(t, out.Close())
	holds(t, "out", "events, summary")
}
