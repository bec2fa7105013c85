package result

import "github.com/spwemu/spwemu/internal/spw"

// Requirement is one bound on one flow or one interrupt, and how it fared.
type Requirement struct {
	On    string  `json:"on"`    // such as "science (camera -> memory)" or "interrupt 3"
	Flow  *int    `json:"flow"`  // its place in traffic; null for an interrupt
	ID    *spw.ID `json:"id"`    // null for a flow
	Bound string  `json:"bound"` // its key in the scenario
	Unit  Unit    `json:"unit"`
	Limit float64 `json:"limit"`
	// Measured and Margin are null if there was nothing to judge. The margin is
	// what was to spare, and negative for a miss.
	Measured *float64 `json:"measured"`
	Margin   *float64 `json:"margin"`
	Verdict  Verdict  `json:"verdict"`
}

// Unit is what a requirement's figures are in.
type Unit string

// The units.
const (
	Nanoseconds   Unit = "ns"
	BitsPerSecond Unit = "bps"
	Count         Unit = "count"
)
