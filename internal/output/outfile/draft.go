package outfile

import (
	"crypto/rand"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/gofrs/flock"
)

// DraftPrefix begins the name of an unfinished file. Only a killed process
// leaves one behind, and the next file made in that folder clears it away.
const DraftPrefix = ".spwemu-draft-"

// localPrefix begins the drafts of this machine. A shared file system may not
// show one machine the locks of another, so only these are cleared away unasked.
var localPrefix = sync.OnceValue(func() string {
	host, _ := os.Hostname()
	sum := sha256.Sum256([]byte(host))
	return fmt.Sprintf("%s%x-", DraftPrefix, sum[:4])
})

// drafts is those of this process, by path. Each is locked until it has been
// renamed or removed, and a lock ends with its process.
var drafts = struct {
	sync.Mutex
	locks map[string]*flock.Flock
}{locks: map[string]*flock.Flock{}}

// On Windows a lock would bar the writer too. There an open file cannot be removed.
const usesLocks = runtime.GOOS != "windows"

func lockOf(path string) *flock.Flock { return flock.New(path, flock.SetFlag(os.O_RDONLY)) }

// createDraft takes a folder that is empty or ends in a separator.
func createDraft(folder string) (*os.File, error) {
	removeOrphans(folder, localPrefix())
	drafts.Lock()
	defer drafts.Unlock()
	for {
		path := folder + localPrefix() + rand.Text()
		file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		if err != nil {
			return nil, err
		}
		lock := lockOf(path)
		if usesLocks {
			_ = lock.Lock() // where there are no locks, no draft is taken for an orphan
		}
		if _, err := os.Lstat(path); !errors.Is(err, fs.ErrNotExist) {
			drafts.locks[path] = lock
			return file, nil
		}
		_, _ = file.Close(), lock.Close() // another process removed it before it was locked
	}
}

func releaseDraft(path string) {
	drafts.Lock()
	defer drafts.Unlock()
	if lock := drafts.locks[path]; lock != nil {
		_ = lock.Close() // it was only read
		delete(drafts.locks, path)
	}
}

// RemoveOrphans removes the drafts that killed processes of any machine left in
// a folder. It is for a folder that this process has to itself.
func RemoveOrphans(folder string) { removeOrphans(folder+string(os.PathSeparator), DraftPrefix) }

func removeOrphans(folder, prefix string) {
	entries, _ := os.ReadDir(folder + ".") // drafts do no harm if they stay
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), prefix) && entry.Type().IsRegular() {
			removeIfOrphan(folder + entry.Name())
		}
	}
}

func removeIfOrphan(path string) {
	if !usesLocks {
		// A living draft is closed for a moment before it is renamed.
		if info, err := os.Stat(path); err == nil && time.Since(info.ModTime()) > time.Minute {
			_ = os.Remove(path)
		}
		return
	}
	lock := lockOf(path)
	if free, _ := lock.TryLock(); free {
		_, _ = os.Remove(path), lock.Close()
	}
}

// DiscardAll removes the drafts of a process that is about to exit, whatever
// its goroutines are doing. A later Create waits for ever.
func DiscardAll() {
	drafts.Lock()
	for path := range drafts.locks {
		_ = os.Remove(path) // or else the next run does
	}
}
