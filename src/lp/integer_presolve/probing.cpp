// Tries both values of each 0-1 column: Savelsbergh, "Preprocessing and probing techniques for mixed integer
// programming problems". Propagation is in directed rounding, on a copy. Nothing here changes the set of solutions, so
// what the copy implies stays true while the rows are strengthened.
#include <utility>

#include "interval/rounding.hpp"
#include "lp/integer/domains.hpp"
#include "lp/integer_presolve/reduction.hpp"

namespace subdef::lp {
namespace {

/// Probing starts with this much work for each entry and a fixed allowance, and earns more with each reduction.
constexpr double kProbeWorkForEachEntry = 20;
constexpr double kProbeAllowance = 300'000;
constexpr double kProbeReward = 20'000;
constexpr std::size_t kLongestStrengthenedRow = 100;

class Probing {
 public:
  Probing(IntegerReduction& reduction, const Relaxation& relaxation)
      : p_(reduction),
        r_(reduction.r),
        domains_(relaxation.program, reduction.is_integer),
        entries_(relaxation.program.matrix.size()),
        zeros_(r_.lines()),
        is_clique_(r_.lines()) {
    for (int row = r_.columns(); row < r_.lines(); ++row) {
      const auto is_member = [&](int id) {
        return p_.is_binary(r_.cell(id).column) && r_.cell(id).value == r_.upper[row];
      };
      is_clique_[row] = !r_.lower[row].is_finite() && r_.upper[row].is_finite() && r_.upper[row].sign() > 0 &&
                        std::all_of(r_.cells(row).begin(), r_.cells(row).end(), is_member);
      if (is_clique_[row]) clique_room_ += r_.cells(row).size();
    }
  }

  void run() {
    settle(true);
    std::vector<int> order;
    for (int column = 0; column < r_.columns(); ++column) {
      if (domains_.is_binary(column)) order.push_back(column);
    }
    std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return r_.cells(a).size() > r_.cells(b).size(); });
    const int before = p_.changes;
    for (const int column : order) {
      const double earned = kProbeReward * (p_.changes - before + static_cast<double>(equivalences_.size()));
      const double allowed = kProbeAllowance + kProbeWorkForEachEntry * static_cast<double>(entries_);
      if (static_cast<double>(domains_.work) > std::min(allowed + earned, 20 * allowed)) break;
      const std::uint64_t work = domains_.work;
      if (domains_.is_binary(column)) probe(column);
      r_.meter().count((domains_.work - work) / 16);
    }
    for (const auto& [column, binary, at_zero, at_one] : equivalences_) {
      if (r_.is_removed(column) || r_.is_removed(binary)) continue;
      p_.replace(column, Fraction::of_double(at_zero), Fraction::of_double(at_one) - Fraction::of_double(at_zero),
                 binary);
      p_.note(Reduced::probed_equivalence);
    }
  }

 private:
  struct Equivalence {
    int column, binary;
    double at_zero, at_one;
  };

  /// Propagates what holds for good, and passes the integers' bounds on.
  void settle(bool is_alive) {
    if (!is_alive || !domains_.propagate()) throw Contradiction{};
    for (; settled_ < domains_.trail().size(); ++settled_) {
      const int column = domains_.trail()[settled_].column;
      if (!p_.is_integer[column]) continue;
      if (p_.tighten(column, Fraction::of_double(domains_.lower[column]), Fraction::of_double(domains_.upper[column])))
        p_.note(Reduced::probed_bound);
    }
  }

  bool assume(int binary, double value) { return domains_.restrict({binary, value, value}) && domains_.propagate(); }

  void probe(int binary) {
    at_zero_.clear();
    implied_.clear();
    for (const int value : {0, 1}) {
      if (!assume(binary, value)) {
        domains_.undo(settled_);
        return settle(assume(binary, 1 - value));
      }
      if (domains_.trail().size() > settled_ + 1) strengthen_rows(binary, value);
      value == 0 ? remember(binary) : compare(binary);
      domains_.undo(settled_);
    }
    settle(std::all_of(implied_.begin(), implied_.end(),
                       [&](Domains::Change change) { return domains_.restrict(change); }));
  }

  void remember(int binary) {
    for (std::size_t next = settled_; next < domains_.trail().size(); ++next) {
      const int column = domains_.trail()[next].column;
      if (column != binary && p_.is_integer[column])
        at_zero_.push_back({column, domains_.lower[column], domains_.upper[column]});
    }
  }

