package rmap

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// Part is what a byte turned out to be.
type Part uint8

// The parts that a reader of packets acts on.
const (
	Other     Part = iota
	HeaderEnd      // the CRC of a sound header
	DataByte
)

// Decoder reads a packet from its logical address on. The zero value is ready.
type Decoder struct {
	// Header is good from HeaderEnd until the next HeaderEnd.
	Header Header

	head    [longestHeader]byte
	got     int // bytes of head
	sound   bool
	foreign bool     // not RMAP, or a bad header CRC
	beyond  spw.Size // bytes after the header
	crc     CRC
}

// Put takes the next byte.
func (d *Decoder) Put(b byte) Part {
	switch {
	case d.foreign:
		return Other
	case !d.sound:
		return d.putHeader(b)
	}
	d.beyond++
	d.crc = d.crc.Add(b)
	if d.beyond < d.Header.trailer() {
		return DataByte
	}
	return Other
}

func (d *Decoder) putHeader(b byte) Part {
	d.head[d.got] = b
	d.got++
	if d.got <= 2 || d.got < Instruction(d.head[2]).headerSize() {
		d.foreign = d.got == 2 && b != ProtocolID
		return Other
	}
	if d.foreign = CRC(0).Add(d.head[:d.got]...) != 0; d.foreign {
		return Other
	}
	d.Header, d.sound = parseHeader(d.head[:d.got]), true
	return HeaderEnd
}

// trailer is how many bytes follow the header.
func (h *Header) trailer() spw.Size {
	if h.Instruction.HasData() {
		return h.Length + 1
	}
	return 0
}

// End takes the end marker, says what was wrong after the header, and readies
// the decoder for the next packet. A packet without a sound header, or with an
// EEP straight after it, is not ok: it is dropped in silence. Clause 5.6.1d
// leaves the order of the errors to the target.
func (d *Decoder) End(marker spw.SymbolKind) (status Status, ok bool) {
	ok = d.sound && (marker == spw.EOP || d.beyond > 0)
	switch want := d.Header.trailer(); {
	case d.beyond > want:
		status = TooMuchData
	case marker != spw.EOP:
		status = EEP
	case d.beyond < want:
		status = EarlyEOP
	case d.crc != 0:
		status = InvalidDataCRC
	}
	d.got, d.sound, d.foreign, d.beyond, d.crc = 0, false, false, 0, 0
	return status, ok
}

func parseHeader(b []byte) Header {
	h := Header{Instruction: Instruction(b[2])}
	if h.Instruction.IsReply() {
		h.Initiator, h.Status, h.Target = spw.Address(b[0]), Status(b[3]), spw.Address(b[4])
		h.Transaction = uint16(number(b[5:7]))
		if h.Instruction.HasData() {
			h.Length = spw.Size(number(b[8:11]))
		}
		return h
	}
	h.Target, h.Key = spw.Address(b[0]), b[3]
	b = b[4+copy(h.replyField(), b[4:]):]
	h.Initiator, h.Transaction = spw.Address(b[0]), uint16(number(b[1:3]))
	h.Address, h.Length = config.MemoryAddress(number(b[3:8])), spw.Size(number(b[8:11]))
	return h
}

func number(b []byte) (n uint64) {
	for _, digit := range b {
		n = n<<8 | uint64(digit)
	}
	return n
}
