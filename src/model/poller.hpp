#pragma once

#include "model/meter.hpp"
#include "model/run.hpp"

namespace subdef::model {

/// For building what is of no use half done. Counting throws Interrupted once the stop, if there is one, is raised; but
/// never in the first few thousand steps, so that a small job is finished and can tell what it knows.
class Poller final : public Meter {
 public:
  explicit Poller(const Stop* stop) : Meter(kStepsBetweenChecks), stop_(stop) {}

 private:
  void check() override {
    if (stop_ != nullptr && stop_->requested()) throw Interrupted{};
  }

  const Stop* stop_;
};

}  // namespace subdef::model
