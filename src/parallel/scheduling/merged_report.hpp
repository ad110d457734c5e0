#pragma once

#include <unordered_map>

#include "parallel/messages.hpp"

namespace subdef::parallel {

/// Reports folded into one with the same effect. A subproblem that one opens and a later one finishes drops out.
class MergedReport {
 public:
  void add(Report report);
  Report take();

  bool empty() const { return !has_any_; }
  /// How large its findings are.
  std::size_t words() const { return words_; }
  /// Whether a worker has left or given up.
  bool ends_search() const { return sum_.exit != Report::Exit::none || !sum_.text.empty(); }

 private:
  Report sum_;
  std::unordered_map<std::int64_t, Subproblem> opened_;
  std::size_t words_ = 0;
  bool has_any_ = false;
};

std::size_t words_in(const std::vector<Words>& findings);

}  // namespace subdef::parallel
