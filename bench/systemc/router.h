// A router: the FIFOs and arbiter of broadcast codes, and the wormhole switch.
#pragma once

#include "device.h"

class Router : public Device {
 public:
  SC_HAS_PROCESS(Router);
  Router(sc_core::sc_module_name name, const DeviceSetup& setup, const Ports& ports, Counts& counts);

  void code_arrived(int port, const Symbol& code) override;
  void link_running() override { grant_.notify(sc_core::SC_ZERO_TIME); }

 private:
  struct Arrival {
    int port;
    Symbol code;
  };

  struct Output;

  struct Input {
    Port* port = nullptr;
    Route route;
    bool waiting = false;
    Output* output = nullptr;  // while it forwards
    std::uint64_t served = 0;  // the count of grants at its last
  };

  struct Output {
    Port* port = nullptr;
    Input* owner = nullptr;
    bool ending = false;  // the owner's EOP is in the transmit buffer
  };

  void arbitrate();
  void forward(Input& in);
  void refill(Output& out);
  void grant();

  std::vector<Arrival> fifos_[code_kinds];
  sc_core::sc_event arbitrate_;

  std::array<Input, 32> inputs_;
  std::array<Output, 32> outputs_;
  std::uint64_t grants_ = 0;
  sc_core::sc_event grant_;
};
