// From the segments to a model. The file's variables are its first, in their order.
#include "formats/nl/reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "formats/nl/names.hpp"
#include "formats/nl/operators.hpp"
#include "formats/nl/segments.hpp"
#include "model/rational.hpp"

namespace subdef::formats {
namespace nl {
namespace {

class Assembler {
 public:
  Assembler(model::Model& model, const model::Stop& stop)
      : model_(model), dag_(model.dag), input_(model, stop), poller_(&stop), header_(read_header(input_)) {}

  NlLayout assemble(const NlNames& names) {
    for (const Integrality kind : header_.variables) {
      kind == Integrality::continuous ? model_.add_real(Range{}) : model_.add_integer({0, 1});
      poller_.count();
    }
    read_ = read_segments(input_, header_, model_);
    Labels labels = labels_of(header_, names, model_);
    for (model::VarId id = 0; id < header_.variables.size(); ++id) {
      header_.variables[id] == Integrality::continuous ? bound_real(id) : bound_integer(id);
      model_.show(std::move(labels.variables[id]), model_.expr(id));
      poller_.count();
    }
    auto label = labels.rows.begin();
    for (Row& row : read_.rows) require_row(row, *label++);
    for (const Row& row : read_.logical_rows) require(as_condition(dag_, *row.expression), row.place, *label++);
    require_ordered_sets();
    aim();
    std::copy_if(read_.starts.begin(), read_.starts.end(), std::back_inserter(model_.hints),
                 [&](const model::Hint& start) { return is_possible(start); });
    labels.rows.resize(header_.rows);
    return {header_.options,        header_.bound_tolerance,          header_.variables.size(),
            std::move(labels.rows), std::move(rounded_inequalities_), has_inexact_equation_};
  }

 private:
  static std::optional<ExprId> finite(const std::optional<Number>& bound) {
    return bound && bound->infinite == 0 ? std::optional(bound->value) : std::nullopt;
  }

  /// For what a domain cannot say: that it is empty, or ends beyond the integers.
  void require_bounds(model::VarId id) {
    const Limits& bounds = read_.bounds[id];
    const ExprId within = program::between(dag_, bounds.lower, model_.expr(id), bounds.upper);
    model_.constraints.push_back({within, {input_.position_of(bounds.place)}, true});
  }

  void bound_real(model::VarId id) {
    const Limits& bounds = read_.bounds[id];
    const std::optional<ExprId> lower = finite(bounds.lower), upper = finite(bounds.upper);
    const bool is_empty = (bounds.lower && bounds.lower->infinite > 0) ||
                          (bounds.upper && bounds.upper->infinite < 0) ||
                          (lower && upper && dag_.le(*lower, *upper) == model::Dag::kFalse);
    if (is_empty) return require_bounds(id);
    model::Variable& variable = model_.variables[id];
    if ((variable.lower = lower)) variable.bounds.lower = dag_.enclosure(*lower).lower;
    if ((variable.upper = upper)) variable.bounds.upper = dag_.enclosure(*upper).upper;
  }

  void bound_integer(model::VarId id) {
    const Limits& bounds = read_.bounds[id];
    const auto end = [&](const std::optional<Number>& bound, bool is_lower) {
      return program::whole_bound(dag_, bound.value_or(Number{0, is_lower ? -1 : 1}), is_lower);
    };
    const std::optional<std::int64_t> lower = end(bounds.lower, true), upper = end(bounds.upper, false);
    domain::IntSet& values = model_.variables[id].values;
    if (header_.variables[id] == Integrality::integer) values = {domain::kMinInt, domain::kMaxInt};
    const domain::IntSet within = intersect(values, {lower.value_or(domain::kMinInt), upper.value_or(domain::kMaxInt)});
    if (!within.is_empty()) values = within;
    if (within.is_empty() || !lower || !upper || lower == domain::kMaxInt || upper == domain::kMinInt)
      require_bounds(id);
  }

  ExprId sum_of(Row& row) {
    poller_.count(1 + row.terms.size());
    row.terms.push_back(*row.expression);
    return dag_.make(model::Op::add, std::exchange(row.terms, {}));
  }

