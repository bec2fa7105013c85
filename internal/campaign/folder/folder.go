// Package folder keeps a campaign's progress on disk, so that it can be resumed,
// and joins the folders of shards. A folder has one record, which is replaced
// whole, so a kill or a full disk leaves the last good one. It imports campaign and outfile.
//
// It is the emulator's inside and not for import.
package folder

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"github.com/gofrs/flock"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/output/outfile"
)

// Folder is one that this process has to itself.
type Folder struct {
	// Record is what the folder held, or a fresh one. Save stores it as it then is.
	Record *Record
	path   string
	lock   *flock.Flock
}

const lockName = ".lock"

// Open starts a folder for a campaign, or takes up the one that it left. It
// changes nothing in the folder of another.
func Open(path string, runner *campaign.Runner) (*Folder, error) {
	if _, err := resume(path, runner); err != nil {
		return nil, err
	}
	if err := Make(path); err != nil {
		return nil, err
	}
	f := &Folder{path: path, lock: flock.New(filepath.Join(path, lockName), flock.SetPermissions(0o666))}
	// Some shared file systems have no locks. That is no reason to refuse them.
	locked, err := f.lock.TryLock()
	if err == nil && !locked {
		return nil, fmt.Errorf("%s is in use by a campaign that is still running: stop it, or choose another folder", path)
	}
	// Only now can the record no longer change.
	if f.Record, err = resume(path, runner); err != nil {
		f.Close()
		return nil, err
	}
	outfile.RemoveOrphans(path)
	return f, nil
}

// Make makes a folder, unless it is there, and refuses one that cannot be written.
func Make(path string) error {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return fmt.Errorf("cannot make the folder: %w: choose one that may be written", err)
	}
	probe, err := outfile.Create(filepath.Join(path, RecordName))
	if err == nil {
		probe.Discard()
	}
	return err
}

func resume(path string, runner *campaign.Runner) (*Record, error) {
	fresh := NewRecord(runner)
	old, err := read(path)
	if errors.Is(err, fs.ErrNotExist) {
		return fresh, nil
	} else if err != nil {
		return nil, err
	}
	if why := old.differs(fresh); why != "" {
		return nil, fmt.Errorf("%s holds a campaign %s: choose another folder, or remove this one", path, why)
	}
	if old.Shard != fresh.Shard {
		return nil, fmt.Errorf("%s holds shard %s, not %s: give each shard its own folder", path, old.Shard, fresh.Shard)
	}
	old.Spec = fresh.Spec
	return old, old.decode(runner.Kind, path)
}

// Save replaces the stored record.
func (f *Folder) Save() error {
	if err := f.Record.write(f.path); err != nil {
		return fmt.Errorf("%w\nWhat was saved before is whole, and the same command resumes from it", err)
	}
	return nil
}

// Close lets others have the folder.
func (f *Folder) Close() { _ = f.lock.Close() } // the lock ends with the process at the latest
