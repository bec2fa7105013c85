// example_transmitter sends what is offered in the order of clause 5.5.6, and
// NULLs when nothing is.
module example_transmitter #(
    parameter [255:0] FAULT = ""
) (
    input wire clk, enable,
    input wire [7:0] bit_ticks,
    input wire offer_code, offer_fct, offer_nchar,
    input wire [7:0] code,
    input wire [8:0] nchar,
    // Each of these is high for one clock, as its symbol begins.
    output reg sent_code = 0, output reg sent_fct = 0, output reg sent_nchar = 0, output reg sent_null = 0,
    output reg d = 0, output reg s = 0
);
  reg [7:0] ticks = 0;  // left of this bit
  reg [13:0] bits = 0;  // left of this symbol, the next on the right
  reg [3:0] count = 0;
  reg parity = 0;       // of the last character's payload

  // Each symbol is written from its last bit to its first, which is parity.
  task choose_symbol;
    if (offer_code) begin
      {count, bits} = {4'd14, code, 2'b01, 3'b111, parity};
      parity = ^code;
      sent_code <= 1;
    end else if (offer_fct) begin
      {count, bits} = {4'd4, 10'b0, 3'b001, parity};
      parity = 0;
      sent_fct <= 1;
    end else if (offer_nchar && nchar[8]) begin
      {count, bits} = {4'd4, 10'b0, !nchar[0], nchar[0], 1'b1, parity};
      parity = FAULT != "characters_sent";
      sent_nchar <= 1;
    end else if (offer_nchar) begin
      {count, bits} = {4'd10, 4'b0, nchar[7:0], 1'b0, !parity};
      parity = ^nchar[7:0];
      sent_nchar <= 1;
    end else begin
      {count, bits} = {4'd8, 6'b0, 4'b0010, 3'b111, parity};
      parity = 0;
      sent_null <= 1;
    end
  endtask

  always @(posedge clk) begin
    {sent_code, sent_fct, sent_nchar, sent_null} <= 0;
    if (ticks > 1) ticks <= ticks - 1;
    else begin
      ticks <= bit_ticks;
      if (enable) begin
        if (count == 0) choose_symbol;
        d <= bits[0];
        s <= s ^ (d == bits[0]);  // 5.4.4a
        bits = bits >> 1;
        count = count - 1;
      end else begin
        {count, parity} = 0;
        // Strobe falls first, and data a bit later (5.4.4d).
        if (FAULT != "first_null") s <= 0;
        if (!s || FAULT == "simultaneous_edges") d <= 0;
      end
    end
  end
endmodule
