#include "lp/integer/relaxation.hpp"

namespace subdef::lp {
namespace {

/// The simplex method is better off without a bound beyond this.
constexpr double kHugeRelaxedBound = 1e25;
/// An entry below this share of its row's largest is dropped if the row is rounded anyway.
constexpr double kLeastRoundedEntry = 1e-30;

/// A sum of columns in doubles: `factor` times the exact one is these entries plus something from `least` to `most`.
struct SumInDoubles {
  std::vector<Entry<double>> entries;
  Fraction factor = 1, least = {}, most = {};
  bool is_whole = true;  ///< exact, and over integers
};

bool multiply_out(std::span<const Entry<Fraction>> entries, const std::vector<char>& is_integer, SumInDoubles& sum) {
  Fraction divisor;
  for (const Entry<Fraction>& entry : entries) {
    divisor = gcd(divisor, entry.value);
    if (divisor.words() > 40) return false;
  }
  sum.factor = entries.empty() ? 1 : divisor.inverse();
  for (const auto& [column, value] : entries) {
    const Range range = (value * sum.factor).enclosure();
    if (range.lower != range.upper || !(std::fabs(range.lower) < 0x1p80)) return false;
    sum.entries.push_back({column, range.lower});
    sum.is_whole = sum.is_whole && is_integer[column];
  }
  return true;
}

/// `sense` is 1 if the sum is wanted small, and otherwise -1: a column with one bound is rounded to suit that.
void convert_sum(const ExactProgram& program, const std::vector<char>& is_integer,
                 std::span<const Entry<Fraction>> entries, int sense, SumInDoubles& sum) {
  sum.entries.clear();
  sum.least = sum.most = 0;
  sum.is_whole = true;
  if (multiply_out(entries, is_integer, sum)) return;
  long exponent = entries[0].value.exponent();
  for (const Entry<Fraction>& entry : entries) exponent = std::max(exponent, entry.value.exponent());
  sum = {{}, Fraction::power_of_two(-exponent), 0, 0, false};
  for (const auto& [column, value] : entries) {
    const Fraction scaled = value * sum.factor;
    const Range range = scaled.enclosure();
    const bool rounds_down = program.lower[column].is_finite() == (sense > 0);
    double entry = rounds_down ? range.lower : range.upper;
    if (std::fabs(entry) < kLeastRoundedEntry)
      entry = rounds_down == (scaled.sign() > 0) ? 0 : scaled.sign() * kLeastRoundedEntry;
    if (entry != 0) sum.entries.push_back({column, entry});
    const Fraction rest = scaled - Fraction::of_double(entry);
    if (rest.is_zero()) continue;
    sum.least += rest * (rest.sign() > 0 ? program.lower : program.upper)[column];
    sum.most += rest * (rest.sign() > 0 ? program.upper : program.lower)[column];
  }
}

bool add_relaxed_variable(Relaxation& relaxed, const Fraction& lower, const Fraction& upper, bool is_integer) {
  const double least = (is_integer ? lower.ceil() : lower).enclosure().lower;
  const double most = (is_integer ? upper.floor() : upper).enclosure().upper;
  relaxed.program.add_column(least < -kHugeRelaxedBound ? -kInfinity : least,
                             most > kHugeRelaxedBound ? kInfinity : most);
  relaxed.is_integer.push_back(is_integer);
  return least <= kHugeRelaxedBound && most >= -kHugeRelaxedBound;
}

}  // namespace

std::optional<Relaxation> relax(const ExactProgram& program, const std::vector<char>& is_integer_column) {
  Relaxation relaxed;
  std::vector<Entry<Fraction>> costs;
  for (int column = 0; column < program.columns(); ++column) {
    if (!add_relaxed_variable(relaxed, program.lower[column], program.upper[column], is_integer_column[column]))
      return std::nullopt;
    if (!program.cost[column].is_zero()) costs.push_back({column, program.cost[column]});
  }
  SumInDoubles sum;
  convert_sum(program, is_integer_column, costs, 1, sum);
  if (!sum.least.is_finite()) return std::nullopt;
  for (const auto& [column, cost] : sum.entries) relaxed.program.cost[column] = cost;
  relaxed.cost_factor = sum.factor, relaxed.cost_offset = sum.least, relaxed.has_whole_objective = sum.is_whole;
  for (int row = 0, variable = program.columns(); row < program.rows(); ++row, ++variable) {
    const Fraction &lower = program.lower[variable], &upper = program.upper[variable];
    convert_sum(program, is_integer_column, program.matrix[row], upper.is_finite() ? 1 : -1, sum);
    relaxed.program.matrix.add_line(sum.entries);
    if (!add_relaxed_variable(relaxed, lower * sum.factor - sum.most, upper * sum.factor - sum.least, sum.is_whole))
      return std::nullopt;
  }
  return relaxed;
}

}  // namespace subdef::lp
