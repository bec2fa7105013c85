// One end of a link: the state machine, credits, buffers and transmit priority.
#pragma once

#include <deque>

#include "wire.h"

// What a port tells its router or node at once. N-Chars wait in its buffer.
struct Host : virtual sc_core::sc_interface {
  virtual void code_arrived(int port, const Symbol& code) = 0;
  virtual void link_running() = 0;
};

struct PortSetup {
  int number;
  Time bit;  // in Run
  std::size_t fifo_depth;
  bool send_nulls;
};

class Port : public sc_core::sc_module {
 public:
  sc_core::sc_port<WireIn> in;
  sc_core::sc_port<WireOut> out;
  sc_core::sc_port<Host> host;

  sc_core::sc_event char_arrived;
  sc_core::sc_event drained;  // the transmit buffer is no longer full, or is empty

  SC_HAS_PROCESS(Port);
  Port(sc_core::sc_module_name name, const PortSetup& setup, std::size_t transmit_chars);

  int number() const { return setup_.number; }
  bool running() const { return state_ == Run; }

  // Each of the two may leave from `ready` on.
  void send_code(const Symbol& code, Time ready);
  void send_char(const Symbol& symbol, Time ready);
  bool full() const { return backlog_.size() >= transmit_chars_; }
  bool empty() const { return backlog_.empty(); }

  bool has_char() const { return !received_.empty(); }
  const Stamped& peek_char() const { return received_.front(); }
  Stamped take_char();

 private:
  enum State { ErrorReset, ErrorWait, Started, Connecting, Run };

  static constexpr int fct_chars = 8, max_credit = 56, buffer_chars = 64;
  static constexpr Time start_bit = 100 * ns;

  void time_out();
  void enter(State state);
  void receive();

  void transmit();
  bool choose(Time at, Symbol& symbol);
  Time next_ready() const;
  void offer(Time ready);
  bool may_grant() const;
  Time wanted_bit() const { return running() ? setup_.bit : start_bit; }

  const PortSetup setup_;
  const std::size_t transmit_chars_;

  State state_ = ErrorReset;
  bool got_null_ = false;
  sc_core::sc_event timer_;

  Time bit_ = 0;      // of the last symbol sent
  Time free_ = 0;     // its end, from which NULLs count
  Time due_ = never;  // the start of the next
  sc_core::sc_event transmit_;

  int credit_ = 0, granted_ = 0;
  std::deque<Stamped> codes_[code_kinds], backlog_, received_;
};
