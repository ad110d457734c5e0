#include "formats/program/draft.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "model/rational.hpp"

namespace subdef::formats::program {
namespace {

/// From here on a bound is infinite for CPLEX and HiGHS; the formats' own infinity is the second.
constexpr double kLeastInfinite = 1e20, kUsualInfinite = 1e30;

Word without_sign(Word word) { return word.substr(word.starts_with('-') || word.starts_with('+') ? 1 : 0); }

}  // namespace

bool equals_ignoring_case(Word word, std::string_view lower_case) {
  return std::equal(word.begin(), word.end(), lower_case.begin(), lower_case.end(),
                    [](char a, char b) { return (a >= 'A' && a <= 'Z' ? a - 'A' + 'a' : a) == b; });
}

void Draft::fail(Word place, std::string message) const { model_.sources.fail(position_of(place), std::move(message)); }

void Draft::note(Word place, std::string_view topic, std::string message) {
  if (std::find(noted_.begin(), noted_.end(), topic) != noted_.end()) return;
  noted_.push_back(topic);
  model_.warnings.push_back(model_.sources.diagnose(position_of(place), std::move(message)));
}

std::optional<ExprId> Draft::try_number(Word word) {
  if (word.empty()) return std::nullopt;
  if (recent_numbers_.empty()) recent_numbers_.resize(std::clamp<std::size_t>(text().size() / 64, 1, 1 << 15));
  auto& recent = recent_numbers_[std::hash<Word>()(word) % recent_numbers_.size()];
  if (recent.first == word) return recent.second;
  std::string spelled(word);
  for (char& c : spelled) {
    if (c == 'd' || c == 'D') c = 'e';  // as Fortran writes exponents
    if (c == 'x' || c == 'X') return std::nullopt;
  }
  std::optional<mpq_class> parsed = model::parse_rational(spelled);
  if (!parsed) return std::nullopt;
  const model::Rational value(std::move(*parsed));
  if (has_huge_exponent(value, word.size())) fail(word, "this number's exponent is too large");
  recent = {word, constant_of(dag(), value)};
  return recent.second;
}

ExprId Draft::number(Word word) {
  if (const std::optional<ExprId> value = try_number(word)) return *value;
  fail(word, fmt::format("expected a number, not '{}'{}", word.substr(0, 40),
                         word.find(',') == word.npos ? "" : "; write decimals with a point, and no separators"));
}

Number Draft::limit(Word word) {
  const Number infinite{dag().integer(0), word.starts_with('-') ? -1 : 1};
  if (equals_ignoring_case(without_sign(word), "inf") || equals_ignoring_case(without_sign(word), "infinity")) {
    return infinite;
  }
  const ExprId value = number(word);
  const Range range = dag().enclosure(value);
  const double size = std::max(range.upper, -range.lower);
  if (size < kLeastInfinite) return {value};
  if (size < kUsualInfinite) note(word, "huge", "a bound or right side of 1e20 or more is read as infinite");
  return infinite;
}

int Draft::sign_of(ExprId constant) const {
  const Range range = model_.dag.enclosure(constant);
  return (range.upper > 0) - (range.lower < 0);
}

ExprId Draft::add(ExprId a, ExprId b) {
  return constant_of(dag(), model::Rational(exact_value(dag(), a) + exact_value(dag(), b)));
}

ExprId Draft::halved(ExprId constant) { return constant_of(dag(), model::Rational(exact_value(dag(), constant) / 2)); }

std::optional<int> Draft::find_column(Word name) const {
  const int* found = column_numbers_.find(name);
  return found == nullptr ? std::nullopt : std::optional(*found);
}

int Draft::column(Word name) {
  if (!columns.empty() && columns.back().name == name) return static_cast<int>(columns.size()) - 1;
  if (!column_numbers_.add(name, static_cast<int>(columns.size()))) return *column_numbers_.find(name);
  columns.push_back({name});
  return static_cast<int>(columns.size()) - 1;
}

int Draft::known_column(Word name) const {
  if (const std::optional<int> found = find_column(name)) return *found;
  fail(name, fmt::format("there is no column '{}'", name.substr(0, 255)));
}

}  // namespace subdef::formats::program
