package rmap

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"os"
	"path/filepath"
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

type hexBytes []byte

func (h *hexBytes) UnmarshalText(text []byte) (err error) {
	*h, err = hex.DecodeString(string(text))
	return err
}

// pattern is one of the standard's test patterns.
type pattern struct {
	Name         string   `json:"name"`
	CommandPath  hexBytes `json:"command_path"`
	Command      hexBytes `json:"command"`
	ReplyPath    hexBytes `json:"reply_path"`
	Reply        hexBytes `json:"reply"`
	MemoryBefore hexBytes `json:"memory_before"`
}

func patterns(t *testing.T) (all []pattern) {
	t.Helper()
	dir := os.Getenv("SPWEMU_VECTORS")
	if dir == "" && os.Getenv("SPWEMU_CI") != "1" {
		t.Skip("SPWEMU_VECTORS does not name the reference data")
	}
	text, err := os.ReadFile(filepath.Join(dir, "rmap.json"))
	if err != nil {
		t.Fatal(err)
	}
	if err := json.Unmarshal(text, &all); err != nil || len(all) == 0 {
		t.Fatalf("%d patterns: %v", len(all), err)
	}
	return all
}

func TestPatternsAreParsedAndRebuilt(t *testing.T) {
	for _, p := range patterns(t) {
		for _, each := range [][2][]byte{{p.CommandPath, p.Command}, {p.ReplyPath, p.Reply}} {
			path, packet := each[0], each[1]
			h, data, status, ok := parse(packet, spw.EOP)
			if !ok || status != Success {
				t.Fatalf("%s: % x is %s, ok %t", p.Name, packet, status, ok)
			}
			if got, want := build(path, h, data), append(bytes.Clone(path), packet...); !bytes.Equal(got, want) {
				t.Errorf("%s:\n got % x\nwant % x", p.Name, got, want)
			}
		}
	}
}

func TestTargetMakesTheListedReply(t *testing.T) {
	for _, p := range patterns(t) {
		h, data, _, _ := parse(p.Command, spw.EOP)
		d := newDevice()
		d.key, d.memory.Base = 0, 0xA0000000
		d.memory.Write(h.Address, p.MemoryBefore)
		if got, want := d.serve(p.Command, spw.EOP), append(bytes.Clone(p.ReplyPath), p.Reply...); !bytes.Equal(got, want) {
			t.Errorf("%s:\n got % x\nwant % x", p.Name, got, want)
		}
		if got := d.peek(h.Address, len(data)); h.Instruction.Has(Write) && !bytes.Equal(got, data) {
			t.Errorf("%s wrote % x", p.Name, got)
		}
	}
}
