// example_link is one end of a link: the state machine, flow control, a receive
// FIFO and recovery from errors (clause 5.5). An N-Char is a byte, or 9'h100 for
// EOP and 9'h101 for EEP.
module example_link #(
    parameter [255:0] FAULT = "",
    parameter AUTOSTART = 0,  // wait for the other end's NULL
    parameter CLOCK_NS = 20, BIT_NS = 100, RUN_BIT_NS = 100, DISCONNECT_NS = 850,
    parameter RESET_NS = 6400, WAIT_NS = 12800, STARTED_NS = 12800, CONNECTING_NS = 12800
) (
    input wire clk, din, sin,
    output wire dout, sout, running,
    // The host holds an offer until it is taken, which lasts one clock.
    input wire tx_valid, input wire [8:0] tx_nchar, output wire tx_taken,
    input wire tx_code_valid, input wire [7:0] tx_code, output wire tx_code_taken,
    output wire rx_valid, output wire [8:0] rx_nchar, input wire rx_taken,
    output wire rx_code_valid, output wire [7:0] rx_code
);
  localparam ERROR_RESET = 0, ERROR_WAIT = 1, READY = 2, STARTED = 3, CONNECTING = 4, RUN = 5;
  localparam DEPTH = 128, MOST_CREDIT = FAULT == "credit_limit" ? 64 : 56;

  reg [2:0] state = ERROR_RESET;
  integer timer = RESET_NS / CLOCK_NS;
  reg any_null_sent = 0, any_fct_sent = 0, any_fct_got = 0;
  reg [6:0] tx_credit = 0, rx_credit = 0;
  reg [8:0] fifo[0:DEPTH-1];
  reg [7:0] written = 0, read = 0;
  reg receiving = 0, sending = 0;  // a packet has begun, and not ended
  reg spilling = 0, spilt = 0;

  wire got_null, got_fct, got_nchar, got_code, rx_error, sent_fct, sent_nchar, sent_null;
  wire [8:0] value;
  wire [7:0] stored = written - read;
  // One place is kept for an EEP.
  wire room = rx_credit + 8 <= MOST_CREDIT && stored + rx_credit + 8 < DEPTH;
  wire may_give_credit = state >= CONNECTING || FAULT == "start_order" && any_null_sent;

  example_receiver #(FAULT, DISCONNECT_NS / CLOCK_NS) receiver (
      .clk(clk), .enable(state != ERROR_RESET), .d(din), .s(sin), .got_null(got_null),
      .got_fct(got_fct), .got_nchar(got_nchar), .got_code(got_code), .error(rx_error), .value(value));

  wire [7:0] bit_ticks = (running ? RUN_BIT_NS : BIT_NS) / CLOCK_NS;
  wire d;
  example_transmitter #(FAULT) transmitter (
      .clk(clk), .enable(state >= STARTED), .bit_ticks(bit_ticks),
      .offer_code(running && tx_code_valid), .code(tx_code), .sent_code(tx_code_taken),
      .offer_fct(may_give_credit && room), .sent_fct(sent_fct), .sent_null(sent_null),
      .offer_nchar(running && tx_valid && tx_credit != 0 && !spilling), .nchar(tx_nchar),
      .sent_nchar(sent_nchar), .d(d), .s(sout));

  reg has_started = 0;
  assign dout = FAULT == "lines_driven" && has_started && state == ERROR_WAIT ? 1'bx : d;
  assign running = state == RUN;
  assign tx_taken = sent_nchar || spilt;
  assign rx_valid = stored != 0;
  assign rx_nchar = fifo[read%DEPTH];
  assign rx_code_valid = running && got_code;
  assign rx_code = value[7:0];

  wire too_early = got_fct && state < CONNECTING && FAULT != "early_fct"
                || got_nchar && !running && FAULT != "early_nchar"
                || got_code && !running && FAULT != "early_code";
  wire credit_error = got_fct && tx_credit > 48 && FAULT != "credit_error_fct"  // 5.5.5
                   || got_nchar && running && rx_credit == 0 && FAULT != "credit_error_nchar";
  wire error = state != ERROR_RESET && (rx_error || too_early || credit_error);

  task enter(input [2:0] next, input integer ns);
    begin
      state <= next;
      timer <= ns / CLOCK_NS;
    end
  endtask

  // The state machine of 5.5.7.
  always @(posedge clk)
    if (error) enter(ERROR_RESET, RESET_NS);
    else if (!running) begin
      timer <= timer - 1;
      case (state)
        ERROR_RESET: if (timer == 1) enter(ERROR_WAIT, WAIT_NS);
        ERROR_WAIT: if (timer == 1) enter(READY, 0);
        READY: if (!AUTOSTART || got_null) enter(STARTED, STARTED_NS);
        STARTED:
          if (got_null && any_null_sent) enter(CONNECTING, CONNECTING_NS);
          else if (timer == 1) enter(ERROR_RESET, RESET_NS);
        default:
          if (any_fct_got && any_fct_sent && FAULT != "link_start") enter(RUN, 0);
          else if (timer == 1) enter(ERROR_RESET, RESET_NS);
      endcase
    end

  // Flow control (5.5.4).
  wire store = running && got_nchar && rx_credit != 0;
  wire uses_credit = sent_nchar && !(FAULT == "credit_obeyed" && tx_nchar[8]);
  wire counts_change = got_fct || store || sent_fct || sent_nchar || sent_null;
  always @(posedge clk)
    if (state == ERROR_RESET) {tx_credit, rx_credit, any_null_sent, any_fct_sent, any_fct_got} <= 0;
    else if (counts_change) begin
      tx_credit <= tx_credit + 8 * got_fct - uses_credit;
      rx_credit <= rx_credit + 8 * sent_fct - store;
      if (sent_null) {any_null_sent, has_started} <= 2'b11;
      if (sent_fct) any_fct_sent <= 1;
      if (got_fct) any_fct_got <= 1;
    end

  // The receive FIFO. A packet that an error cuts ends with an EEP (5.5.8.4).
  wire add_eep = receiving && !running && FAULT != "eep_after_loss";
  always @(posedge clk) begin
    if (rx_taken) read <= read + 1;
    if (store || add_eep) begin
      fifo[written%DEPTH] <= add_eep ? 9'h101 : FAULT == "cargo_intact" && value == 9'h0ff ? 9'h07f : value;
      written <= written + 1;
      receiving <= store && !value[8];
    end
  end

  // The rest of a packet that an error cuts is taken from the host and dropped (5.5.8.4).
  // "cut_packet_race" forgets a packet whose first byte is taken in the clock of the error.
  always @(posedge clk)
    if (sent_nchar) sending <= !tx_nchar[8] && !(FAULT == "cut_packet_race" && error && !sending);
    else if (sending && !running) {sending, spilling} <= {1'b0, FAULT != "cut_packet"};
    else if (spilt) {spilt, spilling} <= {1'b0, !tx_nchar[8]};
    else if (spilling) spilt <= tx_valid;
endmodule
