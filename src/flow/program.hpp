#pragma once

#include "graph.hpp"

namespace subdef::flow::detail {

/// The methods that an edit makes run, laid out flat so that repeating the edit never looks at the graph.
class Program {
 public:
  /// A written variable whose old value needs attention: it is boxed, or a callback watches it.
  struct Leftover {
    Index variable;
    Index slot;
  };

  explicit Program(Graph& graph) : graph_(graph) {}

  void compile(std::span<const Index> order);
  /// If a method throws, restores every value and throws an Error.
  void run();

  std::span<const Leftover> leftovers() const { return leftovers_; }
  /// After a run, the caller owns these.
  Cell old_value(Leftover leftover) const { return replaced_[leftover.slot]; }

 private:
  struct Segment {
    Runner runner;
    Index count;
    Index outputs;
    Index inputs;
  };

  [[noreturn]] void abandon(std::size_t failed_step);

  Graph& graph_;
  std::vector<Index> order_;
  std::vector<Segment> segments_;
  std::vector<Cell> functions_;
  std::vector<Index> operands_;
  std::vector<Cell> replaced_;
  std::vector<Leftover> leftovers_;
};

}  // namespace subdef::flow::detail
