// example_switch routes packets between links by their path addresses (clause
// 5.6.8.3). It has no configuration port and no routing table, so it drops a
// packet with any other address. Bit or field 0 of each vector is port 1.
module example_switch #(
    parameter [255:0] FAULT = "",
    parameter PORTS = 4
) (
    input wire clk,
    input wire [PORTS-1:0] rx_valid, input wire [9*PORTS-1:0] rx_nchar, output reg [PORTS-1:0] rx_taken = 0,
    output reg [PORTS-1:0] tx_valid = 0, output reg [9*PORTS-1:0] tx_nchar = 0, input wire [PORTS-1:0] tx_taken
);
  reg [PORTS-1:0] routed = 0, dropping = 0;  // of inputs
  reg [PORTS-1:0] busy = 0;                  // of outputs
  integer output_of[0:PORTS-1];
  integer first = 0;                         // the input whose turn it is, so that none starves
  integer i;
  reg [8:0] nchar;

  task read_address(input integer from);
    if (nchar[8]) rx_taken[from] <= 1;  // an empty packet
    else if (nchar == 0 || nchar > PORTS) begin
      dropping[from] <= FAULT != "invalid_address";
      rx_taken[from] <= 1;
    end else if (!busy[nchar-1]) begin
      busy[nchar-1] = 1;
      output_of[from] <= nchar - 1;
      routed[from] <= 1;
      rx_taken[from] <= FAULT != "path_address";
    end
  endtask

  task forward(input integer from, input integer to);
    if (!tx_valid[to]) begin
      tx_valid[to] <= 1;
      tx_nchar[9*to+:9] <= nchar;
      rx_taken[from] <= 1;
      if (nchar[8]) begin
        routed[from] <= 0;
        busy[to] = 0;
        first <= (from + 1) % PORTS;
      end
    end
  endtask

  task serve(input integer from);
    if (rx_valid[from] && !rx_taken[from]) begin
      nchar = rx_nchar[9*from+:9];
      if (routed[from]) forward(from, output_of[from]);
      else if (dropping[from]) {rx_taken[from], dropping[from]} <= {1'b1, !nchar[8]};
      else read_address(from);
    end
  endtask

  always @(posedge clk) begin
    rx_taken <= 0;
    tx_valid <= tx_valid & ~tx_taken;
    if (rx_valid != 0) for (i = 0; i < PORTS; i = i + 1) serve((first + i) % PORTS);
  end
endmodule
