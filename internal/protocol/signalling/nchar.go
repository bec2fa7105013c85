package signalling

import "github.com/spwemu/spwemu/internal/spw"

// codeNCharCode puts the identifier in one data character between two codes,
// the first of which tells an interrupt from an acknowledge (Report 3.2.3.5).
var codeNCharCode = Traits{
	Name: "code_nchar_code", IDs: spw.MostIDs, LongestBits: 2*spw.CodeBits + spw.DataBits,
	NewFramer: func() Framer { return &ncharFramer{bracket{size: 1}} },
}

type ncharFramer struct{ bracket }

func (f *ncharFramer) Load(code spw.Code) {
	f.enclose(interruptFlags|ackBitOf(code), byte(code.ID()))
}

func (f *ncharFramer) Read(_, _ spw.Time, s spw.Symbol) Reading {
	r, open := f.read(s)
	r.Code = codeOf(open, spw.ID(f.body[0]))
	return r
}
