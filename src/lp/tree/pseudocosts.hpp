// A column's pseudocost is the mean rise of the bound for each unit that a branch moved it. Ties are broken by how
// often its branches were closed at once, and by how much they implied: Achterberg and Berthold, "Hybrid branching".
#pragma once

#include <array>

#include "lp/extension.hpp"

namespace subdef::lp {

class Pseudocosts {
 public:
  explicit Pseudocosts(const std::vector<char>& is_integer) : is_integer_(is_integer), records_(is_integer.size()) {}

  void record_gain(int column, bool is_up, double gain, double distance) {
    if (!(distance > 1e-9) || !std::isfinite(gain)) return;
    for (Record* record : {&records_[column][is_up], &overall_[is_integer_[column] != 0]})
      record->gain.add(std::max(gain, 0.0) / distance);
  }
  void record_outcome(int column, bool is_up, bool is_closed, std::size_t implied) {
    for (Record* record : {&records_[column][is_up], &overall_[is_integer_[column] != 0]}) {
      record->closed.add(is_closed);
      if (!is_closed) record->implied.add(static_cast<double>(implied));
    }
  }

  double samples(int column) const { return std::min(records_[column][0].gain.count, records_[column][1].gain.count); }
  double gain(const Branch& branch, bool is_up) const {
    return (is_up ? branch.up : branch.down) * records_[branch.column][is_up].gain.mean_or(usual_gain(branch.column));
  }
  double score(const Branch& branch) const { return score(branch.column, gain(branch, false), gain(branch, true)); }
  /// With gains that were measured.
  double score(int column, double down, double up) const {
    const auto product = [](double a, double b, double usual) {
      constexpr double kLeastShare = 1e-4;
      return usual > 0 ? std::max(a / usual, kLeastShare) * std::max(b / usual, kLeastShare) : 0;
    };
    const auto bounded = [](double value) { return value / (1 + value); };
    const auto& [low, high] = records_[column];
    const Record& all = overall_[is_integer_[column] != 0];
    const double usual = overall_[1].gain.sum > 0 ? overall_[1].gain.mean_or(1) : overall_[0].gain.mean_or(1);
    return product(down, up, usual) +
           kWeightOfClosing *
               bounded((low.closed.mean_or(0) + high.closed.mean_or(0)) / (all.closed.mean_or(0) + 1e-3)) +
           kWeightOfImplying *
               bounded(product(low.implied.mean_or(1), high.implied.mean_or(1), all.implied.mean_or(1)));
  }

 private:
  static constexpr double kWeightOfClosing = 1e-3, kWeightOfImplying = 1e-4;

  struct Mean {
    void add(double value) { sum += value, ++count; }
    double mean_or(double otherwise) const { return count > 0 ? sum / count : otherwise; }
    double sum = 0, count = 0;
  };
  struct Record {
    Mean gain, closed, implied;
  };

  double usual_gain(int column) const {
    const Mean& all = overall_[is_integer_[column] != 0].gain;
    return all.sum > 0 ? all.sum / all.count : 1;
  }

  const std::vector<char>& is_integer_;
  std::vector<std::array<Record, 2>> records_;
  Record overall_[2];  ///< for reals and for integers
};

}  // namespace subdef::lp
