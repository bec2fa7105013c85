// Package outfile writes files that are whole or absent. It imports nothing of
// the project.
//
// It is the emulator's inside and not for import.
package outfile

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
)

// File is an output under way. It keeps the first error of a write for Commit.
type File struct {
	*bufio.Writer
	// OnError, if set, is called when a write first fails, so that the work can stop.
	OnError func(error)

	path   string // as the user gave it
	target string // empty when the writes go straight to a device or a pipe
	file   *os.File
}

// Create starts a file beside its final place, so that a path that cannot be
// written is refused before any work is done.
func Create(path string) (*File, error) {
	f := &File{path: path}
	if err := f.open(); err != nil {
		return nil, f.explain(err)
	}
	f.Writer = bufio.NewWriterSize(unbuffered{f}, 64<<10)
	return f, nil
}

// unbuffered is what lies under a File's buffer, which writes no more after an error.
type unbuffered struct{ of *File }

func (u unbuffered) Write(p []byte) (int, error) {
	n, err := u.of.file.Write(p)
	if err != nil && u.of.OnError != nil {
		u.of.OnError(u.of.explain(err))
	}
	return n, err
}

func (f *File) open() (err error) {
	info, statErr := os.Stat(f.path)
	switch {
	case f.path == "" || os.IsPathSeparator(f.path[len(f.path)-1]) || statErr == nil && info.IsDir():
		return errors.New("it names no file")
	case statErr == nil && ownStream(info) != nil:
		f.file = ownStream(info)
		return nil
	case statErr == nil && !info.Mode().IsRegular():
		f.file, err = os.OpenFile(f.path, os.O_WRONLY, 0)
		return err
	case statErr != nil && !errors.Is(statErr, fs.ErrNotExist):
		return statErr
	}
	f.target = follow(f.path)
	folder, _ := filepath.Split(f.target)
	f.file, err = createDraft(folder)
	if err == nil && statErr == nil {
		_ = f.file.Chmod(info.Mode().Perm()) // some file systems have no modes
	}
	return err
}

// ownStream is standard output or error, if it is this file. To replace the file
// would lose all else that is written there.
func ownStream(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if own, err := stream.Stat(); err == nil && os.SameFile(info, own) {
			return stream
		}
	}
	return nil
}

func (f *File) close() error {
	if f.file == os.Stdout || f.file == os.Stderr {
		return nil
	}
	return f.file.Close()
}

// follow is where a chain of symbolic links ends, even if nothing is there yet.
// Stat has refused a loop.
func follow(path string) string {
	next, err := os.Readlink(path)
	if err != nil {
		return path
	}
	if folder, _ := filepath.Split(path); !filepath.IsAbs(next) {
		next = folder + next // Join would misread ".." after a linked folder
	}
	return follow(next)
}

// Commit puts the whole file in its place, or nothing.
func (f *File) Commit() error {
	err := f.Flush()
	if err == nil && f.target != "" {
		err = f.file.Sync()
	}
	if err == nil {
		err = f.close()
	}
	if err == nil && f.target != "" {
		err = os.Rename(f.file.Name(), f.target)
	}
	if err != nil {
		f.Discard()
		return f.explain(err)
	}
	releaseDraft(f.file.Name())
	f.file = nil
	return nil
}

// Discard drops a file that was not committed, and leaves an older one as it was.
func (f *File) Discard() {
	if f.file == nil {
		return
	}
	_ = f.close() // nothing of it is wanted
	if f.target != "" {
		_ = os.Remove(f.file.Name())
	}
	releaseDraft(f.file.Name())
	f.file = nil
}

func (f *File) explain(err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause // without the draft's name
	}
	return fmt.Errorf("cannot write %s: %w: choose a file in a folder that exists, has room and may be written", f.path, err)
}

// Write makes a file of these bytes.
func Write(path string, data []byte) error {
	f, err := Create(path)
	if err != nil {
		return err
	}
	_, _ = f.Write(data) // Commit reports it
	return f.Commit()
}
