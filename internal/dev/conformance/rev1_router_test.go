package conformance

import (
	"testing"

	"github.com/spwemu/spwemu/internal/spw"
)

// receivedUnder is the packets that b receives, with the router of 2008 and of Rev.1.
func receivedUnder(t *testing.T, options, rest string) (received [2]int) {
	t.Helper()
	for i, standard := range []string{"standard: 2008", "standard: rev1"} {
		received[i] = len(play(t, flightStar+"%s", standard+options, rest).mustPass().at("b", spw.PacketReceived))
	}
	return received
}

// Rev.1 5.6.8.3f.
func TestRev1PortZeroIsReachedByAPathOnly(t *testing.T) {
	for standard, want := range map[string]int{"standard: 2008": 2, "standard: rev1": 1} {
		o := play(t, flightStar+`traffic:
  - {from: a, to: r, rmap: write, memory_address: 0x1140, data: "00000001 00000002", at: 100us}
  - {from: a, to: r, address: 40, rmap: read, size: 4, at: 200us}`, standard)
		if got := len(o.at("r", spw.CommandServed)); got != want {
			t.Errorf("%s: port 0 served %d commands, not %d", standard, got, want)
		}
	}
}

// Rev.1 5.6.8.10d.
func TestRev1MulticastLeavesOutDisabledPorts(t *testing.T) {
	got := receivedUnder(t, ", watchdog: 100us, ports: {4: {start: disabled}}, routes: {34: {ports: [3, 4], mode: multicast}}", "traffic: {from: a, to: b, size: 8, at: 100us}")
	if got != [2]int{0, 1} {
		t.Errorf("b received %v", got)
	}
}

// Rev.1 5.6.8.11. Of three packets, one comes before the reset, one after, and one after a change.
func TestRev1ResetMakesEveryLogicalAddressInvalid(t *testing.T) {
	got := receivedUnder(t, "", `traffic: {from: a, to: b, size: 8, at: [100us, 400us, 700us]}
faults: {kind: reset, device: r, at: 200us, for: 10us}
changes: {at: 600us, device: r, set: {power: on}}`)
	if got != [2]int{3, 2} {
		t.Errorf("b received %v", got)
	}
}

// Rev.1 5.6.8.12c. The short packet waits 100 us for the long one, which never stands still.
func TestRev1APacketIsStuckOnlyOnceItHasBegun(t *testing.T) {
	const packets = "traffic: [{from: a, to: b, size: 1000, at: 100us}, {from: c, to: b, size: 8, at: 101us}]"
	if got := receivedUnder(t, ", watchdog: 20us", packets); got != [2]int{1, 2} {
		t.Errorf("b received %v", got)
	}
	stuck := play(t, flightStar+packets+"\nfaults: {kind: stall, device: b, at: 110us, for: 50us}", "standard: rev1, watchdog: 20us").mustPass()
	if stuck.Traffic[0].Errored != 1 {
		t.Errorf("the packet that had begun: %+v", stuck.Traffic[0])
	}
}
