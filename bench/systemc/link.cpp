// A port's state machine and receiver. No fault is modelled, so what would be a
// link error ends the simulation.
#include "port.h"

Port::Port(sc_core::sc_module_name name, const PortSetup& setup, std::size_t transmit_chars)
    : sc_module(name), setup_(setup), transmit_chars_(transmit_chars) {
  SC_METHOD(time_out);
  sensitive << timer_;
  dont_initialize();

  SC_METHOD(receive);
  sensitive << in;
  dont_initialize();

  SC_METHOD(transmit);
  sensitive << transmit_;
  dont_initialize();

  notify_at(timer_, 6400 * ns);
}

// Every port is told to start, so Ready takes no time.
void Port::time_out() {
  if (state_ >= Started) SC_REPORT_FATAL(name(), "the link did not start");
  enter(state_ == ErrorReset ? ErrorWait : Started);
}

void Port::enter(State state) {
  state_ = state;
  timer_.cancel();
  if (state == Started) free_ = now();
  if (state >= Started) offer(now());
  if (state == Run) {
    host->link_running();
  } else {
    notify_at(timer_, now() + 12800 * ns);
  }
  if (state == Started && got_null_) enter(Connecting);
}

void Port::receive() {
  const Symbol symbol = in->read();
  if (symbol.kind == Null) {
    got_null_ = true;
    if (state_ == Started) enter(Connecting);
    return;
  }
  if (state_ < (symbol.kind == FCT ? Connecting : Run)) SC_REPORT_FATAL(name(), "sequence error");

  switch (symbol.kind) {
    case FCT:
      credit_ += fct_chars;
      if (credit_ > max_credit) SC_REPORT_FATAL(name(), "credit error");
      if (state_ == Connecting) enter(Run);
      if (!backlog_.empty()) offer(std::max(now(), backlog_.front().at));
      break;
    case Data:
    case EOP:
      if (--granted_ < 0) SC_REPORT_FATAL(name(), "credit error");
      received_.push_back({now(), symbol});
      if (may_grant()) offer(now());
      char_arrived.notify();
      break;
    default:
      host->code_arrived(number(), symbol);
  }
}

Stamped Port::take_char() {
  const Stamped taken = received_.front();
  received_.pop_front();
  if (may_grant()) offer(now());
  return taken;
}

bool Port::may_grant() const {
  const int room = std::min(max_credit, buffer_chars - static_cast<int>(received_.size()));
  return granted_ + fct_chars <= room && state_ >= Connecting;
}
