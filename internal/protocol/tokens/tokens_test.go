package tokens_test

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/protocol/tokens"
)

func converts(t *testing.T, convert func(string) (string, error), in, want string) {
	t.Helper()
	if got, err := convert(in); got != want || err != nil {
		t.Errorf("%q gives %q, %v; want %q", in, got, err, want)
	}
}

func TestBitsAreThoseOfAVHDLTransmitter(t *testing.T) {
	rows := nettest.Vectors(t, "wire.csv")
	for _, row := range rows {
		converts(t, tokens.Encode, row["tokens"], row["bits"])
		sent := slices.DeleteFunc(strings.Fields(row["tokens"]), func(s string) bool { return s == "NULL" })
		converts(t, tokens.Decode, row["bits"], strings.Join(sent, " "))
	}
	t.Log(len(rows), "rows")
}

func TestDamagedBitsDecodeAsInAVHDLReceiver(t *testing.T) {
	rows := nettest.Vectors(t, "flips.csv")
	for _, row := range rows {
		converts(t, tokens.Decode, row["bits"], row["decoded"])
	}
	t.Log(len(rows), "rows")
}

func TestEncode(t *testing.T) {
	for in, want := range map[string]string{
		"":              "",
		"NULL":          "01110100",
		"fct EOP\teep":  "0100" + "0101" + "1110",
		"D:01 d:0xFF":   "10" + "10000000" + "00" + "11111111",
		"D:01 B:83 FCT": "10" + "10000000" + "1111" + "10" + "11000001" + "1100",
	} {
		converts(t, tokens.Encode, in, want)
	}
	for _, bad := range []string{"ESC", "D", "D:", "D:100", "B:zz", "D:-1", "NULL:00"} {
		if _, err := tokens.Encode("NULL " + bad); err == nil || !strings.Contains(err.Error(), bad) {
			t.Errorf("%s gives the error %v", bad, err)
		}
	}
}

func TestDecode(t *testing.T) {
	for in, want := range map[string]string{
		"1111 0000 01110100 0100 01":   "FCT", // no error before the first NULL
		"01110100 0100 0":              "",    // not checked yet
		"01110100 0100 11 00 0100 01":  "!parity",
		"01110100 0100 0111 0101 11":   "FCT !escape",
		"01110100 0111 0111 01":        "!escape",
		"01110100 0111 10 11000001 11": "B:83",
	} {
		converts(t, tokens.Decode, in, want)
	}
}

func TestFilterGivesALineForEachLine(t *testing.T) {
	for name, in := range map[string]string{
		"plain":   "FCT\n\nEOP",
		"Windows": "\xef\xbb\xbfFCT\r\n\r\nEOP\r\n",
		"UTF-16":  "\xff\xfeF\x00C\x00T\x00\n\x00\n\x00E\x00O\x00P\x00",
	} {
		var out strings.Builder
		if err := tokens.Filter(strings.NewReader(in), &out, io.Discard, tokens.Encode); err != nil || out.String() != "0100\n\n0101\n" {
			t.Errorf("%s: got %q, %v", name, &out, err)
		}
	}
}

func TestFilterNamesTheBadLine(t *testing.T) {
	err := tokens.Filter(strings.NewReader("01\n012\n"), io.Discard, io.Discard, tokens.Decode)
	if want := "stdin:2: '2' is no bit: use 0 and 1"; err == nil || err.Error() != want {
		t.Errorf("got %v, want %s", err, want)
	}
}
