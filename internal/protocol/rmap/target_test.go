package rmap

import (
	"bytes"
	"slices"
	"testing"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

// device owns a target, with 8 KiB of memory at 0x1000.
type device struct {
	key    byte
	memory Memory
	target Target
}

func newDevice() *device {
	d := &device{key: 0x20, memory: Memory{Base: 0x1000, Size: 8192}}
	d.target.Owner = d
	return d
}

func (d *device) Answers(target spw.Address) bool { return target == DefaultAddress }
func (d *device) Key() byte                       { return d.key }
func (d *device) Space() Space                    { return &d.memory }

// serve gives the reply to a packet, or nil.
func (d *device) serve(packet []byte, marker spw.SymbolKind) []byte {
	for _, b := range packet {
		d.target.Put(b)
	}
	if o, ok := d.target.End(marker); ok && o.Reply != nil {
		return gather(o.Reply)
	}
	return nil
}

func (d *device) peek(at config.MemoryAddress, size int) []byte {
	got := make([]byte, size)
	d.memory.Read(at, got)
	return got
}

func gather(s Source) (all []byte) {
	for piece := s.Next(); len(piece) > 0; piece = s.Next() {
		all = append(all, piece...)
	}
	return all
}

func build(path []byte, h Header, data Bytes) []byte {
	var e Encoder
	e.Start(path, &h, &data)
	return gather(&e)
}

func parse(packet []byte, marker spw.SymbolKind) (h Header, data []byte, status Status, ok bool) {
	var d Decoder
	for _, b := range packet {
		if d.Put(b) == DataByte {
			data = append(data, b)
		}
	}
	status, ok = d.End(marker)
	return d.Header, data, status, ok
}

const (
	read          = Command | WantsReply | Increment
	write         = read | Write
	verifiedWrite = write | Verify
	modify        = read | Verify
)

// command is one that the device accepts, before the edits.
func command(i Instruction, length spw.Size, data []byte, edits ...func(*Header)) []byte {
	h := Header{Instruction: i, Target: DefaultAddress, Initiator: 0x67, Transaction: 0x1234, Key: 0x20, Address: 0x1000, Length: length}
	for _, edit := range edits {
		edit(&h)
	}
	return build(nil, h, data)
}

func at(address config.MemoryAddress) func(*Header) { return func(h *Header) { h.Address = address } }

func flipped(packet []byte, i int) []byte {
	packet = bytes.Clone(packet)
	packet[(i+len(packet))%len(packet)] ^= 0x10
	return packet
}

func TestEachErrorGetsItsStatus(t *testing.T) {
	data := []byte{1, 2, 3, 4}
	verified, long := command(verifiedWrite, 4, data), bytes.Repeat(data, 1025)
	for _, c := range []struct {
		name    string
		packet  []byte
		marker  spw.SymbolKind
		status  byte // as the standard numbers it
		written bool
	}{
		{"sound", verified, spw.EOP, 0, true},
		{"no data", command(write, 0, nil), spw.EOP, 0, false},
		{"a full verify buffer", command(verifiedWrite, 4096, long[:4096]), spw.EOP, 0, true},
		{"the last byte", command(read, 1, nil, at(0x2FFF)), spw.EOP, 0, false},
		{"unused command code", command(Command|Verify|WantsReply, 4, nil), spw.EOP, 2, false},
		{"unused packet type", command(write|unusedType, 4, data), spw.EOP, 2, false},
		{"the other unused packet type", command(write&^Command|unusedType, 4, data), spw.EOP, 2, false},
		{"key", command(write, 4, data, func(h *Header) { h.Key++ }), spw.EOP, 3, false},
		{"data CRC", flipped(verified, -1), spw.EOP, 4, false},
		{"data CRC, unverified", flipped(command(write, 4, data), -1), spw.EOP, 4, true},
		{"data CRC, read-modify-write", flipped(command(modify, 4, []byte{1, 2, 255, 255}), -1), spw.EOP, 4, false},
		{"EOP before the data CRC", verified[:20], spw.EOP, 5, false},
		{"EOP after the header", verified[:16], spw.EOP, 5, false},
		{"a length too great", command(verifiedWrite, 5, data), spw.EOP, 5, false},
		{"a length too small", command(verifiedWrite, 3, data), spw.EOP, 6, false},
		{"data after a read", append(command(read, 4, nil), 0), spw.EOP, 6, false},
		{"EEP in the data", verified[:18], spw.EEP, 7, false},
		{"EEP for EOP", verified, spw.EEP, 7, false},
		// Clause 5.6.1d leaves the choice among several errors to the target.
		{"data CRC, then a byte", append(flipped(verified, -1), 0), spw.EOP, 6, false},
		{"data CRC, then EEP", flipped(verified, -1), spw.EEP, 7, false},
		{"a byte too many, then EEP", append(bytes.Clone(verified), 0), spw.EEP, 6, false},
		{"key, then EEP", command(write, 4, data, func(h *Header) { h.Key++ }), spw.EEP, 3, false},
		{"target address and key", command(write, 4, data, func(h *Header) { h.Target, h.Key = 0x40, 0 }), spw.EOP, 12, false},
		{"verify buffer", command(verifiedWrite, 4097, long[:4097]), spw.EOP, 9, false},
		{"below the memory", command(write, 4, data, at(0xFFF)), spw.EOP, 10, false},
		{"past the memory", command(read, 2, nil, at(0x2FFF)), spw.EOP, 10, false},
		{"extended address", command(read, 2, nil, at(1<<32|0x1000)), spw.EOP, 10, false},
		{"odd read-modify-write", command(modify, 3, data[:3]), spw.EOP, 11, false},
		{"long read-modify-write", command(modify, 10, long[:10]), spw.EOP, 11, false},
		{"target address", command(write, 4, data, func(h *Header) { h.Target = 0x40 }), spw.EOP, 12, false},
	} {
		d := newDevice()
		reply := d.serve(c.packet, c.marker)
		h, _, status, ok := parse(reply, spw.EOP)
		if !ok || status != Success || reply[3] != c.status || h.Transaction != 0x1234 || h.Initiator != 0x67 {
			t.Errorf("%s: the reply is % x; want status %d", c.name, reply, c.status)
		}
		if written := d.peek(0x1000, 1)[0] != 0; written != c.written {
			t.Errorf("%s: written is %t", c.name, written)
		}
		if next := d.serve(verified, spw.EOP); len(next) != 8 || next[3] != 0 {
			t.Errorf("%s: the next command gets % x", c.name, next)
		}
	}
}

func TestDamagedHeaderGetsNoReply(t *testing.T) {
	d, packet := newDevice(), command(write, 4, []byte{1, 2, 3, 4})
	for i := range 16 {
		if reply := slices.Concat(d.serve(flipped(packet, i), spw.EOP), d.serve(packet[:i], spw.EOP), d.serve(packet[:i+1], spw.EEP)); len(reply) > 0 {
			t.Errorf("byte %d: the reply is % x", i, reply)
		}
	}
	if d.peek(0x1000, 1)[0] != 0 {
		t.Error("the memory was written")
	}
}

func TestMemoryKeepsWhatIsWritten(t *testing.T) {
	d, data := newDevice(), make([]byte, 2500) // over three pages
	for i := range data {
		data[i] = byte(i%251 + 1)
	}
	if reply := d.serve(command(write&^WantsReply, 2500, data, at(0x1301)), spw.EOP); reply != nil {
		t.Errorf("a reply that nobody asked for: % x", reply)
	}
	_, got, _, _ := parse(d.serve(command(read, 2502, nil, at(0x1300)), spw.EOP), spw.EOP)
	if !bytes.Equal(got, slices.Concat([]byte{0}, data, []byte{0})) {
		t.Errorf("read back % x", got)
	}
}

func TestWithoutIncrementOneAddressIsUsed(t *testing.T) {
	d := newDevice()
	d.serve(command(write&^Increment, 3, []byte{7, 8, 9}, at(0x2FFF)), spw.EOP)
	if _, got, _, _ := parse(d.serve(command(read&^Increment, 2, nil, at(0x2FFF)), spw.EOP), spw.EOP); !bytes.Equal(got, []byte{9, 9}) {
		t.Errorf("read back % x", got)
	}
}

func TestReadModifyWriteChangesTheMaskedBits(t *testing.T) {
	d := newDevice()
	d.memory.Write(0x1000, []byte{0xF0, 0x55})
	_, old, _, _ := parse(d.serve(command(modify, 4, []byte{0x0F, 0xFF, 0x3C, 0x00}), spw.EOP), spw.EOP)
	if now := d.peek(0x1000, 2); !bytes.Equal(old, []byte{0xF0, 0x55}) || !bytes.Equal(now, []byte{0xCC, 0x55}) {
		t.Errorf("it returns % x and leaves % x", old, now)
	}
}

func TestReplyAddressLosesOnlyItsPadding(t *testing.T) {
	for _, path := range [][]byte{{}, {0}, {5}, {1, 0, 2}, {1, 2, 3, 4}, {1, 2, 3, 4, 0}, bytes.Repeat([]byte{9}, 12)} {
		h := NewCommand(&config.Transfer{Key: 0x20, Address: 0x1000}, 0, path)
		h.Target, h.Initiator = DefaultAddress, 0x67
		if reply := newDevice().serve(build(nil, h, nil), spw.EOP); !bytes.HasPrefix(reply, slices.Concat(path, []byte{0x67, ProtocolID})) {
			t.Errorf("by % x the reply is % x", path, reply)
		}
	}
}
