package units

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/spwemu/spwemu/internal/spw"
)

// check holds a parser to values, and to errors that contain some advice.
func check[T comparable](t *testing.T, parse func(string) (T, error), good map[string]T, bad map[string]string) {
	t.Helper()
	for text, want := range good {
		if got, err := parse(text); err != nil || got != want {
			t.Errorf("%q gives %v, %v; want %v", text, got, err, want)
		}
	}
	for text, advice := range bad {
		if got, err := parse(text); err == nil || !strings.Contains(err.Error(), advice) {
			t.Errorf("%q gives %v, %v; want an error with %q", text, got, err, advice)
		}
	}
}

func TestParseTime(t *testing.T) {
	check(t, ParseTime, map[string]spw.Time{
		"0": 0, "0.0": 0, "7ps": 7, "10us": 10e6, "10 \u00b5s": 10e6, "10\u03bcs": 10e6, "10\u00a0US": 10e6,
		"1.5e3ns": 1.5e6, "1E-3s": 1e9, ".5ms": 5e8, "+2 Seconds": 2e12, "1_000ns": 1e6, "0x10 ns": 16e3, "010ns": 10e3,
		"2min": 120e12, "1.5h": 5400e12, "1 day": 86400e12, "0.3us": 300_000,
		"2591999.999999999999s": 2_591_999_999_999_999_999, // past the 53 bits of a float
	}, map[string]string{
		"10": "needs a unit", "1,5us": "comma", "-1us": "negative", "": "like 10us", "us": "like 10us", "5m": "min or ms",
		"1h30min": "one number", "1 000 us": "one number", "0.5ps": "picosecond", "107d": "too long", "inf": "not a time",
		"1e999999999s": "exponent", "1e-99999999999999999999s": "exponent", strings.Repeat("9", 1<<20) + "s": "too long",
	})
}

func TestParseRate(t *testing.T) {
	check(t, ParseRate, map[string]spw.Rate{
		"100Mbps": 1e8, "100 Mbit/s": 1e8, "100Mb/s": 1e8, "100MBit/s": 1e8, "100 mbits/sec": 1e8, "100MBPS": 1e8,
		"1Gbit/s": 1e9, "2500kbps": 2.5e6, "2e6 bit/s": 2e6, "12.5Mbit/s": 12.5e6,
	}, map[string]string{
		"100": "needs a unit", "100MB/s": "bytes", "100MBps": "bytes", "100MB/S": "bytes", "100 Mbyte/s": "bytes",
		"100MHz": "Mbit/s", "100M": "Mbit/s", "0.5bps": "round", "1e30Gbps": "too fast",
	})
}

func TestParseSize(t *testing.T) {
	check(t, ParseSize, map[string]spw.Size{
		"0": 0, "512": 512, "4KiB": 4096, "4 kib": 4096, "34MB": 34e6, "1kB": 1000, "1.5KiB": 1536, "1GiB": 1 << 30,
		"0x1B": 27, "0B": 0, "16 bytes": 16, "1e3": 1000,
	}, map[string]string{
		"4K": "KiB", "4Mb": "bits", "4Mbit": "bytes", "1.5": "whole", "1,024": "comma", "1e30": "too large",
	})
}

func TestParseInt(t *testing.T) {
	check(t, ParseInt, map[string]int64{
		"0": 0, "0x1F": 31, "0X1f": 31, "1_000": 1000, "010": 10, "0b101": 5, "0o17": 15, "1e6": 1e6, "3.0": 3,
		"9223372036854775807": math.MaxInt64,
	}, map[string]string{
		"9223372036854775808": "too large", "1.5": "whole", "3us": "no unit", "-1": "negative", "0x": "whole", "ten": "like 31",
	})
	check(t, ParseSeed, map[string]spw.Seed{"18446744073709551615": math.MaxUint64}, map[string]string{"18446744073709551616": "too large"})
}

func TestWhatIsWrittenReadsBack(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.Int64Range(0, math.MaxInt64-1).Draw(t, "n") >> rapid.IntRange(0, 62).Draw(t, "shift")
		if got, err := ParseTime(spw.Time(n).String()); int64(got) != n {
			t.Errorf("time %d reads back as %d, %v", n, got, err)
		}
		if got, err := ParseRate(spw.Rate(n).String()); int64(got) != n {
			t.Errorf("rate %d reads back as %d, %v", n, got, err)
		}
		if got, err := ParseSize(FormatSize(spw.Size(n &^ 0xfffff))); int64(got) != n&^0xfffff {
			t.Errorf("size %d reads back as %d, %v", n&^0xfffff, got, err)
		}
	})
}
