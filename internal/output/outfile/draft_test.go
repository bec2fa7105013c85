package outfile_test

import (
	"os"
	"sync"
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/output/outfile"
)

func TestWritersInOneFolderLeaveEachOthersDraftsAlone(t *testing.T) {
	t.Chdir(t.TempDir())
	var writers sync.WaitGroup
	for range 4 {
		writers.Go(func() {
			for range 20 {
				if err := outfile.Write("out", []byte("new")); err != nil {
					t.Error(err)
				}
			}
		})
	}
	writers.Wait()
	holds(t, "out", "new")
}

func TestTheDraftOfAnotherMachineGoesOnlyOnRequest(t *testing.T) {
	t.Chdir(t.TempDir())
	const foreign = outfile.DraftPrefix + "elsewhere"
	must(t, os.WriteFile(foreign, nil, 0o666))
	must(t, os.Chtimes(foreign, time.Time{}, time.Unix(1e9, 0)))
	f, err := outfile.Create("out")
	must(t, err)
	_, err = os.Stat(foreign)
	must(t, err)
	outfile.RemoveOrphans(".")
	must(t, f.Commit())
	holds(t, "out", "")
}
