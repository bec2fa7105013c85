package model

// FaultKind is a kind of fault. All that is known of one is its row in
// faultKinds, and its effect in the package fabric or, on a wire, faults.
type FaultKind uint8

// The kinds. Stored campaigns draw from them in this order, so a new one goes last.
const (
	Disconnect FaultKind = iota
	ParityError
	BitFlip
	Noise
	ISRFlip
	Babble
	Reset
	Stall
	Fail
	Hang
)

// FaultTraits is what the scenario reader, the checker, campaigns and outputs
// know of a kind of fault.
type FaultTraits struct {
	Name    string
	Strikes FaultTarget
	// Needs and May are the keys of its entry, besides kind, at and when.
	Needs, May []string
	// Lasts says that it goes on, for its For or for good, and does not strike once.
	Lasts bool
	// Random says that it draws from a random stream of its own.
	Random bool
	// OnlyByName keeps it out of "all", which stored campaigns draw from.
	OnlyByName bool

	// Silences says that no bit crosses its wire, or its device's links, while it is on.
	Silences bool
	// Wipes says that its device forgets its ISR, its registers and its packets.
	Wipes bool
	// StopsReading says that packets back up before its device while it is on.
	StopsReading bool
	// Freezes says that its device takes in and sends no code or packet while it is on.
	Freezes bool

	// Harm is the cause that a campaign gives for what it breaks.
	Harm Harm
	// Begins and Ends are what its device does, as a story tells it.
	Begins, Ends string
	// Leaves is the state of a device that it silences or freezes.
	Leaves string
}

// FaultTarget is what a kind of fault may strike.
type FaultTarget uint8

// The targets.
const (
	AWire FaultTarget = iota
	ADevice
	ANode
)

// Harm is what several kinds of fault may have in common, as the cause of a finding.
type Harm struct {
	Name, Words string
	// Rank is higher for what a network is more surely expected to survive.
	Rank int
}

var (
	linkError   = Harm{"link_error", "a link error", 60}
	flippedBits = Harm{"flipped_bits", "flipped bits", 20}
)

var faultKinds = [...]FaultTraits{
	Disconnect: {
		Name: "disconnect", Strikes: AWire, Needs: []string{"link"}, May: []string{"for"},
		Lasts: true, Silences: true, Harm: linkError,
	},
	ParityError: {
		Name: "parity_error", Strikes: AWire, Needs: []string{"link"}, May: []string{"for"},
		Harm: linkError,
	},
	BitFlip: {
		Name: "bit_flip", Strikes: AWire, Needs: []string{"link", "bits"}, May: []string{"for"},
		Harm: flippedBits,
	},
	Noise: {
		Name: "noise", Strikes: AWire, Needs: []string{"link", "ber"}, May: []string{"for"},
		Lasts: true, Random: true, Harm: flippedBits,
	},
	ISRFlip: {
		Name: "isr_flip", Strikes: ADevice, Needs: []string{"device", "id"}, May: []string{"link"},
		Harm: Harm{"isr_flip", "an upset ISR", 30}, Begins: "has its ISR upset",
	},
	Babble: {
		Name: "babble", Strikes: ANode, Needs: []string{"device"}, May: []string{"code", "id", "every", "reply", "for", "link"},
		Lasts: true, Random: true,
		Harm: Harm{"babble", "a babbling node", 10}, Begins: "babbles", Ends: "stops babbling",
	},
	Reset: {
		Name: "reset", Strikes: ADevice, Needs: []string{"device"}, May: []string{"for", "link"},
		Silences: true, Wipes: true,
		Harm: Harm{"reset", "a reset", 40}, Begins: "is reset", Ends: "comes out of reset", Leaves: "is held in reset",
	},
	Stall: {
		Name: "stall", Strikes: ANode, Needs: []string{"device"}, May: []string{"for", "link"},
		Lasts: true, StopsReading: true,
		Harm: Harm{"stall", "a stalled node", 50}, Begins: "stops reading packets", Ends: "reads packets again",
	},
	Fail: {
		Name: "fail", Strikes: ADevice, Needs: []string{"device"}, May: []string{"for", "link"},
		Lasts: true, OnlyByName: true, Silences: true, Wipes: true,
		Harm: Harm{"fail", "a failed device", 38}, Begins: "fails", Ends: "works again, as after a reset", Leaves: "has failed",
	},
	Hang: {
		Name: "hang", Strikes: ADevice, Needs: []string{"device"}, May: []string{"for", "link"},
		Lasts: true, OnlyByName: true, StopsReading: true, Freezes: true,
		Harm: Harm{"hang", "a hung device", 35}, Begins: "hangs", Ends: "goes on after its hang", Leaves: "is hung",
	},
}

// FaultKinds lists every kind.
func FaultKinds() []FaultKind {
	all := make([]FaultKind, len(faultKinds))
	for i := range all {
		all[i] = FaultKind(i)
	}
	return all
}

// Traits is the kind's row, which nobody may change.
func (k FaultKind) Traits() *FaultTraits { return &faultKinds[k] }

func (k FaultKind) String() string { return k.Traits().Name }

// OnWire reports whether the kind strikes a wire, not a device.
func (k FaultKind) OnWire() bool { return k.Traits().Strikes == AWire }

// Lasts is the trait of that name.
func (k FaultKind) Lasts() bool { return k.Traits().Lasts }