  void require_row(Row& row, const std::string& name) {
    const ExprId body = sum_of(row);
    if (row.complement) return require(complementarity(row, body), row.place, name);
    const std::size_t index = model_.constraints.size();
    const ExprId condition = program::between(dag_, row.limits.lower, body, row.limits.upper);
    require(condition, row.place, name);
    const std::optional<ExprId> lower = finite(row.limits.lower), upper = finite(row.limits.upper);
    if (lower && lower == upper) {
      has_inexact_equation_ = has_inexact_equation_ || row.is_rounded || !dag_[*row.expression].constant;
    } else if (row.is_rounded && !dag_[condition].constant) {
      rounded_inequalities_.push_back({index, body, lower, upper});
    }
  }

  ExprId complementarity(const Row& row, ExprId body) {
    const ExprId zero = dag_.integer(0);
    const ExprId x = model_.expr(static_cast<model::VarId>(row.complement->variable));
    const Limits& bounds = read_.bounds[row.complement->variable];
    const std::optional<ExprId> lower = finite(bounds.lower), upper = finite(bounds.upper);
    const ExprId at_lower = lower && row.complement->at_lower ? dag_.le(x, *lower) : model::Dag::kFalse;
    const ExprId at_upper = upper && row.complement->at_upper ? dag_.le(*upper, x) : model::Dag::kFalse;
    return dag_.make(model::Op::all, {dag_.make(model::Op::any, {at_lower, dag_.le(body, zero)}),
                                      dag_.make(model::Op::any, {at_upper, dag_.le(zero, body)})});
  }

  void require(ExprId condition, std::uint32_t place, const std::string& name) {
    if (condition != model::Dag::kTrue) model_.require(condition, {input_.position_of(place), model_.add_text(name)});
  }

  /// Variables with the same `sosno` form a set: of order 1 if that is positive, and of order 2 if it is negative.
  void require_ordered_sets() {
    std::map<mpq_class, std::vector<std::pair<mpq_class, ExprId>>> sets;
    for (const auto& [variable, number] : read_.set_numbers) {
      const auto weight = read_.set_weights.find(variable);
      sets[exact_value(dag_, number)].emplace_back(
          weight == read_.set_weights.end() ? 0 : exact_value(dag_, weight->second),
          model_.expr(static_cast<model::VarId>(variable)));
    }
    sets.erase(0);
    for (auto& [number, weighted] : sets) {
      std::sort(weighted.begin(), weighted.end());
      std::vector<ExprId> members;
      for (const auto& member : weighted) members.push_back(member.second);
      require(program::ordered_set(model_, members, number > 0 ? 1 : 2), read_.sets_place, "sosno " + number.get_str());
      poller_.count(members.size());
    }
  }

  void aim() {
    if (read_.objectives.empty()) return;
    model_.objective = model::Objective{sum_of(read_.objectives[0]), read_.objectives[0].maximize};
    if (read_.objectives.size() == 1) return;
    model_.warnings.push_back(
        model_.sources.diagnose(input_.position_of(read_.objectives[1].place),
                                fmt::format("only the first of {} objectives is used", read_.objectives.size())));
  }

  bool is_possible(const model::Hint& start) const {
    const model::Variable& variable = model_.variables[start.variable];
    const std::optional<std::int64_t> whole = dag_.as_integer(start.value);
    if (variable.type != model::Type::real) return whole && variable.values.contains(*whole);
    const Range value = dag_.enclosure(start.value);
    return value.lower >= variable.bounds.lower && value.upper <= variable.bounds.upper;
  }

  model::Model& model_;
  model::Dag& dag_;
  Input input_;
  model::Poller poller_;
  const Header header_;
  Segments read_;
  std::vector<NlLayout::Inequality> rounded_inequalities_;
  bool has_inexact_equation_ = false;
};

}  // namespace
}  // namespace nl

NlProblem read_nl(std::string name, std::string content, const NlNames& names, const model::Stop& stop) {
  NlProblem problem;
  problem.model.sources.add(std::move(name), std::move(content));
  problem.layout = nl::Assembler(problem.model, stop).assemble(names);
  return problem;
}

}  // namespace subdef::formats
