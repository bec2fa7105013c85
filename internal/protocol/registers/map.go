// Package registers is what RMAP finds at a router's port 0. A Map is a table of
// words over the one set of settings and counters that Router names, and each
// map has files of its own: generic.go, and flight*.go for the GR740 and the GR718B.
// It imports rmap and the vocabulary.
//
// It is the emulator's inside and not for import.
package registers

import (
	"encoding/binary"
	"iter"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Registers are 32 bits, most significant byte first.
const wordSize = 4

// Map is one kind of router's registers, none of which overlap. A word below End
// that is none of them reads as zero, and cannot be written.
type Map struct {
	End       config.MemoryAddress
	Registers []Register
}

// Register is one word, or one for each member of a family. That of member n
// lies at At + n × Stride.
type Register struct {
	Name       string
	At, Stride config.MemoryAddress
	Each       Family
	Read       func(r Router, n int) uint32
	// Write is nil if the register is read-only.
	Write func(r Router, n int, word uint32)
	// Clears says that a write acts even if it gives the word that a read would.
	Clears bool
}

// Family reports whether a router has a member n. It is nil for a single word.
type Family func(r Router, n int) bool

func eachID(_ Router, n int) bool { return n < spw.StandardIDs }

func eachLinkPort(r Router, n int) bool {
	return n > 0 && n <= int(spw.MaxPort) && r.Status().Ports.Has(spw.PortNumber(n))
}

func eachAddress(_ Router, n int) bool {
	return n >= int(spw.FirstLogical) && n <= int(spw.LastLogical)
}

// Space is a router seen through a map, as an rmap.Space.
type Space struct {
	Map    *Map
	Router Router
}

// find is the register at an address, or nil, and whose it is.
func (s Space) find(at config.MemoryAddress) (*Register, int) {
	for i := range s.Map.Registers {
		reg := &s.Map.Registers[i]
		if reg.Each == nil && at == reg.At {
			return reg, 0
		}
		if reg.Each == nil || at < reg.At || (at-reg.At)%reg.Stride != 0 {
			continue
		}
		if n := int((at - reg.At) / reg.Stride); reg.Each(s.Router, n) {
			return reg, n
		}
	}
	return nil, 0
}

// WordSize is the unit of each access.
func (Space) WordSize() int { return wordSize }

// Permits refuses an access past the map, and a write that touches any word
// which is not writable.
func (s Space) Permits(at config.MemoryAddress, size spw.Size, write bool) bool {
	end := at + config.MemoryAddress(size)
	if end > s.Map.End {
		return false
	}
	for ; write && at < end; at += wordSize {
		if reg, _ := s.find(at); reg == nil || reg.Write == nil {
			return false
		}
	}
	return true
}

// Read fetches whole words.
func (s Space) Read(at config.MemoryAddress, into []byte) {
	for ; len(into) > 0; at, into = at+wordSize, into[wordSize:] {
		var word uint32
		if reg, n := s.find(at); reg != nil {
			word = reg.Read(s.Router, n)
		}
		binary.BigEndian.PutUint32(into, word)
	}
}

// Write stores words that Permits has allowed. A setting that has its value
// already is left alone, and so is no event.
func (s Space) Write(at config.MemoryAddress, from []byte) {
	for at, word := range eachWord(at, from) {
		if reg, n := s.find(at); reg.Clears || word != reg.Read(s.Router, n) {
			reg.Write(s.Router, n, word)
		}
	}
}

// eachWord yields the words of a write, with their addresses.
func eachWord(at config.MemoryAddress, from []byte) iter.Seq2[config.MemoryAddress, uint32] {
	return func(yield func(config.MemoryAddress, uint32) bool) {
		for ; len(from) > 0 && yield(at, binary.BigEndian.Uint32(from)); at, from = at+wordSize, from[wordSize:] {
			continue
		}
	}
}
