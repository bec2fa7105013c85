package rmap

import "github.com/spwemu/spwemu/internal/spw"

// MayWrite reports whether a packet is under way that is, or may yet be, a command.
func (t *Target) MayWrite() bool {
	d := &t.decoder
	return d.got > 0 && !d.foreign && (!d.sound || !d.Header.Instruction.IsReply())
}

// PutAll is Put for each byte.
func (t *Target) PutAll(data []byte) {
	d := &t.decoder
	for len(data) > 0 && !d.foreign {
		n := 0
		if d.sound { // then all that is left of the header's length is data
			n = int(min(spw.Size(len(data)), d.Header.trailer()-1-d.beyond))
		}
		if n <= 0 {
			t.Put(data[0])
			data = data[1:]
			continue
		}
		d.beyond, d.crc = d.beyond+spw.Size(n), d.crc.Add(data[:n]...)
		if !d.Header.Instruction.IsReply() && t.refusal == Success {
			t.hold(data[:n]...)
		}
		data = data[n:]
	}
}
