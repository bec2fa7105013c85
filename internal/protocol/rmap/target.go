package rmap

import (
	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/spw"
)

const (
	// VerifyBuffer is the most data that a target checks before it writes.
	VerifyBuffer spw.Size = 4096
	longestRMW   spw.Size = 8 // data and mask
)

// Owner is the device that a target serves.
type Owner interface {
	// Answers reports whether the logical address is the device's.
	Answers(target spw.Address) bool
	Key() byte
	Space() Space
}

// StrictSpace is a space with rules of its own for a command's form.
type StrictSpace interface {
	Space
	Accepts(command *Header) bool
}

// Target carries out the commands that arrive by one port.
type Target struct {
	Owner Owner

	decoder Decoder
	refusal Status // of the command's header
	cursor  cursor
	held    []byte // data not yet written
}

// Outcome is what became of an RMAP packet.
type Outcome struct {
	// Header is the packet's own. A reply is not the target's business: it is
	// only checked, for the initiator.
	Header Header
	Status Status
	Reply  *Encoder // nil if none is owed
}

// Put takes the next byte of a packet.
func (t *Target) Put(b byte) {
	part, h := t.decoder.Put(b), &t.decoder.Header
	switch {
	case part == Other || h.Instruction.IsReply():
	case part == HeaderEnd:
		t.cursor = cursor{t.Owner.Space(), h.Address, h.Instruction.Has(Increment)}
		t.refusal, t.held = t.authorise(h), t.held[:0]
	case t.refusal == Success:
		t.hold(b)
	}
}

// hold keeps a command's data, and writes each whole piece unless it is to be verified.
func (t *Target) hold(data ...byte) {
	t.held = append(t.held, data...)
	if whole := len(t.held) - len(t.held)%pieceSize; whole > 0 && !t.decoder.Header.Instruction.Has(Verify) {
		t.cursor.write(t.held[:whole])
		t.held = append(t.held[:0], t.held[whole:]...)
	}
}

func (t *Target) authorise(h *Header) Status {
	op, known := h.Instruction.Operation()
	space, size := t.cursor.space, h.Length
	if op == config.ReadModifyWrite {
		size /= 2
	}
	strict, isStrict := space.(StrictSpace)
	word, span := spw.Size(space.WordSize()), size
	if !t.cursor.moving {
		span = min(size, word)
	}
	switch {
	case !known || h.Instruction.Has(unusedType): // for the type, clause 5.3.3.4.6 makes the reply optional
		return UnusedCommand
	case !t.Owner.Answers(h.Target):
		return InvalidTargetAddress
	case h.Key != t.Owner.Key():
		return InvalidKey
	case op == config.ReadModifyWrite && (h.Length%2 != 0 || h.Length > longestRMW):
		return RMWLengthError
	case isStrict && !strict.Accepts(h):
		return NotAuthorised
	case size%word != 0 || spw.Size(h.Address)%word != 0 || !space.Permits(h.Address, span, op != config.Read):
		return NotAuthorised
	case op == config.Write && h.Instruction.Has(Verify) && size > VerifyBuffer:
		return VerifyBufferOverrun
	default:
		return Success
	}
}

// End takes the packet's end marker and finishes its command. It is not ok for
// a packet that is dropped in silence.
func (t *Target) End(marker spw.SymbolKind) (o Outcome, ok bool) {
	if o.Status, ok = t.decoder.End(marker); !ok {
		return Outcome{}, false
	}
	o.Header = t.decoder.Header
	h := &o.Header
	if h.Instruction.IsReply() {
		return o, true
	}
	var data Source = new(Bytes)
	var length spw.Size
	switch op, _ := h.Instruction.Operation(); {
	case t.refusal != Success:
		o.Status = t.refusal
	case o.Status != Success && (op != config.Write || h.Instruction.Has(Verify)):
	case op == config.Write: // without verification, even what then proves bad
		t.cursor.write(t.held)
	case op == config.Read:
		data, length = &reader{cursor: t.cursor, left: int(h.Length)}, h.Length
	default:
		old := t.modify()
		data, length = &old, spw.Size(len(old))
	}
	if h.Instruction.Has(WantsReply) {
		reply := h.reply(o.Status, length)
		o.Reply = new(Encoder)
		o.Reply.Start(h.ReplyPath(), &reply, data)
	}
	return o, true
}

// modify writes the data's bits where the mask has ones, and returns what was there.
func (t *Target) modify() Bytes {
	data, mask := t.held[:len(t.held)/2], t.held[len(t.held)/2:]
	old := make(Bytes, len(data))
	t.cursor.space.Read(t.cursor.at, old)
	for i := range data {
		data[i] = data[i]&mask[i] | old[i]&^mask[i]
	}
	t.cursor.write(data)
	return old
}
