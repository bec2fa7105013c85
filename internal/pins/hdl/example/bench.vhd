library ieee;
use ieee.std_logic_1164.all;

-- example_bench joins the link to spwemu, and sends back what it receives.
entity example_bench is
  generic (
    CLOCK_NS      : positive := 20;
    BIT_NS        : positive := 100;
    DISCONNECT_NS : positive := 850;
    RESET_NS      : positive := 6400;
    WAIT_NS       : positive := 12800);
end entity;

architecture echo of example_bench is
  signal clk                  : std_logic := '0';
  signal din, sin, dout, sout : std_logic_vector(0 downto 0);
  signal valid, taken         : boolean;
  signal nchar                : natural range 0 to 257;
begin
  clk <= not clk after CLOCK_NS * 500 ps;

  pins : entity work.spwemu_pins generic map (PORTS => 1)
    port map (d_to_core => din, s_to_core => sin, d_from_core => dout, s_from_core => sout);

  link : entity work.example_link generic map (CLOCK_NS, BIT_NS, DISCONNECT_NS, RESET_NS, WAIT_NS)
    port map (
      clk => clk, din => din(0), sin => sin(0), dout => dout(0), sout => sout(0),
      tx_valid => valid, tx_nchar => nchar, tx_taken => taken,
      rx_valid => valid, rx_nchar => nchar, rx_taken => taken);
end architecture;
