// Building a model. Reading one is in load.cpp, and its questions are in solve.cpp.
#include "subdef/model.hpp"

#include <algorithm>
#include <bit>

#include "api/state.hpp"
#include "api/typed_value.hpp"
#include "model/presentation.hpp"

namespace subdef {
namespace {

using detail::Access;
using detail::ModelState;
using detail::wording_of;

Expr variable_named(const std::shared_ptr<ModelState>& state, std::string_view name, model::ExprId id) {
  return Access::expr(state, id, wording_of("variable", {wording_of(name)}));
}

template <class Add>
Expr declare(const std::shared_ptr<ModelState>& state, const std::string& name, std::int64_t domain, Add add) {
  if (name.empty()) throw InputError("a variable needs a name");
  if (state->names->find(name)) throw InputError("there already is a variable '" + name + "'");
  const model::ExprId expr = state->model.expr(add(state->model));
  state->model.show(name, expr);
  if (state->names.use_count() > 1) {
    auto copy = std::make_shared<detail::Names>();
    for (const std::string& earlier : state->names->all()) copy->add(earlier);
    state->names = std::move(copy);
  }
  state->names->add(name);
  state->history.add(wording_of(name, {domain}));
  return variable_named(state, name, expr);
}

model::Origin named(model::Model& model, const std::string& name) {
  model::Origin origin;
  if (!name.empty()) origin.name = model.add_text(name);
  return origin;
}

void refuse_parameter(const model::Model& model, const std::string& name, std::string_view value) {
  if (!model.presentation ||
      std::count(model.presentation->parameters.begin(), model.presentation->parameters.end(), name) == 0)
    return;
  throw InputError("'" + name + "' is a parameter, not a variable; give it a value with -D " + name + "=" +
                   std::string(value));
}

model::ExprId adopt_condition(ModelState& state, const Expr& condition) {
  const model::ExprId id = detail::adopt(state, condition);
  if (state.model.dag[id].type != model::Type::boolean)
    throw InputError("a constraint must be a condition, not a number");
  return id;
}

void aim(ModelState& state, const Expr& objective, bool maximize) {
  state.model.objective = {detail::adopt(state, objective), maximize};
  state.history.add(wording_of("objective", {Access::wording(objective), maximize}));
}

}  // namespace

Model::Model() : state_(std::make_shared<ModelState>()) {}
Model::Model(Model&&) noexcept = default;
Model& Model::operator=(Model&&) noexcept = default;
Model::~Model() = default;

Expr Model::boolean(const std::string& name) {
  return declare(state_, name, wording_of("bool"), [](model::Model& model) { return model.add_boolean(); });
}

Expr Model::integer(const std::string& name, std::int64_t lower, std::int64_t upper) {
  if (lower > upper) throw InputError("the domain of '" + name + "' is empty");
  return declare(state_, name, wording_of("int", {lower, upper}), [&](model::Model& model) {
    return model.add_integer({std::max(lower, domain::kMinInt), upper});
  });
}

Expr Model::real(const std::string& name, double lower, double upper) {
  if (!(lower <= upper)) throw InputError("the domain of '" + name + "' is empty");
  const std::int64_t domain =
      wording_of("real", {std::bit_cast<std::int64_t>(lower), std::bit_cast<std::int64_t>(upper)});
  return declare(state_, name, domain, [&](model::Model& model) { return model.add_real(Range{lower, upper}); });
}

Expr Model::real(const std::string& name, const std::optional<Expr>& lower, const std::optional<Expr>& upper) {
  const auto end = [&](const std::optional<Expr>& given) -> std::optional<model::ExprId> {
    if (!given) return std::nullopt;
    const model::ExprId id = detail::adopt(*state_, *given);
    if (!state_->model.dag.is_exact(id)) throw InputError("a bound of '" + name + "' is not a rational constant");
    return id;
  };
  const std::optional<model::ExprId> least = end(lower), most = end(upper);
  if (least && most && state_->model.dag.le(*least, *most) == model::Dag::kFalse)
    throw InputError("the domain of '" + name + "' is empty");
  const std::int64_t domain =
      wording_of("exact real", {lower ? Access::wording(*lower) : 0, upper ? Access::wording(*upper) : 0});
  return declare(state_, name, domain, [&](model::Model& model) { return model.add_real(least, most); });
}

Expr Model::variable(std::string_view name) const {
  const model::Output& output = state_->model.outputs[state_->names->index_of(name)];
  if (output.is_set || output.labels) throw InputError("'" + output.name + "' is no number; restrict it with 'set'");
  return variable_named(state_, name, output.expr);
}

void Model::require(const Expr& condition, const std::string& name) { require(condition, name, 0); }

void Model::require(const Expr& condition, const std::string& name, int priority) {
  const model::ExprId id = adopt_condition(*state_, condition);
  state_->model.require(id, named(state_->model, name));
  state_->model.constraints.back().priority = priority;
  state_->history.add(wording_of("require", {Access::wording(condition)}));
}

void Model::prefer(const Expr& condition, const std::string& name, std::int64_t level, std::int64_t weight) {
  if (level < 1 || weight < 1) throw InputError("a preference's level and weight must be at least 1");
  const model::ExprId id = adopt_condition(*state_, condition);
  state_->model.preferences.push_back({id, named(state_->model, name), level, weight});
  state_->history.add(wording_of("prefer", {Access::wording(condition), level, weight}));
}

void Model::set(std::string_view name, std::string_view value) {
  model::Model& model = state_->model;
  if (!state_->names->find(name)) refuse_parameter(model, std::string(name), value);
  const model::Output& output = model.outputs[state_->names->index_of(name)];
  const model::ExprId condition = detail::condition_for(model, output, value);
  model.require(condition, named(model, output.name + " = " + std::string(value)));
  state_->history.add(wording_of("set", {wording_of(name), wording_of(value)}));
}

void Model::minimize(const Expr& objective) { aim(*state_, objective, false); }
void Model::maximize(const Expr& objective) { aim(*state_, objective, true); }

const std::string& Model::format() const { return state_->format; }
const std::vector<Diagnostic>& Model::warnings() const { return state_->model.warnings; }
bool Model::maximizes() const { return state_->model.objective && state_->model.objective->maximize; }
bool Model::has_objective() const { return state_->model.objective || !state_->model.preferences.empty(); }

std::vector<Array> Model::arrays() const {
  std::vector<Array> result;
  for (const model::OutputArray& array : state_->model.arrays) {
    result.push_back({array.name, {}, array.first, array.size});
    for (const auto& [lower, upper] : array.indices) result.back().indices.push_back({lower, upper});
  }
  return result;
}

std::string_view version() { return "0.1.0"; }

}  // namespace subdef
