#include "lowering/lowering.hpp"

#include <algorithm>
#include <stdexcept>

#include "discrete/globals/globals.hpp"
#include "kernel/planted_check.hpp"
#include "kernel/wide.hpp"
#include "model/valuation.hpp"

namespace subdef::lowering {

using namespace kernel;
using domain::IntSet;
using model::Op;
using model::Type;
using model::VarId;

namespace {

/// The value of a constant such as `floor(sqrt(2))`, if intervals leave no doubt about it.
std::optional<std::int64_t> settled_constant(const model::Dag& dag, model::ExprId id) {
  if (!dag[id].constant || dag[id].discrete) return std::nullopt;
  const interval::RoundUp rounding;
  model::Valuation values(dag, 0, nodes_below(dag, {&id, 1}));
  values.compute();
  if (!values[id].defined) return std::nullopt;
  const interval::Interval range = values.enclosure(values[id]);
  return range.is_point() && range.mag() < 0x1p53 ? std::optional(static_cast<std::int64_t>(range.lower()))
                                                  : std::nullopt;
}

}  // namespace

Lowering::Lowering(const model::Model& model, Solver& solver, Extension* extension)
    : model_(model), dag_(model.dag), solver_(solver), extension_(extension), arithmetic_(solver) {}

void Lowering::check_planted_solution() {
  planted_ = model::planted_solution(model_);
  if (planted_) solver_.start_planted_check();
}

bool Lowering::load(const model::Stop& stop) {
  poller_ = model::Poller(&stop);
  try {
    load_all();
  } catch (const model::Interrupted&) {
    return false;
  }
  poller_ = model::Poller(nullptr);
  return !stop.requested() && !solver_.interrupted();
}

void Lowering::load_all() {
  begin();
  presolve::Definitions found = presolve::find_definitions(model_);
  definitions_ = std::move(found.of_variable);
  for (const auto& [variable, values] : found.restrictions) narrowed_[variable] = intersect(declared(variable), values);
  for (VarId variable = 0; variable < definitions_.size(); ++variable) {
    const std::optional<presolve::Definition>& definition = definitions_[variable];
    if (!definition) continue;
    mark_required(definition->equation);
    if (definition->coefficient == 1 && definition->constant == 0) nodes_[definition->source].name = variable;
  }
  for (const ExprId constraint : found.constraints) mark_required(constraint);

  for (const model::Variable& variable : model_.variables) {
    if (variable.type != Type::real) lower(variable.expr);
  }
  for (const ExprId constraint : found.constraints) {
    poller_.count();
    enforce(constraint, true);
  }
  finish();
  if (solver_.infeasible()) return;
  for (Sum& total : value_counts_.take_totals(solver_)) arithmetic_.post_zero(std::move(total));
}

void Lowering::require(ExprId condition) {
  begin();
  mark_required(condition);
  enforce(condition, true);
  finish();
}

Lit Lowering::guarantee(ExprId condition) {
  begin();
  lower(condition);
  demand(condition, true);
  finish();
  return nodes_[condition].literal;
}

Lit Lowering::literal(ExprId condition) {
  begin();
  lower(condition);
  const Lit literal = exact_literal(condition);
  finish();
  return literal;
}

View Lowering::view(ExprId number) {
  begin();
  lower(number);
  const View view = view_of(number);
  finish();
  return view;
}

Lit Lowering::defined(ExprId number) {
  begin();
  lower(number);
  finish();
  return all_defined({&number, 1});
}

View Lowering::defined_view(ExprId number) {
  begin();
  if (dag_[number].type != Type::boolean) mark_required(number);
  solver_.require(defined(number));
  return view(number);
}

void Lowering::begin() {
  nodes_.resize(dag_.size());
  definitions_.resize(model_.variables.size());
}

/// Does the work that was put off. Globals come last, as they choose their encodings by the domains that they see.
void Lowering::finish() {
  if (std::exchange(finishing_, true)) return;
  const auto take = [](auto& list) { return std::exchange(list, {}); };
  while (!demands_.empty() || !cyclic_equations_.empty() || !foreign_numbers_.empty() || !globals_.empty() ||
         !disequalities_.empty()) {
    for (const ExprId equation : take(cyclic_equations_)) enforce(equation, true);
    for (const ExprId id : take(foreign_numbers_)) extension_->define(id, view_of(id), nodes_[id].literal);
    for (const Demand each : take(demands_)) {
      poller_.count(4);
      imply(each.truth ? nodes_[each.node].literal : ~nodes_[each.node].literal, each.node, each.truth);
    }
    if (!demands_.empty() || (globals_.empty() && disequalities_.empty())) continue;
    solver_.propagate();
    post_disequalities();
    for (const ExprId id : take(globals_)) {
      if (solver_.infeasible() || solver_.interrupted()) break;
      poller_.count(1024);
      if (!post_global(id)) solver_.require(decomposition_literal(id, true));
    }
  }
  finishing_ = false;
}

void Lowering::post_disequalities() {
  // For fewer variables, all_different prunes too little to pay for its propagator.
  constexpr std::size_t kLeastClique = 5;
  const presolve::CliqueCover cover = presolve::cover_with_cliques(std::exchange(disequalities_, {}), kLeastClique);
  for (const std::vector<std::uint32_t>& clique : cover.cliques) {
    std::vector<View> xs;
    for (const std::uint32_t variable : clique) xs.push_back({2 * variable, 0});
    if (!solver_.infeasible()) discrete::post_all_different(solver_, xs);
  }
  for (const presolve::Edge& edge : cover.rest) {
    poller_.count(4);
    arithmetic_.post_nonzero({{{1, {2 * edge.first, 0}}, {-1, {2 * edge.second, 0}}}, {}, 0});
  }
}

bool Lowering::has_real_argument(ExprId id) const {
  if (dag_[id].discrete) return false;
  const auto is_real = [&](ExprId each) { return dag_[each].type == Type::real; };
  const auto has_real = [&](std::span<const ExprId> ids) { return std::any_of(ids.begin(), ids.end(), is_real); };
  bool found = dag_[id].op == Op::table && has_real(dag_.table_of(id).cells);
  for (const ExprId argument : dag_.arguments(id)) {
    found = found || (dag_[argument].type == Type::list ? has_real(dag_.arguments(argument)) : is_real(argument));
  }
  if (found && extension_ == nullptr) throw std::logic_error("a real expression reached the discrete solver");
  return found;
}

template <class Visit>
void Lowering::for_each_operand(ExprId id, Visit visit) const {
  if (dag_[id].op == Op::variable) {
    if (const std::optional<presolve::Definition>& definition = definitions_[dag_[id].payload])
      visit(definition->source);
    return;
  }
  if (has_real_argument(id)) return;
  for (const ExprId argument : dag_.arguments(id)) {
    if (dag_[argument].type != Type::list) {
      visit(argument);
    } else {
      for (const ExprId item : dag_.arguments(argument)) visit(item);
    }
  }
}

void Lowering::lower(ExprId root) {
  if (nodes_[root].done) return;
  constexpr ExprId kExpanded = ~0U;
  stack_.assign(1, root);
  while (!stack_.empty()) {
    const ExprId id = stack_.back();
    if (id == kExpanded) {
      const ExprId ready = stack_[stack_.size() - 2];
      stack_.resize(stack_.size() - 2);
      if (!nodes_[ready].done) lower_node(ready);
    } else if (nodes_[id].done) {
      stack_.pop_back();
    } else if (dag_[id].op == Op::variable && nodes_[id].started) {
      // Its definition has led back to it, and so stays an equation.
      cyclic_equations_.push_back(definitions_[dag_[id].payload]->equation);
      create_variable(id);
    } else {
      nodes_[id].started = true;
      stack_.push_back(kExpanded);
      const std::size_t first = stack_.size();
      for_each_operand(id, [this](ExprId operand) {
        if (!nodes_[operand].done) stack_.push_back(operand);
      });
      std::reverse(stack_.begin() + static_cast<std::ptrdiff_t>(first), stack_.end());
    }
  }
}

void Lowering::lower_operands(ExprId id) {
  for_each_operand(id, [this](ExprId operand) { lower(operand); });
}

void Lowering::lower_node(ExprId id) {
  poller_.count();
  const model::Node& node = dag_[id];
  Lowered& lowered = nodes_[id];
  if (node.op == Op::variable) {
    lower_variable(id);
  } else if (node.type == Type::boolean) {
    lower_condition(id);
  } else if (node.op == Op::integer) {
    lowered.value.constant = node.payload;
  } else if (const std::optional<std::int64_t> value = settled_constant(dag_, id)) {
    lowered.value.constant = *value;
  } else if (has_real_argument(id)) {
    const std::int64_t reach = node.op == Op::sign ? 1 : kMaxInt;
    lowered.value = {1, 0, add_result(id, -reach, reach)};
    lowered.literal = node.total || lowered.required ? kTrue : solver_.add_boolean();
    foreign_numbers_.push_back(id);
  } else if (is_linear(id)) {
    open_sum(id);
  } else {
    lower_function(id);
  }
  lowered.done = true;
}

const IntSet& Lowering::declared(VarId variable) const {
  const auto found = narrowed_.find(variable);
  return found == narrowed_.end() ? model_.variables[variable].values : found->second;
}

void Lowering::lower_variable(ExprId id) {
  const auto variable = static_cast<VarId>(dag_[id].payload);
  if (!definitions_[variable]) return create_variable(id);
  const presolve::Definition definition = *definitions_[variable];
  solver_.require(all_defined({&definition.source, 1}));
  Lowered& lowered = nodes_[id];
  lowered.name = variable;
  if (definition.coefficient == 1 && definition.constant == 0) {
    lowered.value = affine_of(definition.source);
  } else {
    Sum sum{{}, {}, definition.constant};
    add_to(sum, definition.coefficient, affine_of(definition.source));
    lowered.value = settle(std::move(sum), id);
  }
  if (dag_[id].type == Type::boolean) lowered.literal = nodes_[definition.source].literal;
  lowered.linked = 3;
  restrict(lowered.value, declared(variable));
}

void Lowering::create_variable(ExprId id) {
  const IntSet& values = declared(static_cast<VarId>(dag_[id].payload));
  Lowered& lowered = nodes_[id];
  lowered.done = true;
  lowered.linked = 3;
  if (values.is_empty()) return solver_.require(kFalse);
  const bool is_boolean = dag_[id].type == Type::boolean;
  if (values.is_single()) {
    lowered.value.constant = values.min();
    if (is_boolean && values.min() == 0) lowered.literal = kFalse;
  } else if (values.min() + 1 == values.max() && values.min() > kMinInt && values.max() < kMaxInt) {
    lowered.value = {1, values.min(), solver_.add_boolean()};
    if (is_boolean) lowered.literal = lowered.value.base.literal;
  } else {
    lowered.value = {1, 0, solver_.add_integer(values)};
  }
  if (solver_.planted() && !values.is_single()) plant(static_cast<VarId>(dag_[id].payload), *solver_.planted());
}

void Lowering::plant(VarId variable, PlantedCheck& check) {
  if (variable >= planted_->integers.size()) return;  // a helper that was added later
  const std::int64_t value = planted_->integers[variable];
  if (!declared(variable).contains(value)) model::report_excluded("the domain that presolve left a variable");
  const Affine& own = form(variable);
  if (own.base.is_boolean()) return check.plant(own.base.toward(solver_, value - own.constant));
  check.plant(at_least(own.base.view, value));
  check.plant(at_most(own.base.view, value));
}

/// Marks the numbers that a true condition, or a defined number, needs to be defined.
void Lowering::mark_required(ExprId id) {
  const auto visit = [this](ExprId operand) {
    if (!dag_[operand].total && !nodes_[operand].required) stack_.push_back(operand);
  };
  stack_.clear();
  const Op op = dag_[id].op;
  if (dag_[id].type != Type::boolean) {
    visit(id);
  } else if (is_comparison(op) || op == Op::member || is_global(op)) {
    for_each_operand(id, visit);
  }
  while (!stack_.empty()) {
    const ExprId number = stack_.back();
    stack_.pop_back();
    nodes_[number].required = true;
    if (dag_[number].op == Op::element) {
      visit(dag_.argument(number, 0));
    } else if (dag_[number].op != Op::select) {
      for_each_operand(number, visit);
    }
  }
}

void Lowering::enforce(ExprId condition, bool truth) {
  std::vector<Demand> pending;
  for (Demand next{condition, truth};; next = pending.back(), pending.pop_back()) {
    const ExprId id = next.node;
    const Op op = dag_[id].op;
    Lowered& lowered = nodes_[id];
    const bool splits = op == Op::logical_not || op == (next.truth ? Op::all : Op::any);
    const bool has_own_literal = op == Op::variable || op == Op::integer || op == Op::select || op == Op::element;
    if (lowered.done || has_own_literal) {
      lower(id);
      demand(id, next.truth);
      solver_.require(next.truth ? lowered.literal : ~lowered.literal);
    } else {
      if (splits) {
        for (const ExprId part : dag_.arguments(id)) pending.push_back({part, next.truth != (op == Op::logical_not)});
      } else if (op != Op::any || !enforce_as_implication(id)) {
        lower_operands(id);
        imply(kTrue, id, next.truth);
      }
      if (!lowered.done) {  // wherever it comes up again, it is a constant
        lowered.literal = next.truth ? kTrue : kFalse;
        lowered.linked = 3;
        lowered.done = true;
      }
    }
    if (pending.empty()) return;
  }
}

std::int64_t Lowering::value(VarId variable) const {
  const Affine& value = nodes_[model_.expr(variable)].value;
  return static_cast<std::int64_t>(Wide{value.coefficient} * value.base.lower(solver_) + value.constant);
}

IntSet Lowering::values(VarId variable) const {
  // A multiple of a larger domain is given by its ranges, without the gaps.
  constexpr std::uint64_t kMaxListed = 1 << 16;
  const Affine& value = nodes_[model_.expr(variable)].value;
  const Unknown base = value.base;
  IntSet own = base.is_boolean() ? IntSet(base.lower(solver_), base.upper(solver_)) : solver_.domain(base.view);
  if (magnitude(value.coefficient) > 1 && own.size() <= kMaxListed) {
    std::vector<std::int64_t> images = own.values();
    for (std::int64_t& each : images) each = saturate(Wide{value.coefficient} * each + value.constant);
    return IntSet::of_values(images);
  }
  std::vector<domain::IntRange> ranges = own.ranges();
  for (domain::IntRange& range : ranges) {
    const auto image = [&](std::int64_t end) {
      const bool is_open = magnitude(end) == kMaxInt && !own.is_single();
      return saturate(Wide{value.coefficient} * end + (is_open ? 0 : value.constant));
    };
    range = {std::min(image(range.lower), image(range.upper)), std::max(image(range.lower), image(range.upper))};
  }
  return intersect(IntSet::of_ranges(std::move(ranges)), declared(variable));
}

}  // namespace subdef::lowering
