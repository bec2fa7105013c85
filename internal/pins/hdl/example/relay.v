// example_relay passes time-codes (clause 5.6.4), interrupts (5.6.5.5) and
// acknowledgements (5.6.5.7) between links. Bit or field 0 of each vector is port 1.
module example_relay #(
    parameter [255:0] FAULT = "",
    parameter PORTS = 4, CLOCK_NS = 20, TIMEOUT_NS = 100000,
    // Above 0 the ISR is not atomic: a bit changes this long after it was tested,
    // so a copy that arrives in between is relayed too.
    parameter ISR_WRITE_NS = 0
) (
    input wire clk,
    input wire [PORTS-1:0] running, rx_valid, input wire [8*PORTS-1:0] rx_code,
    output reg [PORTS-1:0] tx_valid = 0, output reg [8*PORTS-1:0] tx_code = 0, input wire [PORTS-1:0] tx_taken
);
  localparam TIMEOUT = TIMEOUT_NS / CLOCK_NS;
  localparam SET_DELAY = FAULT == "simultaneous_interrupts" ? 2 : ISR_WRITE_NS / CLOCK_NS;
  localparam CLEAR_DELAY = FAULT == "simultaneous_acks" ? 2 : ISR_WRITE_NS / CLOCK_NS;

  reg [63:0] now = 0;  // in clocks
  reg [5:0] time_code = 0;
  // The ISR. Bit N is set from set_at[N] until clear_at[N], so no timer has to count.
  reg [63:0] set_at[0:31], clear_at[0:31];
  // The codes that wait for each port. Bits 0 to 31 are interrupts, and 32 to 63
  // acknowledgements, as in a code's six low bits. Bit 64 is the time-code.
  reg [64:0] waiting[0:PORTS-1];
  reg [PORTS-1:0] any_waiting = 0;
  integer port, i;

  initial begin
    for (i = 0; i < 32; i = i + 1) {set_at[i], clear_at[i]} = 0;
    for (i = 0; i < PORTS; i = i + 1) waiting[i] = 0;
  end

  function is_set(input [4:0] id);
    is_set = set_at[id] <= now && now < clear_at[id];
  endfunction

  // flood queues a code for each running port but one.
  task flood(input [6:0] place, input integer except);
    for (i = 0; i < PORTS; i = i + 1)
      if (running[i] && i != except) {waiting[i][place], any_waiting[i]} = 2'b11;
  endtask

  task take_time_code(input [5:0] value);
    begin
      if (value == time_code + 6'd1 || FAULT == "time_code_invalid") flood(64, FAULT == "time_code_relay" ? -1 : port);
      time_code = value;
    end
  endtask

  reg [63:0] first_expiry[0:31];  // only for "ack_stops_timer"
  initial for (i = 0; i < 32; i = i + 1) first_expiry[i] = 0;

  task take_interrupt(input [4:0] id, input [4:0] n);
    if (!is_set(n) || FAULT == "interrupt_duplicate") begin
      if (FAULT == "interrupt_timers") for (i = 0; i < 32; i = i + 1) if (is_set(i)) clear_at[i] = now + TIMEOUT;
      if (first_expiry[n] <= now || FAULT != "ack_stops_timer") first_expiry[n] = now + TIMEOUT;
      set_at[n] = now + SET_DELAY;
      clear_at[n] = FAULT == "interrupt_timeout" ? ~64'd0 : first_expiry[n];
      flood(id, FAULT == "interrupt_relay" ? -1 : port);
    end
  endtask

  task take_ack(input [4:0] id, input [4:0] n);
    if (is_set(n) || FAULT == "ack_unexpected") begin
      if (FAULT != "ack_clears") clear_at[n] = now + CLEAR_DELAY;
      flood(32 + id, FAULT == "ack_relay" ? -1 : port);
    end
  endtask

  task take(input [7:0] code);
    reg [4:0] n;  // its bit of the ISR
    begin
      n = FAULT == "interrupt_ids" ? code[3:0] : code[4:0];
      case (code[7:5])
        3'b000, 3'b001: take_time_code(code[5:0]);
        3'b100: if (FAULT == "interrupt_not_time_code") take_time_code(code[5:0]); else take_interrupt(code[4:0], n);
        3'b101: take_ack(code[4:0], n);
        default: if (FAULT == "reserved_codes") take_time_code(code[5:0]);  // 5.6.3e
      endcase
    end
  endtask

  // offer picks the port's most urgent code (5.6.3d), which has the highest place.
  task offer;
    reg [6:0] place;
    begin
      place = 0;
      for (i = 0; i <= 64; i = i + 1) if (waiting[port][FAULT == "code_priority" ? 64 - i : i]) place = i;
      if (FAULT == "code_priority") place = 64 - place;
      tx_code[8*port+:8] <= place == 64 ? {2'b00, time_code} : {2'b10, place[5:0]};
      tx_valid[port] <= 1;
      waiting[port][place] = 0;
      any_waiting[port] = waiting[port] != 0;
    end
  endtask

  // Ports are served one after another within a clock, so each sees what the last one wrote.
  wire [PORTS-1:0] served = FAULT == "simultaneous_codes" ? rx_valid & -rx_valid : rx_valid;
  always @(posedge clk) begin
    now <= now + 1;
    tx_valid <= tx_valid & ~tx_taken & running;
    if (served != 0) for (port = 0; port < PORTS; port = port + 1) if (served[port]) take(rx_code[8*port+:8]);
    if ((any_waiting & ~tx_valid) != 0)
      for (port = 0; port < PORTS; port = port + 1) if (any_waiting[port] && !tx_valid[port]) offer;
  end
endmodule
