package folder

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/spwemu/spwemu/internal/campaign/soak"
	"github.com/spwemu/spwemu/internal/campaign/soak/tally"
	"github.com/spwemu/spwemu/internal/output/outfile"
)

// Format is the version of the stored record.
const Format = 1

// RecordName is the file in a folder that holds it.
const RecordName = "campaign.json"

// Record is a campaign and how far it has come.
type Record struct {
	soak.Spec
	Identity  string `json:"identity"`
	Behaviour string `json:"behaviour"`
	// Runs is how many the whole campaign is to have; 0 if only time bounds it.
	Runs     int64         `json:"runs"`
	Finished bool          `json:"finished"`
	Wall     time.Duration `json:"wall_ns"`
	// Tally is of the shard's first runs, with none left out.
	Tally *tally.Tally `json:"tally"`
}

// envelope lets a reader tell a record that was damaged or edited from a true one.
type envelope struct {
	Format   int             `json:"format"`
	Checksum string          `json:"checksum"`
	Campaign json.RawMessage `json:"campaign"`
}

// NewRecord is that of a campaign that has not begun.
func NewRecord(c *soak.Campaign) *Record {
	return &Record{Spec: c.Spec, Identity: c.Identity, Behaviour: c.Behaviour, Tally: tally.New()}
}

// differs says why two records' runs do not add up, or nothing if they do.
func (r *Record) differs(other *Record) string {
	switch {
	case r.Identity != other.Identity:
		return "of another scenario, or with another seed, engine or kinds of fault"
	case r.Behaviour != other.Behaviour:
		return "from a release of spwemu that runs it differently"
	default:
		return ""
	}
}

func (r *Record) write(folder string) error {
	body, err := json.Marshal(r)
	if err != nil {
		return err
	}
	data, err := json.Marshal(envelope{Format, checksum(body), body})
	if err != nil {
		return err
	}
	return outfile.Write(filepath.Join(folder, RecordName), append(data, '\n'))
}

// read fails with fs.ErrNotExist where there is no record.
func read(folder string) (*Record, error) {
	path := filepath.Join(folder, RecordName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("%w: name a folder that may be read", err)
	}
	var e envelope
	var r Record
	if err = json.Unmarshal(data, &e); err == nil && e.Format > Format {
		return nil, fmt.Errorf("%s has format %d, from a newer release: upgrade spwemu, which now reads format %d", path, e.Format, Format)
	}
	if err != nil || e.Checksum != checksum(e.Campaign) || json.Unmarshal(e.Campaign, &r) != nil || r.Tally == nil {
		return nil, fmt.Errorf("%s is damaged, or is not a campaign's: restore it, or start again in another folder", path)
	}
	return &r, nil
}

func checksum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
