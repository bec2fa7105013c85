// The SystemC baseline that spwemu's speed is measured against: the same links,
// routers and nodes, character by character, without faults or a checker.
//
//   baseline send|skip < WORKLOAD
//
// The argument says what becomes of NULLs. bench/compare builds and runs it.
#include <ctime>
#include <iostream>

#include "node.h"
#include "router.h"

namespace {

class Network {
 public:
  Network(const Workload& w, bool send_nulls, Counts& counts) {
    std::vector<Device::Ports> ports(w.devices.size());
    for (const Link& link : w.links) {
      for (const auto& end : link.ends) {
        ports.at(end.device).push_back({end.port, end.bit, w.devices[end.device].fifo_depth, send_nulls});
      }
    }
    for (std::size_t i = 0; i < w.devices.size(); i++) {
      const DeviceSetup& setup = w.devices[i];
      const char* name = sc_core::sc_gen_unique_name("device");
      if (setup.router) {
        devices_.emplace_back(new Router(name, setup, ports[i], counts));
      } else {
        devices_.emplace_back(new Node(name, setup, ports[i], w.end, counts));
      }
      counts.flows.resize(counts.flows.size() + setup.flows.size());
    }
    for (const Link& link : w.links) {
      join(link.ends[0], link.ends[1], link.delay);
      join(link.ends[1], link.ends[0], link.delay);
    }
  }

 private:
  void join(const Link::End& from, const Link::End& to, Time delay) {
    Wire& wire = wires_.emplace_back(delay);
    devices_[from.device]->port(from.port).out(wire);
    devices_[to.device]->port(to.port).in(wire);
  }

  std::vector<std::unique_ptr<Device>> devices_;
  std::deque<Wire> wires_;
};

}  // namespace

int sc_main(int argc, char* argv[]) {
  const std::string mode = argc == 2 ? argv[1] : "";
  if (mode != "send" && mode != "skip") {
    std::cerr << "usage: baseline send|skip < WORKLOAD\n";
    return 2;
  }
  const Workload workload = read_workload(std::cin);
  Counts counts;
  Network network(workload, mode == "send", counts);
  sc_core::sc_start(sc_core::SC_ZERO_TIME);  // elaboration is set-up, and is not timed

  const std::clock_t began = std::clock();
  sc_core::sc_start(sc_core::sc_time::from_value(workload.until));
  const double seconds = static_cast<double>(std::clock() - began) / CLOCKS_PER_SEC;

  print_counts(std::cout, counts);
  std::cout << "cpu_seconds " << seconds << '\n';
  return 0;
}
