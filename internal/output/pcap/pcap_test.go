package pcap

import (
	"bytes"
	"os/exec"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestTsharkReadsTheFile(t *testing.T) {
	if _, err := exec.LookPath("tshark"); err != nil {
		nettest.Missing(t, "tshark")
	}
	var file, complaints bytes.Buffer
	w := NewWriter(&file, []string{"a.1 -> カメラ.2", "d,s"})
	w.Origin = -spw.Second
	w.Write(0, monitor.Packet{At: 1500, Bytes: []byte{0x20, 1, 2}, Length: 3})
	w.Write(1, monitor.Packet{At: spw.Millisecond, Bytes: []byte{0xfe}, Length: 1, Ending: monitor.EEP})
	w.Write(1, monitor.Packet{At: spw.Second, Bytes: []byte{7, 8}, Length: 1 << 20, Ending: monitor.Cut, Headless: true})
	w.Write(0, monitor.Packet{At: 2 * spw.Second})
	if err := w.Finish(); err != nil {
		t.Fatal(err)
	}
	tshark := exec.CommandContext(t.Context(), "tshark", "-n", "-r", "-", "-T", "fields", "-E", "separator=|",
		"-e", "frame.interface_name", "-e", "frame.time_epoch", "-e", "frame.len", "-e", "frame.comment", "-e", "data.data")
	tshark.Stdin, tshark.Stderr = &file, &complaints
	got, err := tshark.Output()
	const want = `a.1 -> カメラ.2|1.000000001|3||200102
d,s|1.001000000|1|EEP|fe
d,s|2.000000000|1048576|cut,start not seen|0708
a.1 -> カメラ.2|3.000000000|0||
`
	if err != nil || string(got) != want {
		t.Errorf("%v\n%s\n%s", err, got, &complaints)
	}
}
