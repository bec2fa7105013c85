// A port's transmitter. It either sends every NULL, or sleeps while it has
// nothing else and wakes on the boundary of the NULL that it would be sending.
#include "port.h"

namespace {

// The transmitter chooses just after a boundary, and so among everything that
// happens on it. That saves each symbol a wait of some delta cycles.
constexpr Time skew = 1;

// A receiver acts on a symbol once the next one's parity and flag have checked it.
constexpr int check_bits = 2;

}  // namespace

void Port::send_code(const Symbol& code, Time ready) {
  if (!running()) return;
  if (codes_[code.kind].size() >= setup_.fifo_depth) SC_REPORT_FATAL(name(), "FIFO overflow");
  codes_[code.kind].push_back({ready, code});
  offer(ready);
}

void Port::send_char(const Symbol& symbol, Time ready) {
  backlog_.push_back({ready, symbol});
  if (credit_ > 0) offer(ready);
}

// Has the transmitter look for work at the first boundary from `ready`.
void Port::offer(Time ready) {
  if (ready >= due_) return;
  Time at = free_;
  if (ready > free_) {
    const Time null = Symbol{Null}.bits() * bit_;
    at += (ready - free_ + null - 1) / null * null;
  }
  if (at < due_) {
    due_ = at;
    notify_at(transmit_, at + skew);
  }
}

void Port::transmit() {
  const Time at = due_;
  Symbol symbol;
  if (choose(at, symbol)) {
    bit_ = wanted_bit();
    free_ = at + symbol.bits() * bit_;
    out->write(symbol, free_ + check_bits * bit_);
  }
  due_ = never;
  offer(std::max(next_ready(), now()));
}

bool Port::choose(Time at, Symbol& symbol) {
  if (bit_ == 0) return true;  // a link begins with a NULL
  for (auto& queue : codes_) {
    if (!queue.empty() && queue.front().at <= at) {
      symbol = queue.front().symbol;
      queue.pop_front();
      return true;
    }
  }
  if (may_grant()) {
    granted_ += fct_chars;
    symbol.kind = FCT;
    return true;
  }
  if (credit_ > 0 && !backlog_.empty() && backlog_.front().at <= at) {
    if (full() || backlog_.size() == 1) drained.notify(sc_core::SC_ZERO_TIME);
    symbol = backlog_.front().symbol;
    backlog_.pop_front();
    credit_--;
    return true;
  }
  return setup_.send_nulls || bit_ != wanted_bit();
}

Time Port::next_ready() const {
  if (setup_.send_nulls || bit_ != wanted_bit() || may_grant()) return 0;
  Time ready = credit_ > 0 && !backlog_.empty() ? backlog_.front().at : never;
  for (const auto& queue : codes_) {
    if (!queue.empty()) ready = std::min(ready, queue.front().at);
  }
  return ready;
}
