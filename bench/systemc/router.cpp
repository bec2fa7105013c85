#include "router.h"

using sc_core::SC_ZERO_TIME;

Router::Router(sc_core::sc_module_name name, const DeviceSetup& setup, const Ports& ports, Counts& counts)
    : Device(name, setup, counts) {
  SC_METHOD(arbitrate);
  sensitive << arbitrate_;
  dont_initialize();

  SC_METHOD(grant);
  sensitive << grant_;
  dont_initialize();

  for (const PortSetup& p : ports) {
    // An output holds what crosses the router during its delay, and a little more.
    Port& added = add_port(p, 4 + setup.delay / (Symbol{Data}.bits() * p.bit));
    Input& in = inputs_[p.number];
    Output& out = outputs_[p.number];
    in.port = out.port = &added;
    spawn_method([this, &in] { forward(in); }, {&added.char_arrived});
    spawn_method([this, &out] { refill(out); }, {&added.drained});
  }
}

// Codes of one instant queue by port number, whatever order the kernel runs the ports in.
void Router::code_arrived(int port, const Symbol& code) {
  auto& fifo = fifos_[code.kind];
  fifo.insert(std::find_if(fifo.begin(), fifo.end(), [&](const Arrival& a) { return a.port > port; }), {port, code});
  arbitrate_.notify(SC_ZERO_TIME);
}

void Router::arbitrate() {
  for (auto& fifo : fifos_) {
    for (const Arrival& in : fifo) {
      if (apply(in.code)) flood(in.code, now() + setup_.delay, in.port);
    }
    fifo.clear();
  }
}

// Moves all that can move from an input, and sets a new packet waiting.
void Router::forward(Input& in) {
  while (in.output && in.port->has_char() && !in.output->port->full()) {
    const Stamped c = in.port->take_char();
    in.output->port->send_char(c.symbol, std::max(now(), c.at + setup_.delay));
    if (c.symbol.kind == EOP) {
      in.output->ending = true;
      in.output = nullptr;
    }
  }
  if (in.output || in.waiting || !in.port->has_char()) return;

  const int address = in.port->peek_char().symbol.value;
  in.route = address < 32 ? Route{address, true} : setup_.routes[address];
  if (!outputs_[in.route.port].port) SC_REPORT_FATAL(name(), "a packet has no route");
  in.waiting = true;
  grant_.notify(SC_ZERO_TIME);
}

// An output belongs to a packet until its EOP has left.
void Router::refill(Output& out) {
  if (out.owner && !out.ending) {
    forward(*out.owner);
  } else if (out.port->empty()) {
    out.owner = nullptr;
    out.ending = false;
    grant_.notify(SC_ZERO_TIME);
  }
}

// Gives each free output to the input that has gone longest without one.
void Router::grant() {
  for (;;) {
    Input* next = nullptr;
    for (Input& in : inputs_) {
      const Output& out = outputs_[in.route.port];
      if (in.waiting && !out.owner && out.port->running() && (!next || in.served < next->served)) next = &in;
    }
    if (!next) return;
    next->waiting = false;
    next->served = ++grants_;
    next->output = &outputs_[next->route.port];
    next->output->owner = next;
    if (next->route.delete_header) next->port->take_char();
    forward(*next);
  }
}
