package main

import (
	"archive/tar"
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"io/fs"
	"os"
	"time"
)

// bundle is a folder in an archive.
type bundle struct {
	name string
	time time.Time
}

type file struct {
	path string
	mode fs.FileMode
	data []byte
}

// manual is the pages that every archive has.
func manual() (files []file, err error) {
	checkout := os.DirFS(".")
	for _, top := range []string{"LICENSE", "README.md", "CONTRIBUTING.md", "docs"} {
		err = errors.Join(err, fs.WalkDir(checkout, top, func(path string, entry fs.DirEntry, err error) error {
			if err != nil || entry.IsDir() {
				return err
			}
			data, err := fs.ReadFile(checkout, path)
			files = append(files, file{path, 0o644, data})
			return err
		}))
	}
	return files, err
}

func (b bundle) tarball(files []file) ([]byte, error) {
	var out bytes.Buffer
	squeezed := gzip.NewWriter(&out)
	archive := tar.NewWriter(squeezed)
	for _, f := range files {
		if err := archive.WriteHeader(&tar.Header{Name: b.name + "/" + f.path, Mode: int64(f.mode), Size: int64(len(f.data)), ModTime: b.time}); err != nil {
			return nil, err
		}
		if _, err := archive.Write(f.data); err != nil {
			return nil, err
		}
	}
	err := errors.Join(archive.Close(), squeezed.Close())
	return out.Bytes(), err
}

func (b bundle) zipped(files []file) ([]byte, error) {
	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, f := range files {
		header := &zip.FileHeader{Name: b.name + "/" + f.path, Method: zip.Deflate, Modified: b.time}
		header.SetMode(f.mode)
		w, err := archive.CreateHeader(header)
		if err == nil {
			_, err = w.Write(f.data)
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
