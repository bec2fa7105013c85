package campaign

import (
	"io"
	"time"

	"github.com/spwemu/spwemu/internal/output/junit"
	"github.com/spwemu/spwemu/internal/output/report"
)

// Progress is how far a campaign, or one shard, has come.
type Progress struct {
	Part Part
	Wall time.Duration
	// CutShort says that it was stopped before it had done what was asked.
	CutShort bool
	// Announce, if not nil, is told of slow work that a summary begins, such as
	// "shrinking 2 findings". It gives the way to tell of the share that is done.
	Announce func(work string) (watch func(share float64))
}

// Summary is the outcome of a campaign. Its JSON is what --json prints.
type Summary interface {
	Outcome() Outcome
	// SaveReproducers hands over each scenario that is to be a file, and notes
	// where it went. It comes before the methods below.
	SaveReproducers(save func(name, text string) (path string, err error)) error
	Print(w io.Writer)
	JUnit() junit.Suite
	Report(w io.Writer, source report.Source) error
}

// Table is a Summary that --csv can write.
type Table interface {
	CSV(w io.Writer) error
}

// Outcome decides the exit code.
type Outcome int

// The outcomes.
const (
	Passed    Outcome = iota
	NotPassed         // failed or inconclusive
	// EmulatorBug is a run that crashed, or came out differently when repeated.
	EmulatorBug
)
