//go:build unix

package device

import (
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/spwemu/spwemu/internal/dev/simtest"
	"github.com/spwemu/spwemu/internal/pins/hdl"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

func cpuTime() (total time.Duration) {
	for _, who := range []int{syscall.RUSAGE_SELF, syscall.RUSAGE_CHILDREN} {
		var usage syscall.Rusage
		_ = syscall.Getrusage(who, &usage)
		total += time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
	}
	return total
}

// These stand in for the adapter: the core's outputs are its inputs, for 20 ms.
var loopbacks = map[hdl.Language]string{
	hdl.Verilog: "`timescale 1ns / 1ps" + `
module loopback #(parameter PORTS = 1) (output d_to_core, s_to_core, input d_from_core, s_from_core);
  assign {d_to_core, s_to_core} = {d_from_core, s_from_core};
  initial begin repeat (20) #1000000; $display("looped back"); $finish; end
endmodule
`,
	hdl.VHDL: `library ieee; use ieee.std_logic_1164.all;
entity loopback is
  generic (PORTS : positive);
  port (d_to_core, s_to_core : out std_logic_vector(0 downto 0); d_from_core, s_from_core : in std_logic_vector(0 downto 0));
end entity;
architecture wires of loopback is
begin
  d_to_core <= d_from_core;
  s_to_core <= s_from_core;
  process begin wait for 20 ms; report "looped back" severity failure; end process;
end architecture;
`,
}

// BenchmarkJoin gives the CPU time that the join adds, in both programs, as a share
// of the simulator's own. The example's link is in Run and idle: alone, with
// its outputs wired to its inputs, and as a node of a network, with a window for each NULL.
func BenchmarkJoin(b *testing.B) {
	const window, span = 800 * spw.Nanosecond, 20 * spw.Millisecond
	for _, simulator := range []simtest.Simulator{simtest.Icarus, simtest.GHDL, simtest.Verilator} {
		b.Run(string(simulator), func(b *testing.B) {
			language := simulator.Language()
			wired := simulator.Build(b, loopbacks[language]+strings.ReplaceAll(language.Example(), "spwemu_pins", "loopback"), "example_bench")
			joined := simulator.Example(b)
			var alone, both time.Duration
			for b.Loop() {
				began := cpuTime()
				if out, _ := exec.CommandContext(b.Context(), "sh", "-c", wired).CombinedOutput(); !strings.Contains(string(out), "looped back") {
					b.Fatalf("%s", out)
				}
				between := cpuTime()
				play(b, Sims{All: []Sim{{"core", joined}}}, run.Options{}, "duration: 20ms\nnetwork: {rate: 10Mbit/s, nodes: [a, core], links: [a -- core]}")
				alone, both = alone+between-began, both+cpuTime()-between
			}
			windows := float64(b.N) * float64(span/window)
			b.ReportMetric(float64(both-alone)/float64(alone), "join/simulator")
			b.ReportMetric(float64((both-alone).Microseconds())/windows, "join-us/window")
		})
	}
}
