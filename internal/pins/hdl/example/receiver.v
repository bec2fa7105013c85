// example_receiver samples data and strobe, and turns their edges into characters
// (clause 5.4). Its clock must be faster than the bits.
module example_receiver #(
    parameter [255:0] FAULT = "",
    parameter DISCONNECT_TICKS = 42
) (
    input wire clk, enable, d, s,
    output reg got_null = 0,
    // Each of these four is high for one clock.
    output reg got_fct = 0, output reg got_nchar = 0, output reg got_code = 0, output reg error = 0,
    // A byte, or 9'h100 for EOP and 9'h101 for EEP.
    output reg [8:0] value = 0
);
  localparam FCT = 2'b00, EOP = 2'b10, EEP = 2'b01, ESC = 2'b11;

  reg [1:0] lines = 0, lines_before = 0;
  reg [8:0] bits = 0;      // the newest is on the left
  reg [3:0] position = 0;  // in the character: 0 is its parity bit, and 1 its flag
  reg parity = 0, control = 0, escaped = 0;
  reg holding = 0;         // a whole character waits for the parity bit that covers it
  reg [7:0] held = 0;
  integer silence = 0;     // in clocks, and 0 until the first edge

  wire new_bit = lines[1];
  wire [8:0] new_bits = {new_bit, bits[8:1]};

  task accept_held;
    begin
      escaped <= control && held[7:6] == ESC;
      if (!control) begin
        value <= {1'b0, held};
        got_code <= escaped;
        got_nchar <= !escaped || FAULT == "codes_apart";
      end else if (held[7:6] == FCT) got_fct <= !escaped;
      else if (escaped) error <= FAULT != "escape_error";  // 5.4.9
      else if (held[7:6] != ESC) begin
        value <= held[7:6] == EOP ? 9'h100 : 9'h101;
        got_nchar <= 1;
      end
    end
  endtask

  task take_bit;
    begin
      position <= position + 1;
      parity <= parity ^ new_bit;
      if (position == 1) begin
        if (parity == new_bit && FAULT != "parity_error") error <= 1;  // 5.4.7
        else if (holding) accept_held;
        control <= new_bit;
        parity <= 0;
      end else if (position == (control ? 3 : 9)) begin
        held <= new_bits[8:1];
        holding <= 1;
        position <= 0;
      end
    end
  endtask

  always @(posedge clk) begin
    {lines_before, lines} <= {lines, d, s};
    {got_fct, got_nchar, got_code, error} <= 0;
    if (!enable) begin
      {got_null, holding, escaped, parity} <= 0;
      bits <= 9'h1ff;
      position <= 1;
      silence <= 0;
    end else if (lines != lines_before) begin
      silence <= 1;
      bits <= new_bits;
      if (got_null) take_bit;
      else got_null <= new_bits == 9'b000101110;  // 5.4.6
    end else if (silence == DISCONNECT_TICKS) error <= 1;  // 5.4.8
    else if (silence != 0) silence <= silence + 1;
  end
endmodule
