// A node's interrupts and time-codes.
#include "node.h"

Node::Node(sc_core::sc_module_name name, const DeviceSetup& setup, const Ports& ports, Time end, Counts& counts)
    : Device(name, setup, counts), end_(end) {
  for (const auto& [id, schedule] : setup.sources) sources_.push_back({id, schedule});
  SC_METHOD(run_host);
  sensitive << host_;

  SC_METHOD(send_time_code);
  sensitive << tick_;
  dont_initialize();
  notify_at(tick_, before_end(setup.time_codes.next));

  constexpr std::size_t transmit_chars = 64;
  for (const PortSetup& p : ports) {
    Terminal& t = terminals_.emplace_back();
    t.port = &add_port(p, transmit_chars);
    for (const Flow& flow : setup.flows) {
      if (flow.port == p.number) t.flows.push_back(flow);
    }
    spawn_method([this, &t] { send_chars(t); }, {&t.port->drained, &t.due});
    spawn_method([this, &t] { read_chars(t); }, {&t.port->char_arrived});
    notify_at(t.due, 0);
  }
}

void Node::code_arrived(int, const Symbol& code) {
  if (!apply(code) || code.kind == TimeCode) return;
  if (code.kind == Ack) {
    end_raise(code.value, true);
  } else if (setup_.handled >> code.value & 1) {
    counts_.interrupts[code.value].arrive(code);
    acks_.push_back({code.value, now() + setup_.times[code.value].handler_delay});
    notify_at(host_, acks_.back().due);
  }
}

void Node::timed_out(int id) { end_raise(id, false); }

void Node::end_raise(int id, bool acknowledged) {
  for (Source& source : sources_) {
    if (source.id != id || !source.waiting) continue;
    counts_.acknowledged += acknowledged;
    source.waiting = false;
    source.gap_ends = now() + setup_.times[id].source_gap;
    notify_at(host_, source.gap_ends);
  }
}

void Node::run_host() {
  Time wake = acknowledge();
  for (Source& source : sources_) wake = std::min(wake, raise(source));
  notify_at(host_, wake);
}

// Sends the acknowledges that are due, and returns the time of the next.
Time Node::acknowledge() {
  Time wake = never;
  for (auto ack = acks_.begin(); ack != acks_.end();) {
    if (ack->due > now()) {
      wake = std::min(wake, ack++->due);
      continue;
    }
    const Symbol code{Ack, static_cast<std::uint8_t>(ack->id)};
    if (apply(code)) flood(code, now());
    ack = acks_.erase(ack);
  }
  return wake;
}

bool Node::able_to_raise(const Source& source) const {
  return !is_set(source.id) && source.gap_ends <= now() &&
         std::any_of(ports_.begin(), ports_.end(), [](const auto& p) { return p->running(); });
}

// Raises the interrupt if it is due, and returns when to look at it again.
Time Node::raise(Source& source) {
  Schedule& schedule = source.schedule;
  const bool asap = schedule.every == 0;
  const Time due = before_end(std::max({schedule.next, asap ? source.gap_ends : 0, now()}));
  if (due > now()) return due;

  if (able_to_raise(source)) {
    const Symbol code{Interrupt, static_cast<std::uint8_t>(source.id), 0, false, now()};
    apply(code);
    flood(code, now());
    source.waiting = true;
    counts_.interrupts[source.id].sent++;
  } else if (!asap) {
    counts_.refused++;
  }
  schedule.next += schedule.every;
  return asap ? never : before_end(schedule.next);
}

void Node::send_time_code() {
  time_ = (time_ + 1) % 64;
  flood({TimeCode, time_}, now());
  notify_at(tick_, before_end(now() + setup_.time_codes.every));
}
