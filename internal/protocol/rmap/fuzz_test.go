package rmap

import (
	"bytes"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// FuzzPacket holds that a sound command is rebuilt as it came, that every reply
// is sound, and that no packet harms the next one.
func FuzzPacket(f *testing.F) {
	data := []byte{1, 2, 3, 4}
	for _, i := range []Instruction{read, write | 1, verifiedWrite | 3, modify, write &^ Command, read &^ Command} {
		f.Add(command(i, 4, data), false, true)
	}
	f.Fuzz(func(t *testing.T, packet []byte, eep, mend bool) {
		// Chance alone seldom gets past the header CRC.
		if packet = bytes.Clone(packet); mend && len(packet) > 2 {
			if size := Instruction(packet[2]).headerSize(); len(packet) >= size {
				packet[size-1] = byte(CRC(0).Add(packet[:size-1]...))
			}
		}
		marker := spw.EOP
		if eep {
			marker = spw.EEP
		}
		h, got, status, ok := parse(packet, marker)
		if ok && status == Success && !h.Instruction.IsReply() && !bytes.Equal(build(nil, h, got), packet) {
			t.Errorf("rebuilt as % x", build(nil, h, got))
		}
		if ok && h.Length > 1<<14 && !h.Instruction.Has(Increment) {
			return // megabytes from one address take too long
		}
		d := newDevice()
		reply := d.serve(packet, marker)
		if owed := ok && !h.Instruction.IsReply() && h.Instruction.Has(WantsReply); owed != (reply != nil) {
			t.Fatalf("the reply is % x", reply)
		}
		if reply != nil {
			r, _, status, ok := parse(reply[len(h.ReplyPath()):], spw.EOP)
			if !ok || status != Success || !r.Instruction.IsReply() || r.Transaction != h.Transaction {
				t.Errorf("the reply is % x", reply)
			}
		}
		if next := d.serve(command(write, 4, data), spw.EOP); len(next) != 8 || next[3] != 0 {
			t.Errorf("the next command gets % x", next)
		}
	})
}
