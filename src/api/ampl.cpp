#include "api/ampl.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <unordered_map>

#include "api/state.hpp"
#include "formats/nl/reader.hpp"
#include "formats/program/conditions.hpp"
#include "interval/rounding.hpp"

namespace subdef::detail {
namespace {

const formats::NlLayout& layout_of(const Model& model) { return *Access::state(model)->nl_layout; }

/// The middle; of the two doubles around a number such as 0.1, the one that prints as that.
std::string point_in(Range range) {
  if (std::isinf(range.lower) || std::isinf(range.upper))
    return fmt::format("{}", std::clamp(0.0, range.lower, range.upper));
  if (std::nextafter(range.lower, range.upper) != range.upper)
    return fmt::format("{}", std::midpoint(range.lower, range.upper));
  const std::string lower = fmt::format("{}", range.lower + 0.0), upper = fmt::format("{}", range.upper + 0.0);
  return upper.size() < lower.size() ? upper : lower;
}

/// A row that holds whatever the variables are is no constraint of the model, and costs nothing.
std::string dual_lines(const formats::NlLayout& layout, const std::vector<Marginal>& duals) {
  std::unordered_map<std::string_view, Range> by_name;
  for (const Marginal& dual : duals) by_name.emplace(dual.name, dual.value);
  std::string lines;
  for (const std::string& row : layout.rows) lines += (by_name.contains(row) ? point_in(by_name[row]) : "0") + "\n";
  return lines;
}

std::string value_lines(const Solution& solution) {
  std::string lines;
  for (std::size_t i = 0; i < solution.values.size(); ++i) {
    const Range* range = std::get_if<Range>(&solution.values[i]);
    lines += (range != nullptr ? point_in(*range) : to_string(solution.values[i])) + "\n";
  }
  return lines;
}

}  // namespace

bool has_inexact_equation(const Model& model) { return layout_of(model).has_inexact_equation; }

bool loosen_rounded_inequalities(Model& model, double tolerance) {
  if (tolerance == 0 || !std::isfinite(tolerance)) return false;
  ModelState& state = *Access::state(model);
  model::Dag& dag = state.model.dag;
  const auto moved = [&](std::optional<model::ExprId> side, double by) {
    return side ? std::optional(formats::program::Number{dag.add(*side, dag.real(by))}) : std::nullopt;
  };
  for (const auto& [constraint, body, lower, upper] : state.nl_layout->rounded_inequalities) {
    state.model.constraints[constraint].condition =
        formats::program::between(dag, moved(lower, -tolerance), body, moved(upper, tolerance));
  }
  state.history.add_text(fmt::format("loosened by {}", tolerance));
  return !state.nl_layout->rounded_inequalities.empty();
}

std::string ampl_solution(const Model& model, const Result& result, const std::string& message, int code) {
  const interval::RoundNearest rounding;
  const formats::NlLayout& layout = layout_of(model);
  const bool has_tolerance = !layout.bound_tolerance.empty(), has_values = !result.solutions.empty();
  const bool has_duals = !result.duals.empty();
  std::vector<std::int64_t> options = layout.options;
  options.resize(std::max<std::size_t>(options.size(), 3));  // readers take no fewer
  std::string text = fmt::format("{}\nOptions\n{}\n", message, options.size() + (has_tolerance ? 2 : 0));
  for (const std::int64_t option : options) text += fmt::format("{}\n", option);
  text += fmt::format("{}\n{}\n{}\n{}\n", layout.rows.size(), has_duals ? layout.rows.size() : 0, layout.variables,
                      has_values ? layout.variables : 0);
  if (has_tolerance) text += layout.bound_tolerance + "\n";
  if (has_duals) text += dual_lines(layout, result.duals);
  if (has_values) text += value_lines(result.solutions.back());
  return text + fmt::format("objno 0 {}\n", code);
}

}  // namespace subdef::detail
