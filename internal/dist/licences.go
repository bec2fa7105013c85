package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

var noticeName = regexp.MustCompile(`(?i)^(licen[cs]e|copying|notice|patents)([-.](md|txt|mit|apache\w*|bsd))?$`)

// licences is the licence and notices of Go and of each module that is compiled in.
func (t target) licences() ([]byte, error) {
	listing, err := t.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}} {{.Version}}\t{{.Dir}}{{end}}{{end}}", command)
	if err != nil {
		return nil, err
	}
	modules := strings.FieldsFunc(listing, func(r rune) bool { return r == '\n' || r == '\r' })
	out := []byte("spwemu is built from Go's standard library, whose licence is that of golang.org/x/text below,\nand from these modules.\n")
	for _, module := range slices.Compact(slices.Sorted(slices.Values(modules))) {
		name, dir, _ := strings.Cut(module, "\t")
		entries, err := os.ReadDir(dir)
		if err != nil {
			return nil, err
		}
		entries = slices.DeleteFunc(entries, func(e os.DirEntry) bool { return e.IsDir() || !noticeName.MatchString(e.Name()) })
		if len(entries) == 0 {
			return nil, fmt.Errorf("%s has no licence file, so it cannot be shipped", name)
		}
		for _, entry := range entries {
			text, err := os.ReadFile(filepath.Join(dir, entry.Name()))
			if err != nil {
				return nil, err
			}
			out = fmt.Appendf(out, "\n======== %s: %s\n\n%s", name, entry.Name(), text)
		}
	}
	return out, nil
}
