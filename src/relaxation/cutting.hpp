// The cuts of one program: those of the global constraints at any node, and the general ones of `lp` at the root.
// It needs upward rounding.
#pragma once

#include "relaxation/cuts/separator.hpp"
#include "relaxation/program.hpp"

namespace subdef::lp {
class Cuts;
}

namespace subdef::relaxation {

class Cutting {
 public:
  Cutting(const kernel::Solver& solver, const model::Stop* stop, Program& program,
          std::vector<std::unique_ptr<Separator>> separators);
  ~Cutting();

  // Each adds cuts that the program's point violates, and returns whether there were any.
  bool cut_by_globals();
  bool cut_at_root();

  bool has_globals() const { return !separators_.empty(); }
  std::uint64_t added() const { return added_; }
  /// So far, in the units of lp::Effort.
  std::uint64_t work() const;

 private:
  void add(const Row& cut);

  const kernel::Solver& solver_;
  const model::Stop* stop_;
  Program& program_;
  std::vector<std::unique_ptr<Separator>> separators_;
  std::unique_ptr<lp::Cuts> general_;
  std::uint64_t work_ = 0, added_ = 0;
};

}  // namespace subdef::relaxation
