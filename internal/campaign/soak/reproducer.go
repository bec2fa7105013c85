package soak

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/spwemu/spwemu/internal/text"
	"github.com/spwemu/spwemu/scenarios"
)

var (
	unfitForFileName = regexp.MustCompile(`[^A-Za-z0-9_]+`)
	// blockList is a key and the entries under it, as a Document writes them.
	blockList = regexp.MustCompile(`(?m)^ *[a-z_]+:\n(?: *- .*\n)+`)
	entryMark = regexp.MustCompile(`\n *- `)
)

// write gives a finding the text of its reproducer, and a name for the file.
func (f *Finding) write(doc *scenarios.Document, tag string) {
	const longestStem = 60
	stem := unfitForFileName.ReplaceAllString(doc.Name, "-")
	stem = strings.Trim(stem[:min(len(stem), longestStem)], "-")
	f.File = strings.TrimPrefix(fmt.Sprintf("%s-%s-%s.yaml", stem, unfitForFileName.ReplaceAllString(string(f.Rule), "-"), tag), "-")
	f.Text = fmt.Sprintf("# Replay: spwemu run %s\n%s", f.File, blockList.ReplaceAllStringFunc(string(doc.Marshal()), fold))
}

// fold puts a list on one line if it fits.
func fold(list string) string {
	const width = 110
	parts := entryMark.Split(strings.TrimSuffix(list, "\n"), -1)
	if line := parts[0] + " [" + strings.Join(parts[1:], ", ") + "]\n"; len(line) <= width {
		return line
	}
	return list
}

// SaveReproducers notes the path of each finding's scenario, and the command that replays it.
func (all Findings) SaveReproducers(save func(name, text string) (path string, err error)) error {
	for i := range all {
		f := &all[i]
		path, err := save(f.File, f.Text)
		if err != nil {
			return err
		}
		f.Reproducer, f.Replay = path, "spwemu run "+text.ShellPath(path)+f.flags
	}
	return nil
}
