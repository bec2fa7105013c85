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
use ieee.numeric_std.all;
use std.textio.all;

entity spwemu_pins is
  generic (PORTS : positive := 1);
  port (
    d_to_core   : out std_logic_vector(PORTS - 1 downto 0) := (others => '0');
    s_to_core   : out std_logic_vector(PORTS - 1 downto 0) := (others => '0');
    d_from_core : in  std_logic_vector(PORTS - 1 downto 0);
    s_from_core : in  std_logic_vector(PORTS - 1 downto 0));
end entity;

architecture pipes of spwemu_pins is
  function image(levels : std_logic_vector(PORTS - 1 downto 0)) return string is
    variable letters : string(1 to PORTS) := (others => 'x');
  begin
    for i in levels'range loop
      case levels(i) is
        when '0' | 'L' => letters(PORTS - i) := '0';
        when '1' | 'H' => letters(PORTS - i) := '1';
        when others    => null;
      end case;
    end loop;
    return letters;
  end function;
begin
  process
    file from_spwemu, to_spwemu  : text;
    variable status              : file_open_status;
    variable request, reply      : line;
    variable delay, data, strobe : integer;
    variable window_start, due   : time := 0 ps;

    procedure say(words : string) is
    begin
      write(reply, words);
      writeline(to_spwemu, reply);
    end procedure;

    procedure say_timed(words : string) is
    begin
      say(integer'image((now - window_start) / 1 ps) & ' ' & words);
    end procedure;

    procedure say_levels is
    begin
      say_timed(image(d_from_core) & ' ' & image(s_from_core));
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
    say("spwemu_pins 1 " & integer'image(PORTS));
    say_levels;
    send;
    while not endfile(from_spwemu) loop
      readline(from_spwemu, request);
      read(request, delay);
      read(request, data);
      read(request, strobe);
      due := now + delay * 1 ps;
      while now < due loop
        wait on d_from_core, s_from_core for due - now;
        if d_from_core'event or s_from_core'event then
          say_levels;
        end if;
      end loop;
      if data >= 0 then
        d_to_core <= std_logic_vector(to_unsigned(data, PORTS));
        s_to_core <= std_logic_vector(to_unsigned(strobe, PORTS));
      else
        say_timed("end");
        send;
        window_start := now;
      end if;
    end loop;
    -- Only a failure stops the bench's clocks in VHDL-93.
    report "spwemu_pins: spwemu has finished, which is no error" severity failure;
    wait;
  end process;
end architecture;
