//go:build unix

package sim

import (
	"math/rand/v2"
	"slices"
	"testing"

	"go.uber.org/goleak"

	"github.com/spwemu/spwemu/internal/dev/simtest"
	"github.com/spwemu/spwemu/internal/pins/monitor"
	"github.com/spwemu/spwemu/internal/spw"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

// Port 1 is a wire with data and strobe crossed. Port 2 is a register whose clock
// rises at 5 ns, 15 ns and so on. Port 3 is unknown until 2 us and again from 4 us.
const (
	verilogBench = "`timescale 1ns / 1ps" + `
module bench;
  reg clk = 0, d2 = 0, s2 = 0, d3;
  wire [2:0] d, s;
  always #5 clk = !clk;
  always @(posedge clk) {d2, s2} <= {d[1], s[1]};
  initial begin $display("0 end"); #2000 d3 = 0; #2000 d3 = 1'bx; end
  spwemu_pins #(.PORTS(3)) pins (.d_to_core(d), .s_to_core(s), .d_from_core({d3, d2, s[0]}), .s_from_core({1'b0, s2, d[0]}));
endmodule
`
	vhdlBench = `
library ieee;
use ieee.std_logic_1164.all;
entity bench is end entity;
architecture test of bench is
  signal clk, d2, s2 : std_logic := '0';
  signal d3 : std_logic;
  signal d, s, dout, sout : std_logic_vector(2 downto 0);
begin
  process begin wait for 5 ns; clk <= not clk; end process;
  process (clk) begin if rising_edge(clk) then d2 <= d(1); s2 <= s(1); end if; end process;
  d3 <= 'L' after 2 us, 'Z' after 4 us;
  dout <= d3 & d2 & s(0);
  sout <= '0' & s2 & d(0);
  pins : entity work.spwemu_pins generic map (3) port map (d, s, dout, sout);
end architecture;
`
)

func start(t testing.TB, command string) *Sim {
	t.Helper()
	s, err := Start(t.Context(), Options{Command: command})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(s.Close)
	return s
}

// driveBench books more edges than a pipe holds, many of them at the clock's own
// instants, and works out what must come back.
func driveBench(s *Sim, clockFirst bool) (want []Edge, end spw.Time) {
	const period = 10 * spw.Nanosecond
	random := rand.New(rand.NewPCG(1, 2))
	var d, st monitor.Level
	for i := range 6000 {
		end += period * spw.Time(2+random.IntN(3))
		at := end + []spw.Time{0, 1, period / 2, 7777}[random.IntN(4)]
		if i%3 == 0 {
			d ^= 1
		} else {
			st ^= 1
		}
		s.Drive(1, at, d == monitor.High, st == monitor.High)
		s.Drive(2, at, d == monitor.High, st == monitor.High)
		sampled := end + period/2
		if at > sampled || at == sampled && clockFirst {
			sampled += period
		}
		want = append(want, Edge{at, 1, st, d}, Edge{sampled, 2, d, st})
	}
	return want, end + 2*period
}

func runInWindows(t *testing.T, s *Sim, window, end spw.Time) []Edge {
	t.Helper()
	var got []Edge
	for s.Now() < end {
		edges, err := s.RunTo(min(s.Now()+window, end))
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, edges...)
	}
	return got
}

func TestEdgesAreExactForAnyWindow(t *testing.T) {
	for simulator, source := range map[simtest.Simulator]string{simtest.Icarus: verilogBench, simtest.Verilator: verilogBench, simtest.GHDL: vhdlBench} {
		t.Run(string(simulator), func(t *testing.T) {
			t.Parallel()
			command := simulator.Build(t, source, "bench")
			for _, window := range []spw.Time{35 * spw.Nanosecond, 777777, spw.Second} {
				s := start(t, command)
				// In VHDL the clock and the input change in one delta, so the new level is sampled.
				want, end := driveBench(s, simulator != simtest.GHDL)
				if simulator != simtest.Verilator { // which has no unknown level
					want = append(want, Edge{4 * spw.Microsecond, 3, monitor.Unknown, monitor.Low})
				}
				slices.SortStableFunc(want, func(a, b Edge) int { return int(a.At - b.At) })
				got := runInWindows(t, s, window, end)
				for i := range want {
					if i >= len(got) || got[i] != want[i] {
						t.Fatalf("with windows of %s, edge %d is %v, not %v", window, i, got[i:min(i+1, len(got))], want[i])
					}
				}
				if len(got) != len(want) || s.Ports() != 3 {
					t.Errorf("%d edges of %d, on %d ports", len(got), len(want), s.Ports())
				}
			}
		})
	}
}

func TestUnknownLevelsAreSilenceUntilTheReset(t *testing.T) {
	s := start(t, `printf 'spwemu_pins 1 1\n0 0 0\n10 x 1\n3000000 end\n0 0 0\n3000000 end\n5 z 0\n3000000 end\n' >/dev/fd/41; cat /dev/fd/40`)
	for i, want := range [][]Edge{nil, nil, {{6*spw.Microsecond + 5, 1, monitor.Unknown, monitor.Low}}} {
		got, err := s.RunTo(s.Now() + 3*spw.Microsecond)
		if err != nil || !slices.Equal(got, want) || s.Undriven(1) != (i == 0) {
			t.Errorf("window %d: %v, %v, undriven %t", i, got, err, s.Undriven(1))
		}
	}
}
