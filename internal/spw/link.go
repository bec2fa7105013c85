package spw

// LinkState is a state of the link state machine.
type LinkState uint8

// The six states, in the order in which a link starts.
const (
	ErrorReset LinkState = iota
	ErrorWait
	Ready
	Started
	Connecting
	Run
)

func (s LinkState) String() string {
	return [...]string{"ErrorReset", "ErrorWait", "Ready", "Started", "Connecting", "Run"}[s]
}

// LinkError is a reason for a link to restart.
type LinkError uint8

// The errors that a link detects.
const (
	NoError LinkError = iota
	DisconnectError
	ParityError
	EscapeError
	CreditError
	SequenceError
)

func (e LinkError) String() string {
	return [...]string{"none", "disconnect", "parity", "escape", "credit", "sequence"}[e]
}

// The fixed times and rate of ECSS-E-ST-50-12C.
const (
	ErrorResetTime    = 6400 * Nanosecond
	ErrorWaitTime     = 12800 * Nanosecond
	StartTimeout      = 12800 * Nanosecond // of Started, and again of Connecting
	DisconnectTimeout = 850 * Nanosecond
	StartRate         = 10 * Mbps
)
