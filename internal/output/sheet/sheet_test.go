package sheet

import (
	"strings"
	"testing"
)

func TestTextThatWouldBeMisreadIsMarked(t *testing.T) {
	for _, s := range []string{"=1+1", "+a", "-a", "@SUM(A1)", " =a", "'a", "#N/A", "007", "12", "1-2", "1.10", "1/2", "1e5", "12:30", "50%", "$5", "(1)", "TRUE", "mar-1", "Sept2", "1-Dec"} {
		if got := Text(s).written; got != "'"+s {
			t.Errorf("%q is written as %q", s, got)
		}
	}
	for _, s := range []string{"", "obc", "r1 -- r2", "10Mbit/s", "2ms", "a=b", "may", "decoder1", "trueish", "9f3c0a7b5e1d2c44"} {
		if got := Text(s).written; got != s {
			t.Errorf("%q is written as %q", s, got)
		}
	}
}

func TestASheetKeepsNumbersAndTextApart(t *testing.T) {
	var out strings.Builder
	w := New(&out, "=name", "n")
	w.Add(Text("a, \"b\"\n=c"), Number(-1.5))
	w.Add(Text("a;=b"), Number(int64(12_000_000)))
	w.Add(Value("064"), Value("64"))
	w.Add(Value("1.10"), Cell{})
	const want = `'=name,n
"a, ""b""\n=c",-1.5
a;'=b,12000000
'064,64
'1.10,
`
	if err := w.Finish(); err != nil || out.String() != want {
		t.Errorf("%v, and\n%s", err, out.String())
	}
}
