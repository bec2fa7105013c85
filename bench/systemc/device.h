// What routers and nodes share: ports, the ISR with its timers, and the time counter.
#pragma once

#include <memory>

#include "port.h"
#include "workload.h"

class Device : public sc_core::sc_module, public Host {
 public:
  using Ports = std::vector<PortSetup>;

  Port& port(int number) { return *by_number_.at(number); }

 protected:
  SC_HAS_PROCESS(Device);
  Device(const sc_core::sc_module_name& name, const DeviceSetup& setup, Counts& counts)
      : sc_module(name), setup_(setup), counts_(counts) {
    expiry_.fill(never);
    SC_METHOD(expire);
    sensitive << timer_;
    dont_initialize();
  }

  Port& add_port(const PortSetup& setup, std::size_t transmit_chars) {
    auto& added = *ports_.emplace_back(new Port(sc_core::sc_gen_unique_name("port"), setup, transmit_chars));
    added.host(*this);
    by_number_.at(setup.number) = &added;
    return added;
  }

  // Makes a method process for one port, as SC_METHOD does for a module.
  template <class Body>
  void spawn_method(Body body, std::initializer_list<const sc_core::sc_event*> events) {
    sc_core::sc_spawn_options options;
    options.spawn_method();
    options.dont_initialize();
    for (const auto* event : events) options.set_sensitivity(event);
    sc_core::sc_spawn(body, nullptr, &options);
  }

  bool is_set(int id) const { return expiry_[id] != never; }

  // Applies a code to the ISR or the time counter, and says whether it counts.
  bool apply(const Symbol& code) {
    if (code.kind == TimeCode) {
      const bool tick = code.value == (time_ + 1) % 64;
      time_ = code.value;
      counts_.ticks += tick;
      return tick;
    }
    if (is_set(code.value) == (code.kind == Interrupt)) return false;
    expiry_[code.value] = code.kind == Interrupt ? now() + setup_.times[code.value].timeout : never;
    notify_at(timer_, expiry_[code.value]);
    counts_.isr_changes++;
    return true;
  }

  void flood(const Symbol& code, Time ready, int but = 0) {
    for (auto& out : ports_) {
      if (out->number() != but) out->send_code(code, ready);
    }
  }

  virtual void timed_out(int /*id*/) {}

  const DeviceSetup& setup_;
  Counts& counts_;
  std::vector<std::unique_ptr<Port>> ports_;
  std::uint8_t time_ = 0;

 private:
  // One event serves all the timers, and an acknowledge does not cancel it.
  void expire() {
    for (int id = 0; id < ids; id++) {
      if (expiry_[id] > now()) continue;
      expiry_[id] = never;
      counts_.isr_timeouts++;
      timed_out(id);
    }
    notify_at(timer_, *std::min_element(expiry_.begin(), expiry_.end()));
  }

  std::array<Port*, 32> by_number_{};
  std::array<Time, ids> expiry_;  // never for a bit that is clear
  sc_core::sc_event timer_;
};
