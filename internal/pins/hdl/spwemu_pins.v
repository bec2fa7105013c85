// spwemu_pins joins a simulation to spwemu at a core's data and strobe pins.
// Put one instance in the test bench. Bit 0 of each vector is port 1.
//
// spwemu starts the simulator with two pipes open. It writes "DELAY DATA STROBE"
// for each change of the core's inputs, and "DELAY -1 -1" to end a window. The
// adapter writes "TIME DATA STROBE" for each change of the core's outputs, and
// "TIME end". Times are picoseconds, and TIME counts from the window's start.
`timescale 1ps / 1ps

module spwemu_pins #(
    parameter PORTS = 1
) (
    output reg  [PORTS-1:0] d_to_core = 0,
    output reg  [PORTS-1:0] s_to_core = 0,
    input  wire [PORTS-1:0] d_from_core,
    input  wire [PORTS-1:0] s_from_core
);
  // Inlined, the module would take on its parent's time unit.
  /* verilator no_inline_module */

  integer from_spwemu, to_spwemu = 0;
  integer delay, data, strobe;
  reg [PORTS-1:0] d_next = 0, s_next = 0;
  time window_start = 0;
  event drive;

  initial begin
    from_spwemu = $fopen("/dev/fd/40", "r");
    if (from_spwemu == 0) begin
      $display("spwemu_pins: start this simulation through spwemu's --sim");
    end else begin
      to_spwemu = $fopen("/dev/fd/41", "w");
      $fwrite(to_spwemu, "spwemu_pins 1 %0d\n0 %b %b\n", PORTS, d_from_core, s_from_core);
      $fflush(to_spwemu);
      while ($fscanf(from_spwemu, "%d %d %d", delay, data, strobe) == 3) begin
        if (delay > 0) #(delay);
        if (data >= 0) begin
          d_next = data[PORTS-1:0];
          s_next = strobe[PORTS-1:0];
          ->drive;
        end else begin
          $fwrite(to_spwemu, "%0d end\n", $time - window_start);
          $fflush(to_spwemu);
          window_start = $time;
        end
      end
    end
    $finish;
  end

  // Non-blocking, so that a clock edge of the same instant always samples the old level.
  always @(drive) begin
    d_to_core <= d_next;
    s_to_core <= s_next;
  end

  always @(d_from_core or s_from_core)
    if (to_spwemu != 0) $fwrite(to_spwemu, "%0d %b %b\n", $time - window_start, d_from_core, s_from_core);
endmodule
