package folder

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/output/outfile"
)

// Reproducers is where the scenarios of a summary go.
type Reproducers struct {
	Folder string
	// Replaces, if not nil, is the campaign whose earlier reproducers in the
	// folder are stale once these are saved.
	Replaces *Record
	// Resumed says that the folder held this campaign before.
	Resumed bool
	// IsInput reports whether a path is the scenario that was read, which stays as it is.
	IsInput func(path string) bool
}

// listName is the file that holds a savedList.
const listName = ".reproducers"

// savedList tells a campaign's reproducers from the user's files and the user's edits.
type savedList struct {
	Campaign  string            `json:"campaign"`
	Checksums map[string]string `json:"checksums"` // by file name
}

// Save writes a summary's reproducers, and makes the folder only if there is one.
func (r Reproducers) Save(s campaign.Summary) error {
	saved := map[string]string{}
	err := s.SaveReproducers(func(name, text string) (string, error) {
		if err := os.MkdirAll(r.Folder, 0o777); err != nil {
			return "", fmt.Errorf("cannot save the reproducers: %w: give --out a folder that may be written", err)
		}
		if r.IsInput(r.path(name)) {
			name, text = "new-"+name, strings.Replace(text, name, "new-"+name, 1)
		}
		saved[name] = checksum([]byte(text))
		return r.path(name), outfile.Write(r.path(name), []byte(text))
	})
	if err != nil || r.Replaces == nil {
		return err
	}
	return r.replace(savedList{r.Replaces.Identity + " " + r.Replaces.Shard.String(), saved})
}

func (r Reproducers) path(name string) string { return filepath.Join(r.Folder, name) }

func (r Reproducers) replace(now savedList) error {
	var before savedList
	data, err := os.ReadFile(r.path(listName))
	unlisted := errors.Is(err, fs.ErrNotExist)
	if unlisted && len(now.Checksums) == 0 {
		return nil
	}
	listed := json.Unmarshal(data, &before) == nil && before.Campaign == now.Campaign
	entries, _ := os.ReadDir(r.Folder) // if it cannot be read, nothing is removed
	for _, entry := range entries {
		name := entry.Name()
		if now.Checksums[name] != "" || !entry.Type().IsRegular() || r.IsInput(r.path(name)) {
			continue
		}
		if listed && r.unedited(name, before) || unlisted && r.Resumed && r.superseded(name, now) {
			if err := os.Remove(r.path(name)); err != nil {
				return fmt.Errorf("cannot remove a stale reproducer: %w", err)
			}
		}
	}
	if data, err = json.Marshal(now); err != nil {
		return err
	}
	return outfile.Write(r.path(listName), data)
}

func (r Reproducers) unedited(name string, list savedList) bool {
	if list.Checksums[name] == "" {
		return false
	}
	text, err := os.ReadFile(r.path(name))
	return err == nil && checksum(text) == list.Checksums[name]
}

// superseded is for a folder of the first release, which has no list. There a
// reproducer begins with its own name, which ends in its seed.
func (r Reproducers) superseded(name string, now savedList) bool {
	seedless := func(name string) string { return strings.TrimRight(strings.TrimSuffix(name, ".yaml"), "0123456789") }
	for other := range now.Checksums {
		if seedless(other) == seedless(name) {
			text, err := os.ReadFile(r.path(name))
			return err == nil && strings.HasPrefix(string(text), "# Replay: spwemu run "+name+"\n")
		}
	}
	return false
}
