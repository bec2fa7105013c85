// A node's packets.
#include "node.h"

// Fills the transmit buffer. A packet starts once the last one's EOP has left.
void Node::send_chars(Terminal& t) {
  if (!t.port->empty() || (!t.sending && !start_packet(t))) return;
  const Flow& flow = *t.sending;
  Symbol symbol{Data, 0, static_cast<std::uint16_t>(flow.index), false, t.began};
  for (; t.sending && !t.port->full(); t.sent++) {
    symbol.cargo = t.sent >= flow.header.size();
    symbol.value = symbol.cargo ? t.sent : flow.header[t.sent];
    if (t.sent == flow.header.size() + flow.size) {
      symbol.kind = EOP;
      t.sending = nullptr;
    }
    t.port->send_char(symbol, now());
  }
}

// Starts the next flow in turn that has a packet due, or asks to be woken for one.
bool Node::start_packet(Terminal& t) {
  Time wake = never;
  for (std::size_t i = 0; i < t.flows.size(); i++) {
    const std::size_t turn = (t.turn + i) % t.flows.size();
    Flow& flow = t.flows[turn];
    const Time due = before_end(std::max(flow.schedule.next, now()));
    if (due > now()) {
      wake = std::min(wake, due);
      continue;
    }
    flow.schedule.next += flow.schedule.every;
    counts_.flows[flow.index].sent++;
    t.turn = turn + 1;
    t.sending = &flow;
    t.sent = 0;
    t.began = now();
    return true;
  }
  notify_at(t.due, wake);
  return false;
}

void Node::read_chars(Terminal& t) {
  while (t.port->has_char()) {
    const Symbol symbol = t.port->take_char().symbol;
    if (symbol.kind == EOP) {
      counts_.flows[symbol.flow].arrive(symbol);
    } else {
      counts_.bytes += symbol.cargo;
    }
  }
}
