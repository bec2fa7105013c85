// One direction of a link: a channel that delays each symbol.
#pragma once

#include <algorithm>
#include <deque>

#include "symbol.h"

struct WireIn : virtual sc_core::sc_interface {
  // Takes the symbol that the default event announced.
  virtual Symbol read() = 0;
};

struct WireOut : virtual sc_core::sc_interface {
  // Sends a symbol that the far end can act on from `checked`, but for the cable's delay.
  virtual void write(const Symbol& symbol, Time checked) = 0;
};

class Wire : public sc_core::sc_prim_channel, public WireIn, public WireOut {
 public:
  explicit Wire(Time delay) : delay_(delay) {}

  void write(const Symbol& symbol, Time checked) override {
    flying_.push_back({checked + delay_, symbol});
    if (flying_.size() == 1) notify_at(arrived_, flying_.front().at);
  }

  Symbol read() override {
    Symbol symbol = flying_.front().symbol;
    flying_.pop_front();
    // When the rate rises, a symbol may be checked before the slow one ahead of it.
    if (!flying_.empty()) notify_at(arrived_, std::max(now(), flying_.front().at));
    return symbol;
  }

  const sc_core::sc_event& default_event() const override { return arrived_; }

 private:
  const Time delay_;
  std::deque<Stamped> flying_;
  sc_core::sc_event arrived_;
};
