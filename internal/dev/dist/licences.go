package main

import (
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
)

// noticeName is the files, and the folders of files, at the top of a module.
var noticeName = regexp.MustCompile(`(?i)^(third_party_)?(licen[cs]e|copying|notice|patents)`)

// licenceName is those that grant something. A notice alone does not.
var licenceName = regexp.MustCompile(`(?i)^(licen[cs]e|copying)`)

// licences is the licence and notices of Go and of each module that is compiled
// in. It fails if a module has no licence.
func (t target) licences() ([]byte, error) {
	listing, err := t.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}", command)
	if err != nil {
		return nil, err
	}
	modules := strings.FieldsFunc(listing, func(r rune) bool { return r == '\n' || r == '\r' })
	out := []byte("spwemu is built from Go's standard library, whose licence is that of golang.org/x/text below,\nand from these modules.\n")
	for _, module := range slices.Compact(slices.Sorted(slices.Values(modules))) {
		name, dir, _ := strings.Cut(module, "\t")
		text, err := notices(name, os.DirFS(dir))
		if err != nil {
			return nil, err
		}
		out = append(out, text...)
	}
	return out, nil
}

func notices(name string, module fs.FS) (out []byte, err error) {
	licensed := false
	err = fs.WalkDir(module, ".", func(path string, entry fs.DirEntry, err error) error {
		wanted := path == "." || noticeName.MatchString(path) && !strings.HasSuffix(path, ".go")
		switch {
		case err == nil && entry.IsDir() && !wanted:
			return fs.SkipDir
		case err != nil || entry.IsDir() || !wanted:
			return err
		}
		text, err := fs.ReadFile(module, path)
		licensed = licensed || licenceName.MatchString(path) && len(text) > 0
		out = fmt.Appendf(out, "\n======== %s: %s\n\n%s", name, path, text)
		return err
	})
	if err == nil && !licensed {
		return nil, fmt.Errorf("%s has no licence file, so it may not be distributed: use a version that has one, or do without it", name)
	}
	return out, err
}
