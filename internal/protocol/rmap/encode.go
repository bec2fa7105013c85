package rmap

import "github.com/spwemu/spwemu/internal/spw"

// Source gives bytes a piece at a time, so that nothing long is ever held whole.
type Source interface {
	// Next is the next piece, good until the next call. It is empty at the end.
	Next() []byte
}

// Bytes is a source of one piece.
type Bytes []byte

// Next gives the bytes, once.
func (b *Bytes) Next() []byte {
	piece := *b
	*b = nil
	return piece
}

// Append adds the header and its CRC to dst.
func (h *Header) Append(dst []byte) []byte {
	start, i := len(dst), h.Instruction
	if i.IsReply() {
		dst = append(dst, byte(h.Initiator), ProtocolID, byte(i), byte(h.Status), byte(h.Target))
	} else {
		dst = append(dst, byte(h.Target), ProtocolID, byte(i), h.Key)
		dst = append(append(dst, h.replyField()...), byte(h.Initiator))
	}
	dst = appendNumber(dst, uint64(h.Transaction), 2)
	switch {
	case !i.IsReply():
		dst = appendNumber(appendNumber(dst, uint64(h.Address), 5), uint64(h.Length), 3)
	case i.HasData():
		dst = appendNumber(append(dst, 0), uint64(h.Length), 3)
	}
	return append(dst, byte(CRC(0).Add(dst[start:]...)))
}

func appendNumber(dst []byte, n uint64, size int) []byte {
	for i := size - 1; i >= 0; i-- {
		dst = append(dst, byte(n>>(8*i)))
	}
	return dst
}

// PacketSize is the length of the header's packet, without a path.
func (h *Header) PacketSize() spw.Size {
	var head [longestHeader]byte
	size := spw.Size(len(h.Append(head[:0])))
	if h.Instruction.HasData() {
		size += h.Length + 1
	}
	return size
}

// Encoder is the source of one packet: path, header, data and their CRC.
type Encoder struct {
	head Bytes
	data Source // nil once the CRC has gone, or if there is none to go
	crc  [1]byte
	size int
}

// Start begins a packet. The data, if it has any, are as long as the header says.
func (e *Encoder) Start(path []byte, h *Header, data Source) {
	*e = Encoder{head: h.Append(append(make([]byte, 0, len(path)+longestHeader), path...))}
	e.size = len(e.head)
	if h.Instruction.HasData() {
		e.data, e.size = data, e.size+int(h.Length)+1
	}
}

// Len is the length of the whole packet.
func (e *Encoder) Len() int { return e.size }

// Next gives the next piece of the packet.
func (e *Encoder) Next() []byte {
	if len(e.head) > 0 || e.data == nil {
		return e.head.Next()
	}
	if piece := e.data.Next(); len(piece) > 0 {
		e.crc[0] = byte(CRC(e.crc[0]).Add(piece...))
		return piece
	}
	e.data = nil
	return e.crc[:]
}
