// Both formats are a record on each line: a word, then numbers. Times are in
// picoseconds, and a device is its place among the `device` records.
#include "workload.h"

#include <iomanip>
#include <sstream>
#include <stdexcept>

namespace {

std::istream& operator>>(std::istream& in, Schedule& s) { return in >> s.next >> s.every; }

std::size_t number(std::istream& in) {
  std::size_t n;
  in >> n;
  return n;
}

void read_role(const std::string& word, std::istream& in, DeviceSetup& d) {
  if (word == "times") {
    Times& t = d.times.at(number(in));
    in >> t.handler_delay >> t.source_gap >> t.timeout;
  } else if (word == "route") {
    Route& r = d.routes.at(number(in));
    in >> r.port >> r.delete_header;
  } else if (word == "source") {
    auto& [id, schedule] = d.sources.emplace_back();
    in >> id >> schedule;
  } else if (word == "handler") {
    d.handled |= 1u << number(in);
  } else if (word == "time_codes") {
    in >> d.time_codes;
  } else if (word == "flow") {
    Flow& f = d.flows.emplace_back();
    in >> f.index >> f.port >> f.size >> f.schedule;
    for (auto n = number(in); n > 0; n--) f.header.push_back(number(in));
  } else {
    throw std::runtime_error("unknown record " + word);
  }
}

void print_stream(std::ostream& out, const char* word, std::size_t index, const Counts::Stream& s) {
  if (s.sent == 0) return;
  out << word << '_' << index << "_sent " << s.sent << '\n';
  out << word << '_' << index << "_arrived " << s.arrived << '\n';
  out << word << '_' << index << "_latency " << (s.arrived > 0 ? s.latency / s.arrived : 0) << '\n';
}

}  // namespace

Workload read_workload(std::istream& text) {
  Workload w;
  for (std::string line, word; std::getline(text, line);) {
    std::istringstream in(line);
    in.exceptions(std::ios::failbit);
    in >> word;
    if (word == "run") {
      in >> w.end >> w.until;
    } else if (word == "device") {
      DeviceSetup& d = w.devices.emplace_back();
      in >> d.router >> d.delay >> d.fifo_depth;
    } else if (word == "link") {
      Link& link = w.links.emplace_back();
      for (auto& end : link.ends) in >> end.device >> end.port >> end.bit;
      in >> link.delay;
    } else {
      read_role(word, in, w.devices.at(number(in)));
    }
  }
  return w;
}

void print_counts(std::ostream& out, const Counts& c) {
  out << std::setprecision(15);
  for (std::size_t id = 0; id < c.interrupts.size(); id++) print_stream(out, "interrupt", id, c.interrupts[id]);
  for (std::size_t i = 0; i < c.flows.size(); i++) print_stream(out, "flow", i, c.flows[i]);
  out << "refused " << c.refused << "\nacknowledged " << c.acknowledged << "\nisr_changes " << c.isr_changes
      << "\nisr_timeouts " << c.isr_timeouts << "\nticks " << c.ticks << "\nbytes " << c.bytes << '\n';
}
