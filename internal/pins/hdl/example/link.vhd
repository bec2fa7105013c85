-- An example SpaceWire link, to try spwemu on. Clauses are those of
-- ECSS-E-ST-50-12C Rev.1. It is written to be read and simulated: registers have
-- initial values in place of a reset. An N-Char is a byte, or 256 for EOP and 257
-- for EEP.
library ieee;
use ieee.std_logic_1164.all;

-- example_receiver samples data and strobe, and turns their edges into characters
-- (5.4). Its clock must be faster than the bits.
entity example_receiver is
  generic (DISCONNECT_TICKS : positive);
  port (
    clk, d, s : in  std_logic;
    enable    : in  boolean;
    got_null  : out boolean;
    -- Each of these four is true for one clock.
    got_fct, got_nchar, got_code, failed : out boolean;
    value     : out natural range 0 to 257);
end entity;

architecture sampled of example_receiver is
  -- The payloads of control characters, the first bit being the lowest.
  constant FCT : natural := 0;
  constant EOP : natural := 2;
  constant ESC : natural := 3;
  signal lines, lines_before : std_logic_vector(1 downto 0) := "00";
begin
  process (clk)
    variable bits     : std_logic_vector(8 downto 0);  -- the newest is on the right
    variable position : natural;  -- in the character: 0 is its parity bit, and 1 its flag
    variable payload  : natural;
    variable silence  : natural;  -- in clocks, and 0 until the first edge
    variable aligned, odd, control, escaped : boolean;
    variable holding  : boolean;  -- a whole character waits for the parity bit that covers it

    procedure accept_held is
    begin
      if not control then
        value     <= payload;
        got_code  <= escaped;
        got_nchar <= not escaped;
      elsif payload = FCT then
        got_fct <= not escaped;
      elsif escaped then
        failed <= true;  -- 5.4.9
      elsif payload /= ESC then
        value     <= 256 + boolean'pos(payload /= EOP);
        got_nchar <= true;
      end if;
      escaped := control and payload = ESC;
    end procedure;

    procedure take_bit(high : boolean) is
    begin
      odd := odd xor high;
      if position = 1 then
        if not odd then
          failed <= true;  -- 5.4.7
        elsif holding then
          accept_held;
        end if;
        control := high;
        odd     := false;
        payload := 0;
      elsif position > 1 and high then
        payload := payload + 2 ** (position - 2);
      end if;
      position := position + 1;
      if position = 10 or (control and position = 4) then
        holding  := true;
        position := 0;
      end if;
    end procedure;
  begin
    if rising_edge(clk) then
      lines        <= d & s;
      lines_before <= lines;
      got_fct <= false; got_nchar <= false; got_code <= false; failed <= false;
      if not enable then
        aligned := false; holding := false; escaped := false; odd := false;
        bits := (others => '1'); position := 1; silence := 0;
      elsif lines /= lines_before then
        silence := 1;
        if aligned then
          take_bit(lines(1) = '1');
        else
          bits    := bits(7 downto 0) & lines(1);
          aligned := bits = "011101000";  -- 5.4.6
        end if;
      elsif silence = DISCONNECT_TICKS then
        failed <= true;  -- 5.4.8
      elsif silence /= 0 then
        silence := silence + 1;
      end if;
      got_null <= aligned;
    end if;
  end process;
end architecture;

library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;

-- example_transmitter sends what is offered in the order of 5.5.6, and NULLs when nothing is.
entity example_transmitter is
  generic (BIT_TICKS : positive);
  port (
    clk   : in std_logic;
    enable, offer_fct, offer_nchar : in boolean;
    nchar : in natural range 0 to 257;
    -- Each of these is true for one clock, as its symbol begins.
    sent_fct, sent_nchar, sent_null : out boolean;
    d, s  : out std_logic := '0');
end entity;

architecture shifted of example_transmitter is
begin
  process (clk)
    variable ticks : natural := 0;                  -- left of this bit
    variable bits  : std_logic_vector(9 downto 0);  -- left of this symbol, the next on the right
    variable count : natural := 0;
    variable parity, data, strobe : std_logic := '0';

    -- A symbol is written from its last bit to its first, which is parity.
    procedure load(symbol, payload : std_logic_vector) is
    begin
      count := symbol'length;
      bits(count - 1 downto 0) := symbol;
      parity := '0';
      for i in payload'range loop
        parity := parity xor payload(i);
      end loop;
    end procedure;

    procedure choose_symbol is
      constant byte : std_logic_vector(7 downto 0) := std_logic_vector(to_unsigned(nchar mod 256, 8));
    begin
      if offer_fct then
        load("001" & parity, "00");
        sent_fct <= true;
      elsif offer_nchar and nchar >= 256 then
        load(not byte(0) & byte(0) & '1' & parity, "01");
        sent_nchar <= true;
      elsif offer_nchar then
        load(byte & '0' & not parity, byte);
        sent_nchar <= true;
      else
        load("0010111" & parity, "00");
        sent_null <= true;
      end if;
    end procedure;
  begin
    if rising_edge(clk) then
      sent_fct <= false; sent_nchar <= false; sent_null <= false;
      if ticks > 1 then
        ticks := ticks - 1;
      else
        ticks := BIT_TICKS;
        if enable then
          if count = 0 then
            choose_symbol;
          end if;
          strobe := strobe xor (data xnor bits(0));  -- 5.4.4a
          data   := bits(0);
          bits   := '0' & bits(9 downto 1);
          count  := count - 1;
        else
          -- Strobe falls first, and data a bit later (5.4.4d).
          data := data and strobe;
          strobe := '0'; parity := '0'; count := 0;
        end if;
        d <= data;
        s <= strobe;
      end if;
    end if;
  end process;
