#include "verify/roots.hpp"

#include <algorithm>

#include "verify/krawczyk.hpp"

namespace subdef::verify {
namespace {

/// Near a pair of close roots each step only halves the distance.
constexpr int kMostNewtonSteps = 30;

using ExactRow = Elimination<mpq_class>::Sparse;

/// The coefficients, if the rows are linear with rational ones throughout the loaded box.
std::optional<std::vector<ExactRow>> linear_forms(const Evaluation& evaluation, const std::vector<Row>& rows) {
  std::vector<ExactRow> forms;
  for (const Row& row : rows) {
    const std::optional<Gradient> gradient = gradient_of(evaluation, row);
    if (!gradient) return std::nullopt;
    forms.emplace_back();
    for (const auto& [variable, slope] : *gradient) {
      if (slope.exact() == nullptr) return std::nullopt;
      forms.back()[variable] = *slope.exact();
    }
  }
  return forms;
}

std::optional<Box> solve_in_fractions(Evaluation& evaluation, const std::vector<Row>& rows, const Box& region,
                                      Box point) {
  evaluation.load(region);
  const auto forms = linear_forms(evaluation, rows);
  if (!forms) return std::nullopt;
  std::vector<long> later_uses(region.size());
  for (const ExactRow& form : *forms) {
    for (const auto& entry : form) ++later_uses[entry.first];
  }
  // A pivot that few rows have yet to use causes little fill. Among those, one with room to move stays in the region.
  const auto merit = [&](VarId id, const mpq_class& slope) {
    return std::pair(-later_uses[id], std::fabs(slope.get_d()) * region[id].range().width().approximate());
  };
  evaluation.load(point);
  Elimination<mpq_class> elimination;
  std::vector<mpq_class> residuals;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const Number value = residual(evaluation, rows[i]).number;
    if (value.exact() == nullptr) return std::nullopt;
    evaluation.spend(1 + residuals.size() / 16);
    for (const auto& entry : (*forms)[i]) --later_uses[entry.first];
    if (elimination.add((*forms)[i], merit)) residuals.push_back(*value.exact());
  }
  const std::vector<mpq_class> steps = elimination.solve(std::move(residuals));
  for (std::size_t i = 0; i < steps.size(); ++i)
    point[elimination.pivots()[i]] = point[elimination.pivots()[i]] - steps[i];
  return point;
}

/// Adds the linear rows that are combinations of the solved linear ones. A row's value at the middle of the region
/// takes the place after the last variable. All this holds only in the region.
void add_linear_consequences(Evaluation& evaluation, const std::vector<Row>& rows, const Box& region,
                             Relations& solved) {
  std::vector<std::pair<Row, ExactRow>> linear;
  evaluation.load(region);
  for (const Row& row : rows) {
    if (const auto forms = linear_forms(evaluation, {row}); forms && row.offset == 0)
      linear.emplace_back(row, forms->front());
  }
  evaluation.load(middle_of(region));
  const auto constant = static_cast<VarId>(region.size());
  Elimination<mpq_class> elimination;
  for (const bool is_solved : {true, false}) {
    for (auto& [row, form] : linear) {
      const Number value = residual(evaluation, row).number;
      if (value.exact() == nullptr || solved.contains({row.left, row.right}) != is_solved) continue;
      evaluation.spend(1 + linear.size() / 16);
      form[constant] = *value.exact();
      if (is_solved) {
        elimination.add(form, [&](VarId id, const mpq_class&) { return id != constant; });
      } else if (elimination.spans(form)) {
        solved[{row.left, row.right}] = model::Op::eq;
      }
    }
  }
}

}  // namespace

std::optional<Root> find_root(Evaluation& evaluation, const std::vector<Row>& rows, const Box& region, Box start) {
  if (rows.empty()) return Root{std::move(start), {}};
  if (auto point = solve_in_fractions(evaluation, rows, region, start)) return Root{std::move(*point), {}};
  for (int step = 1;; ++step) {
    SquareSystem system(evaluation, rows, region, start);
    if (!system.newton_step(start) && step < kMostNewtonSteps) continue;
    std::optional<Box> box = system.enclose_root(start);
    if (!box) return std::nullopt;
    Root root{std::move(*box), {}};
    for (const Row& row : system.rows()) {
      if (row.offset == 0) root.equalities[{row.left, row.right}] = model::Op::eq;
    }
    if (system.rows().size() < rows.size()) add_linear_consequences(evaluation, rows, region, root.equalities);
    return root;
  }
}

}  // namespace subdef::verify
