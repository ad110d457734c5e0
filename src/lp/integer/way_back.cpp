#include "lp/integer/way_back.hpp"

namespace subdef::lp {

std::vector<Fraction> IntegerWayBack::undo(const std::vector<Fraction>& values) const {
  std::vector<Fraction> all(std::max(original_columns, columns.empty() ? 0 : columns.back() + 1));
  for (std::size_t i = 0; i < columns.size(); ++i) all[columns[i]] = values[i];
  for (int index = terms_.lines() - 1; index >= 0; --index) {
    const Step& step = steps_[index];
    Fraction value = step.constant;
    for (const auto& [column, factor] : terms_[index]) value += factor * all[column];
    if (step.kept >= 0) {
      value = std::max(value, all[step.kept] - step.upper_of_kept);
      all[step.kept] -= value;
    }
    all[step.column] = std::move(value);
  }
  all.resize(original_columns);
  return all;
}

}  // namespace subdef::lp
