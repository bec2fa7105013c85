package device

import (
	"slices"
	"strings"
	"testing"

	"github.com/spwemu/spwemu/internal/dev/nettest"
	"github.com/spwemu/spwemu/internal/dev/simtest"
	"github.com/spwemu/spwemu/internal/pins/hdl"
	"github.com/spwemu/spwemu/internal/protocol/rmap"
	"github.com/spwemu/spwemu/internal/run"
	"github.com/spwemu/spwemu/internal/spw"
)

// codeHost acknowledges each interrupt after 10 us, and raises interrupt 5 at 40 us.
const codeHost = "`timescale 1ns / 1ps" + `
module code_host;
  reg clk = 0, valid = 0;
  reg [7:0] code = 0;
  always #25 clk = !clk;
  wire din, sin, dout, sout, taken, got;
  wire [7:0] heard;
  spwemu_pins pins (.d_to_core(din), .s_to_core(sin), .d_from_core(dout), .s_from_core(sout));
  example_link #(.CLOCK_NS(50)) link (
      .clk(clk), .din(din), .sin(sin), .dout(dout), .sout(sout), .tx_valid(1'b0), .tx_nchar(9'b0), .rx_taken(1'b0),
      .tx_code_valid(valid), .tx_code(code), .tx_code_taken(taken), .rx_code_valid(got), .rx_code(heard));
  initial #40000 {valid, code} = {1'b1, 8'h85};
  always @(posedge clk) if (taken) valid <= 0;
  always @(posedge clk) if (got && heard[7:5] == 3'b100) {valid, code} <= #10000 {1'b1, heard | 8'h20};
endmodule
`

func TestAPlayedNodeRaisesAndHandlesInterrupts(t *testing.T) {
	const scenario = `
duration: 100us
network: {rate: 10Mbit/s, routers: [r], nodes: [core, obc], links: [core -- r, r -- obc]}
interrupts:
  - {id: 5, source: core, handler: obc, at: 90us}
  - {id: 6, source: obc, handler: core, at: 70us}
timing: {router_timeout: 50us, node_timeout: 60us}
`
	node := Sims{All: []Sim{{"core", simtest.Icarus.Build(t, hdl.Verilog.Example()+codeHost, "code_host")}}}
	core := nettest.Find(t, &nettest.Load(t, scenario).Network, "core")
	var all events
	wantPass(t, play(t, node, run.Options{Observers: []spw.Observer{&all}}, scenario))
	var got []spw.EventKind
	for _, e := range all {
		if e.Device == core && e.Code.Kind() != spw.TimeCode {
			got = append(got, e.Kind)
		}
	}
	if want := []spw.EventKind{spw.InterruptSent, spw.AckDelivered, spw.InterruptDelivered, spw.AckSent}; !slices.Equal(got, want) {
		t.Errorf("the node's events are %v, want %v", got, want)
	}
	forger := strings.NewReplacer("source: core, handler: obc", "source: obc, handler: spare",
		"[core, obc]", "[core, obc, spare]", "r -- obc]", "r -- obc, r -- spare]").Replace(scenario)
	if got := rules(play(t, node, run.Options{}, forger)); !slices.Contains(got, "false_interrupt") {
		t.Errorf("a node that raises another's interrupt breaks %v", got)
	}
}

func TestWhatAPlayedTargetSendsAfterACommandIsItsReply(t *testing.T) {
	sc := nettest.Load(t, "network: {nodes: [a, core], links: [a -- core]}\ntraffic: [{from: a, to: core, rmap: read, size: 4, at: 50us}]")
	n := &nodePackets{role: &role{sc: sc, id: 1, log: new(spw.Log)}}
	command := spw.NewPacketOrigin(7, spw.Endpoint{Port: 1}, spw.Genuine)
	for _, b := range []byte{0x21, rmap.ProtocolID, byte(rmap.Command | rmap.WantsReply)} {
		n.took(10, 1, spw.Symbol{Kind: spw.Data, Byte: b}, command)
	}
	n.took(10, 1, spw.Symbol{Kind: spw.EOP}, command)
	if e := n.log.Events[0]; e.Kind != spw.CommandServed || !e.Replies() {
		t.Errorf("the command gives %+v", e)
	}
	first := spw.Symbol{Kind: spw.Data, Byte: 0x20}
	if got := n.sent(20, 1, first)[0]; got != command.RepliedBy(1).OfAddress() {
		t.Errorf("the first packet has the origin %v", got)
	}
	n.sent(21, 1, spw.Symbol{Kind: spw.EOP})
	if got := n.sent(22, 1, first)[0]; got.Cause() != spw.Outside {
		t.Errorf("the second has the origin %v", got)
	}
}

func TestASymbolThatTheEdgesOfAResetCheckKeepsItsOrigin(t *testing.T) {
	wantPass(t, play(t, router(t, "CLOCK_NS=20"), run.Options{}, `
seed: 32
duration: 150us
network:
  delay: 130ns
  link_timers: drawn
  routers: [{name: r3, delay: 3us}]
  nodes: [{name: a, ports: {1: {start: auto}}}, {name: b, standard: rev1}, c]
  links:
    - {between: a -- r3, rate: [25Mbit/s, 10Mbit/s]}
    - {between: b -- r3, rate: [4Mbit/s, 10Mbit/s]}
    - {between: c -- r3, rate: 10Mbit/s, delay: 0s}
timing: {router_timeout: 40us, node_timeout: 50us}
interrupts: [{id: 3, source: a, handler: b, every: 70us, start: 40us}]
time_codes: {master: c, every: 30us, start: 55us}
traffic:
  - {from: a, to: c, size: 10, path: [3], every: 40us, start: 30us}
  - {from: b, to: c, size: 3, path: [3], every: 40us, start: 30us}
  - {from: c, to: a, size: 12, path: [1], every: 40us, start: 30us}
faults: [{kind: parity_error, link: r3 -> b, at: 141.501us}] # b stops inside its acknowledge
`))
}
