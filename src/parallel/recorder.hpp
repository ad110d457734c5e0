#pragma once

#include "parallel/messages.hpp"
#include "subdef/cluster.hpp"

namespace subdef::parallel {

/// A cluster of one rank that cuts the search into small subproblems and is shown each report, for a simulation.
class Recorder : public Cluster {
 public:
  /// The work in an order.
  virtual std::uint64_t grain() const = 0;
  /// The report is about to take effect. If it comes from a worker, it finishes one subproblem at most.
  virtual void before(const Report& report) = 0;
  virtual void after() = 0;

  unsigned rank() const final { return 0; }
  unsigned size() const final { return 1; }
  void send(unsigned, std::string) final {}
  std::optional<std::string> receive() final { return std::nullopt; }
};

}  // namespace subdef::parallel
