package inspect

import (
	"fmt"
	"strings"

	"github.com/spwemu/spwemu/internal/config"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/spw"
)

// firstLogical is the lowest logical address. Bytes below it lead a packet along a path.
const firstLogical = 32

// access is an RMAP command or reply.
type access struct {
	path   []byte
	header rmap.Header
	flaw   rmap.Status // in what follows the header, where all of that was seen
}

// RMAP counts the packets with a sound RMAP header.
type RMAP struct {
	Commands int64 `json:"commands"`
	Replies  int64 `json:"replies"`
	// Failed is replies with a status other than 0, and Damaged is packets whose
	// data have a wrong length or CRC, or end in an EEP.
	Failed  int64 `json:"failed"`
	Damaged int64 `json:"damaged"`
}

func (r *RMAP) count(a access) {
	switch {
	case !a.header.Instruction.IsReply():
		r.Commands++
	case a.header.Status != rmap.Success:
		r.Failed++
		fallthrough
	default:
		r.Replies++
	}
	if a.flaw != rmap.Success {
		r.Damaged++
	}
}

func decodeRMAP(p monitor.Packet) (a access, ok bool) {
	start := 0
	for start < len(p.Bytes) && p.Bytes[start] < firstLogical {
		start++
	}
	if len(p.Bytes) < start+2 || p.Bytes[start+1] != rmap.ProtocolID {
		return a, false
	}
	var d rmap.Decoder
	for _, b := range p.Bytes[start:] {
		ok = d.Put(b) == rmap.HeaderEnd || ok
	}
	a = access{path: p.Bytes[:start], header: d.Header}
	switch {
	case p.Ending == monitor.EEP:
		a.flaw, _ = d.End(spw.EEP)
	case p.Ending == monitor.EOP && p.Length <= monitor.MostKept:
		a.flaw, _ = d.End(spw.EOP)
	}
	return a, ok
}

func (a access) String() string {
	var b strings.Builder
	h := &a.header
	name := "unused command"
	if op, ok := h.Instruction.Operation(); ok {
		name = [...]string{config.Read: "read", config.Write: "write", config.ReadModifyWrite: "read-modify-write"}[op]
	}
	if h.Instruction.IsReply() {
		fmt.Fprintf(&b, "RMAP %s reply from 0x%02x to 0x%02x, transaction %d: %s", name, uint8(h.Target), uint8(h.Initiator), h.Transaction, h.Status)
		if h.Instruction.HasData() {
			fmt.Fprintf(&b, ", length %d", h.Length)
		}
	} else {
		fmt.Fprintf(&b, "RMAP %s from 0x%02x to 0x%02x, transaction %d: address 0x%x, length %d, key 0x%02x",
			name, uint8(h.Initiator), uint8(h.Target), h.Transaction, uint64(h.Address), h.Length, h.Key)
	}
	if len(a.path) > 0 {
		fmt.Fprintf(&b, ", by path %d", a.path[:min(len(a.path), shownBytes)])
	}
	if a.flaw != rmap.Success {
		fmt.Fprintf(&b, "; damaged: %s", a.flaw)
	}
	return b.String()
}
