package soak

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/spwemu/spwemu/internal/output/outfile"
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
func (f *Finding) write(doc *scenarios.Document) {
	const longestStem = 60
	stem := unfitForFileName.ReplaceAllString(doc.Name, "-")
	stem = strings.Trim(stem[:min(len(stem), longestStem)], "-")
	f.File = strings.TrimPrefix(fmt.Sprintf("%s-%s-%d.yaml", stem, unfitForFileName.ReplaceAllString(string(f.Rule), "-"), f.Seed), "-")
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

// SaveReproducers writes each finding's scenario into a folder, which it makes
// only if there is one, and notes the path and the command that replays it.
func (s *Summary) SaveReproducers(folder string) error {
	for i := range s.Findings {
		f := &s.Findings[i]
		if err := os.MkdirAll(folder, 0o777); err != nil {
			return fmt.Errorf("cannot save the reproducers: %w: give --out a folder that may be written", err)
		}
		path := filepath.Join(folder, f.File)
		if err := outfile.Write(path, []byte(f.Text)); err != nil {
			return err
		}
		f.Reproducer, f.Replay = path, "spwemu run "+text.ShellPath(path)
	}
	return nil
}
