#include "model/model.hpp"

#include <cmath>

#include "model/evaluate.hpp"

namespace subdef::model {
namespace {

VarId add_variable(Model& model, Type type) {
  const auto id = static_cast<VarId>(model.variables.size());
  Variable& variable = model.variables.emplace_back();
  variable.type = type;
  variable.expr = model.dag.variable(id, type);
  variable.kind.family = type == Type::real ? domain::Kind::Family::interval : domain::Kind::Family::enumeration;
  return id;
}

}  // namespace

Model::Model() = default;
Model::Model(const Model&) = default;
Model::Model(Model&&) noexcept = default;
Model& Model::operator=(const Model&) = default;
Model& Model::operator=(Model&&) noexcept = default;
Model::~Model() = default;

VarId Model::add_boolean() {
  const VarId id = add_variable(*this, Type::boolean);
  variables[id].values = {0, 1};
  return id;
}

VarId Model::add_integer(domain::IntSet values) {
  const VarId id = add_variable(*this, Type::integer);
  variables[id].values = std::move(values);
  return id;
}

VarId Model::add_real(std::optional<ExprId> lower, std::optional<ExprId> upper) {
  const VarId id = add_variable(*this, Type::real);
  const std::optional<Range> least = lower ? enclose_constant(dag, *lower) : Range{};
  const std::optional<Range> most = upper ? enclose_constant(dag, *upper) : Range{};
  if (!least || !most || least->lower > most->upper) {
    // Solvers may rely on a real's bounds being in order, so an empty domain is said as a constraint.
    constraints.push_back({Dag::kFalse, {}, true});
    return id;
  }
  variables[id].bounds = {least->lower, most->upper};
  variables[id].lower = lower;
  variables[id].upper = upper;
  return id;
}

VarId Model::add_real(Range bounds) {
  if (!(bounds.lower < HUGE_VAL && bounds.upper > -HUGE_VAL)) bounds = {1, 0};
  const auto end = [&](double value) { return std::isinf(value) ? std::nullopt : std::optional(dag.real(value)); };
  const std::optional<ExprId> lower = end(bounds.lower);
  return add_real(lower, end(bounds.upper));
}

void Model::show(std::string name, ExprId shown) {
  Output& output = outputs.emplace_back();
  output.name = std::move(name);
  output.expr = shown;
}

std::uint32_t Model::add_text(std::string text) {
  texts.push_back(std::move(text));
  return static_cast<std::uint32_t>(texts.size() - 1);
}

std::string Model::describe_scope(std::uint32_t scope) const {
  std::string path;
  for (; scope != kNoScope; scope = scopes[scope].parent) {
    std::string step = texts[scopes[scope].label];
    if (scopes[scope].index) step += " = " + std::to_string(*scopes[scope].index);
    path.insert(0, path.empty() ? step : step + ", ");
  }
  return path;
}

std::vector<domain::IntSet> declared_domains(const Model& model) {
  std::vector<domain::IntSet> domains;
  domains.reserve(model.variables.size());
  for (const Variable& variable : model.variables) domains.push_back(variable.values);
  return domains;
}

}  // namespace subdef::model
