#include "relaxation/form.hpp"

#include <algorithm>
#include <cmath>

namespace subdef::relaxation {

Form& Form::add(const Form& other, Interval factor) {
  for (const auto& [column, coefficient] : other.terms) terms.push_back({column, coefficient * factor});
  constant += other.constant * factor;
  return *this;
}

void Form::merge() {
  const auto is_before = [](const auto& a, const auto& b) { return a.index < b.index; };
  if (!std::is_sorted(terms.begin(), terms.end(), is_before)) std::sort(terms.begin(), terms.end(), is_before);
  std::size_t kept = 0;
  for (const auto& term : terms) {
    if (kept > 0 && terms[kept - 1].index == term.index) {
      terms[kept - 1].value += term.value;
    } else {
      terms[kept++] = term;
    }
  }
  terms.resize(kept);
  std::erase_if(terms, [](const auto& term) { return term.value == Interval(); });
}

double Form::value_at(std::span<const double> point) const {
  double sum = constant.upper();
  for (const auto& [column, coefficient] : terms) sum += coefficient.upper() * point[column];
  return sum;
}

Interval Form::range(std::span<const Interval> ranges) const {
  Interval sum = constant;
  for (const auto& [column, coefficient] : terms) sum += coefficient * ranges[column];
  return sum;
}

double Row::violation(std::span<const double> point) const {
  double sum = 0;
  for (const auto& [column, value] : entries) sum += value * point[column];
  const double excess = std::max(sum - upper, lower - sum);
  if (!(excess > 0)) return 0;
  double norm = 0;
  for (const auto& entry : entries) norm += entry.value * entry.value;
  return excess / std::sqrt(norm);
}

std::optional<Row> row_of(Form form, std::span<const Interval> ranges) {
  // Scaling and squaring numbers beyond this could overflow.
  constexpr double kLargestEntry = 1e100;
  form.merge();
  Row row;
  row.entries.reserve(form.terms.size());
  Interval rest = form.constant;
  for (const auto& [column, coefficient] : form.terms) {
    if (!(coefficient.mag() < kLargestEntry)) return std::nullopt;
    double entry = std::isfinite(ranges[column].lower()) ? coefficient.lower() : coefficient.upper();
    if (coefficient.mig() < 1 / kLargestEntry) entry = 0;
    if (entry == 0 || !coefficient.is_point()) rest += (coefficient - entry) * ranges[column];
    if (entry != 0) row.entries.push_back({column, entry});
  }
  row.upper = -rest.lower();
  if (!(std::fabs(row.upper) < kLargestEntry)) return std::nullopt;
  return row;
}

}  // namespace subdef::relaxation
