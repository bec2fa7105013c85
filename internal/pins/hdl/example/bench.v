// An example SpaceWire link and router, to try spwemu on. Clauses are those of
// ECSS-E-ST-50-12C Rev.1. It is written to be read and simulated: registers have
// initial values in place of a reset.
`timescale 1ns / 1ps
/* verilator lint_off WIDTH */

// example_bench joins the example to spwemu. HOST says what is behind the links:
//   "plain"   nothing, so what arrives stays in the FIFO
//   "echo"    each link sends back what it receives
//   "router"  a router, which needs PORTS of 2 or more
// FAULT plants a fault, by the name of the check of `spwemu conform` that it fails.
// To fail a check of a time or a rate, set that time.
module example_bench #(
    parameter [255:0] HOST = "echo", FAULT = "",
    parameter PORTS = HOST == "router" ? 4 : 1, AUTOSTART = 0,
    parameter CLOCK_NS = 20, BIT_NS = 100, RUN_BIT_NS = BIT_NS, DISCONNECT_NS = 850,
    parameter RESET_NS = 6400, WAIT_NS = 12800, STARTED_NS = WAIT_NS, CONNECTING_NS = WAIT_NS,
    parameter TIMEOUT_NS = 100000, ISR_WRITE_NS = 0
);
  reg clk = 0;
  always #(CLOCK_NS / 2.0) clk = !clk;

  wire [PORTS-1:0] din, sin, dout, sout;
  spwemu_pins #(.PORTS(PORTS)) pins (.d_to_core(din), .s_to_core(sin), .d_from_core(dout), .s_from_core(sout));

  wire [PORTS-1:0] running, tx_valid, tx_taken, rx_valid, rx_taken, tx_code_valid, tx_code_taken, rx_code_valid;
  wire [9*PORTS-1:0] tx_nchar, rx_nchar;
  wire [8*PORTS-1:0] tx_code, rx_code;

  example_link #(
      .FAULT(FAULT), .AUTOSTART(AUTOSTART), .CLOCK_NS(CLOCK_NS), .BIT_NS(BIT_NS), .RUN_BIT_NS(RUN_BIT_NS),
      .DISCONNECT_NS(DISCONNECT_NS), .RESET_NS(RESET_NS), .WAIT_NS(WAIT_NS),
      .STARTED_NS(STARTED_NS), .CONNECTING_NS(CONNECTING_NS)
  ) link[PORTS-1:0] (
      .clk(clk), .din(din), .sin(sin), .dout(dout), .sout(sout), .running(running),
      .tx_valid(tx_valid), .tx_nchar(tx_nchar), .tx_taken(tx_taken),
      .tx_code_valid(tx_code_valid), .tx_code(tx_code), .tx_code_taken(tx_code_taken),
      .rx_valid(rx_valid), .rx_nchar(rx_nchar), .rx_taken(rx_taken),
      .rx_code_valid(rx_code_valid), .rx_code(rx_code));

  generate
    if (HOST == "router") begin : router
      example_switch #(.FAULT(FAULT), .PORTS(PORTS)) packets (
          .clk(clk), .rx_valid(rx_valid), .rx_nchar(rx_nchar), .rx_taken(rx_taken),
          .tx_valid(tx_valid), .tx_nchar(tx_nchar), .tx_taken(tx_taken));
      example_relay #(
          .FAULT(FAULT), .PORTS(PORTS), .CLOCK_NS(CLOCK_NS), .TIMEOUT_NS(TIMEOUT_NS), .ISR_WRITE_NS(ISR_WRITE_NS)
      ) codes (
          .clk(clk), .running(running), .rx_valid(rx_code_valid), .rx_code(rx_code),
          .tx_valid(tx_code_valid), .tx_code(tx_code), .tx_taken(tx_code_taken));
    end else if (HOST == "echo") begin : echo
      assign {tx_valid, tx_nchar, rx_taken} = {rx_valid, rx_nchar, tx_taken};
      assign {tx_code_valid, tx_code} = 0;
    end else begin : plain
      assign {tx_valid, tx_nchar, rx_taken, tx_code_valid, tx_code} = 0;
    end
  endgenerate
endmodule