end architecture;

library ieee;
use ieee.std_logic_1164.all;

-- example_link is one end of a link: the state machine, flow control, a receive
-- FIFO and recovery from errors (5.5). It sends no broadcast codes.
entity example_link is
  generic (CLOCK_NS, BIT_NS, DISCONNECT_NS, RESET_NS, WAIT_NS : positive);
  port (
    clk, din, sin : in  std_logic;
    dout, sout    : out std_logic;
    -- The host holds an offer until it is taken, which lasts one clock.
    tx_valid : in  boolean; tx_nchar : in  natural range 0 to 257; tx_taken : out boolean;
    rx_valid : out boolean; rx_nchar : out natural range 0 to 257; rx_taken : in  boolean);
end entity;

architecture plain of example_link is
  constant DEPTH : positive := 128;
  type link_state is (error_reset, error_wait, ready, started, connecting, run);
  type nchars is array (0 to DEPTH - 1) of natural range 0 to 257;

  signal state : link_state := error_reset;
  signal timer : integer := RESET_NS / CLOCK_NS;
  signal tx_credit, rx_credit, write_at, read_at : integer range -1 to DEPTH := 0;
  signal fifo  : nchars;
  signal value : natural range 0 to 257;
  signal rx_enable, got_null, got_fct, got_nchar, got_code, rx_failed, failed, store : boolean;
  signal tx_enable, offer_fct, offer_nchar, sent_fct, sent_nchar, sent_null : boolean;
  signal any_null_sent, any_fct_sent, any_fct_got : boolean;
  signal receiving, sending : boolean;  -- a packet has begun, and not ended
  signal spilling, spilt    : boolean;
begin
  receiver : entity work.example_receiver generic map (DISCONNECT_NS / CLOCK_NS)
    port map (clk, din, sin, rx_enable, got_null, got_fct, got_nchar, got_code, rx_failed, value);
  transmitter : entity work.example_transmitter generic map (BIT_NS / CLOCK_NS)
    port map (clk, tx_enable, offer_fct, offer_nchar, tx_nchar, sent_fct, sent_nchar, sent_null, dout, sout);

  rx_enable <= state /= error_reset;
  tx_enable <= state >= started;
  -- One place in the FIFO is kept for an EEP.
  offer_fct <= state >= connecting and rx_credit <= 48 and (write_at - read_at) mod DEPTH + rx_credit + 9 < DEPTH;
  offer_nchar <= state = run and tx_valid and tx_credit > 0 and not spilling;
  store    <= state = run and got_nchar and rx_credit > 0;
  tx_taken <= sent_nchar or spilt;
  rx_valid <= write_at /= read_at;
  rx_nchar <= fifo(read_at);
  failed   <= rx_enable and (rx_failed
    or (got_fct and (state < connecting or tx_credit > 48))  -- too early, or too many (5.5.5)
    or (got_nchar and (state /= run or rx_credit = 0))
    or (got_code and state /= run));

  state_machine : process (clk)  -- 5.5.7
    procedure enter(next_state : link_state; span_ns : natural) is
    begin
      state <= next_state;
      timer <= span_ns / CLOCK_NS;
    end procedure;
  begin
    if rising_edge(clk) then
      if timer > 0 then
        timer <= timer - 1;
      end if;
      if failed then enter(error_reset, RESET_NS);
      elsif state = error_reset and timer = 1 then enter(error_wait, WAIT_NS);
      elsif state = error_wait and timer = 1 then enter(ready, 0);
      elsif state = ready then enter(started, WAIT_NS);
      elsif state = started and got_null and any_null_sent then enter(connecting, WAIT_NS);
      elsif state = connecting and any_fct_got and any_fct_sent then enter(run, 0);
      elsif timer = 1 then enter(error_reset, RESET_NS);
      end if;
    end if;
  end process;

  flow_control : process (clk)  -- 5.5.4
  begin
    if rising_edge(clk) then
      if state = error_reset then
        tx_credit <= 0; rx_credit <= 0;
        any_null_sent <= false; any_fct_sent <= false; any_fct_got <= false;
      else
        tx_credit     <= tx_credit + 8 * boolean'pos(got_fct) - boolean'pos(sent_nchar);
        rx_credit     <= rx_credit + 8 * boolean'pos(sent_fct) - boolean'pos(store);
        any_null_sent <= any_null_sent or sent_null;
        any_fct_sent  <= any_fct_sent or sent_fct;
        any_fct_got   <= any_fct_got or got_fct;
      end if;
    end if;
  end process;

  -- A packet that an error cuts ends with an EEP (5.5.8.4).
  receive_fifo : process (clk)
    procedure put(nchar : natural) is
    begin
      fifo(write_at) <= nchar;
      write_at       <= (write_at + 1) mod DEPTH;
      receiving      <= nchar < 256;
    end procedure;
  begin
    if rising_edge(clk) then
      if rx_taken then read_at <= (read_at + 1) mod DEPTH; end if;
      if store then put(value);
      elsif receiving and state /= run then put(257);
      end if;
    end if;
  end process;

  -- The rest of a packet that an error cuts is taken from the host and dropped (5.5.8.4).
  spill : process (clk)
  begin
    if rising_edge(clk) then
      if sent_nchar then sending <= tx_nchar < 256;
      elsif sending and state /= run then sending <= false; spilling <= true;
      elsif spilt then spilt <= false; spilling <= tx_nchar < 256;
      elsif spilling then spilt <= tx_valid;
      end if;
    end if;
  end process;
end architecture;
