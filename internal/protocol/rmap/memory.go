package rmap

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Space is what a target gives access to, in whole words.
type Space interface {
	// WordSize divides 64.
	WordSize() int
	Permits(at config.MemoryAddress, size spw.Size, write bool) bool
	Read(at config.MemoryAddress, into []byte)
	Write(at config.MemoryAddress, from []byte)
}

const pageSize = 1024

// Memory is a node's memory. It reads as zeros, and holds only the pages that
// have been written.
type Memory struct {
	Base  config.MemoryAddress
	Size  spw.Size
	pages map[config.MemoryAddress]*[pageSize]byte
}

// WordSize is one byte.
func (m *Memory) WordSize() int { return 1 }

// Permits reports whether the span lies inside the memory.
func (m *Memory) Permits(at config.MemoryAddress, size spw.Size, _ bool) bool {
	return at >= m.Base && spw.Size(at-m.Base)+size <= m.Size
}

// Read copies out of the memory.
func (m *Memory) Read(at config.MemoryAddress, into []byte) {
	for len(into) > 0 {
		n := min(len(into), int(pageSize-at%pageSize))
		if page := m.pages[at/pageSize]; page != nil {
			copy(into, page[at%pageSize:])
		} else {
			clear(into[:n])
		}
		at, into = at+config.MemoryAddress(n), into[n:]
	}
}

// Write copies into the memory.
func (m *Memory) Write(at config.MemoryAddress, from []byte) {
	if m.pages == nil {
		m.pages = map[config.MemoryAddress]*[pageSize]byte{}
	}
	for len(from) > 0 {
		page := m.pages[at/pageSize]
		if page == nil {
			page = new([pageSize]byte)
			m.pages[at/pageSize] = page
		}
		n := copy(page[at%pageSize:], from)
		at, from = at+config.MemoryAddress(n), from[n:]
	}
}

// Clear zeroes the memory.
func (m *Memory) Clear() { m.pages = nil }

// pieceSize is how much of a long transfer is held at once.
const pieceSize = 64

// cursor walks a command's span of a space.
type cursor struct {
	space  Space
	at     config.MemoryAddress
	moving bool // the address increments
}

// stride is the most to transfer in one access.
func (c *cursor) stride() int {
	if c.moving {
		return pieceSize
	}
	return c.space.WordSize()
}

func (c *cursor) pass(n int) (at config.MemoryAddress) {
	at = c.at
	if c.moving {
		c.at += config.MemoryAddress(n)
	}
	return at
}

// write stores the whole words of data.
func (c *cursor) write(data []byte) {
	data = data[:len(data)-len(data)%c.space.WordSize()]
	for len(data) > 0 {
		n := min(len(data), c.stride())
		c.space.Write(c.pass(n), data[:n])
		data = data[n:]
	}
}

// reader is the data of a read reply, fetched as the reply goes out.
type reader struct {
	cursor
	left  int
	piece [pieceSize]byte
}

func (r *reader) Next() []byte {
	piece := r.piece[:min(r.left, r.stride())]
	r.space.Read(r.pass(len(piece)), piece)
	r.left -= len(piece)
	return piece
}
