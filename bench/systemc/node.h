// A node: a host that raises and handles interrupts, is the time master, and
// sends and receives packets.
#pragma once

#include "device.h"

class Node : public Device {
 public:
  SC_HAS_PROCESS(Node);
  Node(sc_core::sc_module_name name, const DeviceSetup& setup, const Ports& ports, Time end, Counts& counts);

  void code_arrived(int port, const Symbol& code) override;
  void link_running() override { host_.notify(sc_core::SC_ZERO_TIME); }

 private:
  struct Source {
    int id;
    Schedule schedule;
    bool waiting = false;  // for an acknowledge or a timeout
    Time gap_ends = 0;
  };

  struct OwedAck {
    int id;
    Time due;
  };

  // Where packets start and end on one port.
  struct Terminal {
    Port* port;
    std::vector<Flow> flows;
    std::size_t turn = 0;
    const Flow* sending = nullptr;
    std::size_t sent = 0;  // characters of that packet
    Time began = 0;
    sc_core::sc_event due;
  };

  void run_host();
  Time acknowledge();
  Time raise(Source& source);
  bool able_to_raise(const Source& source) const;
  void timed_out(int id) override;
  void end_raise(int id, bool acknowledged);
  void send_time_code();

  void send_chars(Terminal& t);
  bool start_packet(Terminal& t);
  void read_chars(Terminal& t);

  Time before_end(Time t) const { return t < end_ ? t : never; }

  const Time end_;
  std::vector<Source> sources_;
  std::vector<OwedAck> acks_;
  std::deque<Terminal> terminals_;
  sc_core::sc_event host_, tick_;
};
