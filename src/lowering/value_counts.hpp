// Finds a global cardinality constraint that was written as one equation for each value: `c = count(x[i] = v ...)`.
// If the equations cover all values of the same variables, the counts add up to the number of variables, and weighted
// by their values, to the variables' sum. No single equation shows either.
#pragma once

#include <map>

#include "discrete/arithmetic/arithmetic.hpp"

namespace subdef::lowering {

class ValueCounts {
 public:
  /// Takes each `sum = 0` that holds without a condition.
  void note(const kernel::Store& store, const discrete::Sum& sum);
  /// The two totals of each complete set of counts so far, each as `sum = 0`.
  std::vector<discrete::Sum> take_totals(const kernel::Store& store);

 private:
  bool note_count(const kernel::Store& store, const discrete::Sum& sum, bool is_negated);

  /// By the counted variables, then by value.
  std::map<std::vector<std::uint32_t>, std::map<std::int64_t, discrete::Sum>> counts_;
};

}  // namespace subdef::lowering