  void compare(int binary) {
    for (const auto& [column, lower, upper] : at_zero_) {
      implied_.push_back({column, std::min(lower, domains_.lower[column]), std::max(upper, domains_.upper[column])});
      if (lower == upper && domains_.is_fixed(column) && lower != domains_.lower[column])
        equivalences_.push_back({column, binary, lower, domains_.lower[column]});
    }
    if (clique_room_ > 0) extend_cliques(binary);
  }

  /// A column that excludes all members of a clique can join it.
  void extend_cliques(int binary) {
    std::vector<int> rows;
    for (std::size_t next = settled_; next < domains_.trail().size(); ++next) {
      const int column = domains_.trail()[next].column;
      if (domains_.upper[column] != 0 || domains_.trail()[next].upper == 0) continue;
      domains_.work += r_.cells(column).size();
      for (const int id : r_.cells(column)) {
        if (is_clique_[r_.cell(id).row] && zeros_[r_.cell(id).row]++ == 0) rows.push_back(r_.cell(id).row);
      }
    }
    for (const int row : rows) {
      if (std::exchange(zeros_[row], 0) != r_.cells(row).size() || clique_room_ == 0) continue;
      r_.add_to_entry(row, binary, r_.upper[row]);
      --clique_room_;
      p_.note(Reduced::clique_extension);
    }
  }

  /// The most that `sign` times a cell's term can be now.
  Fraction most_of(const Reduction::Cell& cell, int sign) const {
    const bool is_up = cell.value.sign() == sign;
    const Fraction own = is_up ? r_.upper[cell.column] : -r_.lower[cell.column];
    const double probed = is_up ? domains_.upper[cell.column] : -domains_.lower[cell.column];
    return abs(cell.value) * (probed < own.to_double() ? std::min(own, tidy_above(Fraction::of_double(probed))) : own);
  }

  /// A row that is slack at this value of the column can be moved in by that much, for this value alone.
  void strengthen_rows(int binary, int value) {
    for (const int own : std::vector(r_.cells(binary))) {
      const int row = r_.cell(own).row, sign = r_.upper[row].is_finite() ? 1 : -1;
      if (r_.lower[row].is_finite() == r_.upper[row].is_finite() || is_clique_[row] ||
          r_.cells(row).size() > kLongestStrengthenedRow)
        continue;
      Fraction slack = sign > 0 ? r_.upper[row] : -r_.lower[row];
      double near_slack = slack.to_double();
      for (const int id : r_.cells(row)) {
        const double entry = sign * r_.cell(id).near;
        near_slack -= entry * (entry > 0 ? domains_.upper : domains_.lower)[r_.cell(id).column];
      }
      domains_.work += 2 * r_.cells(row).size();
      // Only a smaller entry is of use: it is the side that this value loosens.
      const double size = (value == 0 ? sign : -sign) * r_.cell(own).near;
      if (!(size > 0 && near_slack > 1e-3 * size)) continue;
      for (const int id : r_.cells(row)) slack -= most_of(r_.cell(id), sign);
      if (slack.sign() <= 0 || slack.words() > 0) continue;
      slack = std::min(slack, abs(r_.cell(own).value)) * sign;
      if (value == 0) r_.shift(row, slack);
      r_.add_to_entry(row, binary, value == 0 ? -slack : slack);
      p_.note(Reduced::probed_coefficient);
    }
  }

  IntegerReduction& p_;
  Reduction& r_;
  Domains domains_;
  const std::size_t entries_;
  std::size_t settled_ = 0;      ///< the trail up to here holds for good
  std::size_t clique_room_ = 0;  ///< cliques may grow by so many entries
  std::vector<Domains::Change> at_zero_, implied_;
  std::vector<Equivalence> equivalences_;
  std::vector<std::size_t> zeros_;
  std::vector<char> is_clique_;
};

}  // namespace

void reduce_by_probing(IntegerReduction& reduction) {
  IntegerProgram left = reduction.program(true);
  std::fill(left.program.cost.begin(), left.program.cost.end(), 0);
  const std::optional<Relaxation> relaxation = relax(left.program, left.is_integer);
  reduction.r.meter().count(2 * left.program.matrix.size());
  const interval::RoundUp rounding;
  if (relaxation) Probing(reduction, *relaxation).run();
}

}  // namespace subdef::lp
