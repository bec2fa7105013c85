package inspect

import (
	"encoding/hex"
	"testing"

	"github.com/spwemu/spwemu/internal/pins/monitor"
)

// The packets are the first test pattern of ECSS-E-ST-50-52C, annex A.4.
func TestRMAPIsDecoded(t *testing.T) {
	const (
		header = "fe016c0067000000a00000000000109f"
		write  = header + "0123456789abcdef101112131415161756"
		told   = "RMAP write from 0x67 to 0xfe, transaction 0: address 0xa0000000, length 16, key 0x00"
	)
	for _, c := range []struct {
		bytes  string
		ending monitor.Ending
		want   string
	}{
		{write, monitor.EOP, told},
		{"0307" + write, monitor.EOP, told + ", by path [3 7]"},
		{write[:len(write)-2] + "57", monitor.EOP, told + "; damaged: invalid_data_crc"},
		{header + "01", monitor.EOP, told + "; damaged: early_eop"},
		{header + "01", monitor.Cut, told},
		{"67012c00fe0000ed", monitor.EOP, "RMAP write reply from 0xfe to 0x67, transaction 0: success"},
		{"67012c00fe0000ee", monitor.EOP, ""},
		{"0102", monitor.EOP, ""},
	} {
		bytes, _ := hex.DecodeString(c.bytes)
		got := ""
		if a, ok := decodeRMAP(monitor.Packet{Bytes: bytes, Length: int64(len(bytes)), Ending: c.ending}); ok {
			got = a.String()
		}
		if got != c.want {
			t.Errorf("%s:\n got %s\nwant %s", c.bytes, got, c.want)
		}
	}
}
