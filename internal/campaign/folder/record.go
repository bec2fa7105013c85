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

	"github.com/spwemu/spwemu/internal/campaign"
	"github.com/spwemu/spwemu/internal/output/outfile"
)

// Format is the version of the stored record.
const Format = 1

// RecordName is the file in a folder that holds it.
const RecordName = "campaign.json"

// Record is a campaign and how far it has come.
type Record struct {
	campaign.Spec
	Identity  string `json:"identity"`
	Behaviour string `json:"behaviour"`
	// Runs is how many the whole campaign is to have; 0 if only time bounds it.
	Runs     int64         `json:"runs"`
	Finished bool          `json:"finished"`
	Wall     time.Duration `json:"wall_ns"`
	// Part is of the shard's first cases, with none left out.
	Part campaign.Part `json:"-"`

	stored json.RawMessage // the Part as it was read
}

// storedRecord has the Part of a soak under one key and any other under another,
// so that a release which knows only soak refuses the others.
type storedRecord struct {
	*Record
	Tally json.RawMessage `json:"tally,omitempty"`
	Other json.RawMessage `json:"part,omitempty"`
}

func (s *storedRecord) part() *json.RawMessage {
	if s.Kind == "" {
		return &s.Tally
	}
	return &s.Other
}

// envelope lets a reader tell a record that was damaged or edited from a true one.
type envelope struct {
	Format   int             `json:"format"`
	Checksum string          `json:"checksum"`
	Campaign json.RawMessage `json:"campaign"`
}

// NewRecord is that of a campaign that has not begun.
func NewRecord(runner *campaign.Runner) *Record {
	return &Record{Spec: runner.Spec, Identity: runner.Identity, Behaviour: runner.Behaviour, Part: runner.Kind.NewPart()}
}

// differs says why two records' runs do not add up, or nothing if they do.
func (r *Record) differs(other *Record) string {
	switch {
	case r.KindName() != other.KindName():
		return fmt.Sprintf("of %s, not of %s", r.KindName(), other.KindName())
	case r.Identity != other.Identity && r.Kind != "":
		return "of another scenario, or with other flags"
	case r.Identity != other.Identity:
		return "of another scenario, or with another seed, engine or kinds of fault"
	case r.Behaviour != other.Behaviour:
		return "from a release of spwemu that runs it differently"
	default:
		return ""
	}
}

func (r *Record) write(folder string) (err error) {
	s := storedRecord{Record: r}
	if *s.part(), err = json.Marshal(r.Part); err != nil {
		return err
	}
	body, err := json.Marshal(s)
	if err != nil {
		return err
	}
	data, err := json.Marshal(envelope{Format, checksum(body), body})
	if err != nil {
		return err
	}
	return outfile.Write(filepath.Join(folder, RecordName), append(data, '\n'))
}

// read fails with fs.ErrNotExist where there is no record. It leaves the Part to decode.
func read(folder string) (*Record, error) {
	path := filepath.Join(folder, RecordName)
	data, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, err
	} else if err != nil {
		return nil, fmt.Errorf("%w: name a folder that may be read", err)
	}
	var e envelope
	s := storedRecord{Record: new(Record)}
	if err = json.Unmarshal(data, &e); err == nil && e.Format > Format {
		return nil, fmt.Errorf("%s has format %d, from a newer release: upgrade spwemu, which now reads format %d", path, e.Format, Format)
	}
	if err != nil || e.Checksum != checksum(e.Campaign) || json.Unmarshal(e.Campaign, &s) != nil || *s.part() == nil {
		return nil, damaged(folder)
	}
	s.stored = *s.part()
	return s.Record, nil
}

func (r *Record) decode(kind campaign.Kind, folder string) error {
	if r.Part = kind.NewPart(); json.Unmarshal(r.stored, r.Part) != nil {
		return damaged(folder)
	}
	return nil
}

func damaged(folder string) error {
	return fmt.Errorf("%s is damaged, or is not a campaign's: restore it, or start again in another folder", filepath.Join(folder, RecordName))
}

func checksum(data []byte) string { return fmt.Sprintf("%x", sha256.Sum256(data)) }
