package spw

// TimeValueSet is a set of the values of time-codes.
type TimeValueSet uint64

// Has reports whether v is in the set.
func (s TimeValueSet) Has(v TimeValue) bool { return s>>v&1 != 0 }
