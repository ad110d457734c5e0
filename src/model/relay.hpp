#pragma once

#include "model/run.hpp"

namespace subdef::model {

/// While it lives, passes a request to stop on to a solver that listens to another Stop: one that outlives the run,
/// or that has a budget of its own. A request that was passed on stays.
class Relay {
 public:
  Relay(const Stop& from, Stop& to) : to_(to), before_(to.outer_.exchange(&from)) {}
  Relay(const Relay&) = delete;
  ~Relay() {
    if (to_.requested()) to_.request();
    to_.outer_ = before_;
  }

 private:
  Stop& to_;
  const Stop* before_;
};

}  // namespace subdef::model
