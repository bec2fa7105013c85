// What travels on a link, and the clock that it travels by.
#pragma once

#include <cstdint>
#include <systemc>

// An instant or a span in picoseconds, the kernel's own resolution.
using Time = std::uint64_t;

constexpr Time ns = 1000;
constexpr Time never = UINT64_MAX;

inline Time now() { return sc_core::sc_time_stamp().value(); }

// An event keeps the earliest of its notifications, so this never delays one.
inline void notify_at(sc_core::sc_event& event, Time at) {
  if (at != never) event.notify(sc_core::sc_time::from_value(at - now()));
}

// The broadcast codes come first, in order of priority.
enum Kind : std::uint8_t { TimeCode, Ack, Interrupt, Data, EOP, FCT, Null };

constexpr int code_kinds = 3;
constexpr int ids = 32;

struct Symbol {
  Kind kind = Null;
  std::uint8_t value = 0;  // a byte, an id or a time

  // For the statistics only.
  std::uint16_t flow = 0;
  bool cargo = false;  // and not part of a header
  Time origin = 0;     // when the packet or the interrupt set out

  int bits() const {
    constexpr int of[] = {14, 14, 14, 10, 4, 4, 8};
    return of[kind];
  }
};

// A symbol in a queue, with the time at which it came or from which it may go.
struct Stamped {
  Time at;
  Symbol symbol;
};
