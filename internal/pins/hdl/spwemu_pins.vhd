-- spwemu_pins joins a simulation to spwemu at a core's data and strobe pins.
-- Put one instance in the test bench. Bit 0 of each vector is port 1.
-- It is both VHDL-93 and VHDL-2008.
--
-- spwemu starts the simulator with two pipes open. It writes "DELAY DATA STROBE"
-- for each change of the core's inputs, and "DELAY -1 -1" to end a window. The
-- adapter writes "TIME DATA STROBE" for each change of the core's outputs, and
-- "TIME end". Times are picoseconds, and TIME counts from the window's start.
library ieee;
use ieee.std_logic_1164.all;

entity spwemu_pins is
  generic (PORTS : positive := 1);
  port (
    d_to_core   : out std_logic_vector(PORTS - 1 downto 0) := (others => '0');
    s_to_core   : out std_logic_vector(PORTS - 1 downto 0) := (others => '0');
    d_from_core : in  std_logic_vector(PORTS - 1 downto 0);
    s_from_core : in  std_logic_vector(PORTS - 1 downto 0));
end entity;

architecture pipes of spwemu_pins is
begin
  process
    -- Characters cost far less than textio's lines do.
    type characters is file of character;
    file from_spwemu, to_spwemu  : characters;
    variable status              : file_open_status;
    variable delay, data, strobe : integer;
    variable window_start, due   : time := 0 ps;

    -- hear reads a number, and the character after it. The only one below 0 is -1.
    procedure hear(number : out integer) is
      variable c    : character;
      variable sum  : natural := 0;
      variable sign : integer := 1;
    begin
      loop
        read(from_spwemu, c);
        exit when c <= ' ';
        if c = '-' then
          sign := -1;
        else
          sum := 10 * sum + (character'pos(c) - character'pos('0'));
        end if;
      end loop;
      number := sign * sum;
    end procedure;

    procedure say(words : string) is
    begin
      for i in words'range loop
        write(to_spwemu, words(i));
      end loop;
    end procedure;

    procedure say(number : natural) is
    begin
      if number > 9 then
        say(number / 10);
      end if;
      write(to_spwemu, character'val(character'pos('0') + number rem 10));
    end procedure;

    procedure say(levels : std_logic_vector(PORTS - 1 downto 0)) is
    begin
      write(to_spwemu, ' ');
      for i in levels'range loop
        case levels(i) is
          when '0' | 'L' => write(to_spwemu, '0');
          when '1' | 'H' => write(to_spwemu, '1');
          when others    => write(to_spwemu, 'x');
        end case;
      end loop;
    end procedure;

    procedure say_outputs is
    begin
      say((now - window_start) / 1 ps);
      say(d_from_core);
      say(s_from_core);
      write(to_spwemu, LF);
    end procedure;

    -- VHDL-93 has no flush, but closing a file does the same.
    procedure send is
    begin
      file_close(to_spwemu);
      file_open(to_spwemu, "/dev/fd/41", write_mode);
    end procedure;
  begin
    file_open(status, from_spwemu, "/dev/fd/40", read_mode);
    assert status = open_ok
      report "spwemu_pins: start this simulation through spwemu's --sim" severity failure;
    file_open(to_spwemu, "/dev/fd/41", write_mode);
    say(string'("spwemu_pins 1 " & integer'image(PORTS) & LF));
    say_outputs;
    send;
    while not endfile(from_spwemu) loop
      hear(delay);
      hear(data);
      hear(strobe);
      due := now + delay * 1 ps;
      while now < due loop
        wait on d_from_core, s_from_core for due - now;
        if d_from_core'event or s_from_core'event then
          say_outputs;
        end if;
      end loop;
      if data >= 0 then
        for i in 0 to PORTS - 1 loop
          d_to_core(i) <= std_logic'val(std_logic'pos('0') + data rem 2);
          s_to_core(i) <= std_logic'val(std_logic'pos('0') + strobe rem 2);
          data   := data / 2;
          strobe := strobe / 2;
        end loop;
      else
        say((now - window_start) / 1 ps);
        say(string'(" end" & LF));
        send;
        window_start := now;
      end if;
    end loop;
    -- Only a failure stops the bench's clocks in VHDL-93.
    report "spwemu_pins: spwemu has finished, which is no error" severity failure;
    wait;
  end process;
end architecture;
