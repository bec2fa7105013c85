// The workload as bench/compare resolves it, and the counts that a run gives back.
#pragma once

#include <array>
#include <iosfwd>
#include <vector>

#include "symbol.h"

struct Schedule {
  Time next = never;
  Time every = 0;  // 0 is as soon as possible
};

struct Times {
  Time handler_delay = 0, source_gap = 0, timeout = 0;
};

struct Route {
  int port = 0;  // 0 is no route
  bool delete_header = false;
};

struct Flow {
  int index;
  int port;
  std::size_t size;
  Schedule schedule;
  std::vector<std::uint8_t> header;
};

struct Link {
  struct End {
    int device, port;
    Time bit;
  } ends[2];
  Time delay;
};

struct DeviceSetup {
  bool router = false;
  Time delay = 0;
  std::size_t fifo_depth = 0;
  std::array<Times, ids> times;
  std::array<Route, 256> routes;
  std::vector<std::pair<int, Schedule>> sources;  // by id, in order of service
  std::uint32_t handled = 0;                      // a bit for each id
  Schedule time_codes;
  std::vector<Flow> flows;
};

struct Workload {
  Time end = 0;    // nothing new starts from then on
  Time until = 0;  // the simulation stops
  std::vector<DeviceSetup> devices;
  std::vector<Link> links;
};

// Throws std::exception if the text is not a workload.
Workload read_workload(std::istream& in);

struct Counts {
  struct Stream {
    std::uint64_t sent = 0, arrived = 0;
    double latency = 0;  // the sum

    void arrive(const Symbol& symbol) {
      arrived++;
      latency += now() - symbol.origin;
    }
  };

  std::array<Stream, ids> interrupts;
  std::vector<Stream> flows;
  std::uint64_t refused = 0, acknowledged = 0, isr_changes = 0, isr_timeouts = 0, ticks = 0, bytes = 0;
};

void print_counts(std::ostream& out, const Counts& counts);
