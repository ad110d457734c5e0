#include "core.hpp"
#include "queries.hpp"
#include "subdef/flow.hpp"

namespace subdef::flow {

using detail::Core;
using detail::Index;
using detail::kNone;
using detail::State;

namespace {

std::vector<AnyVariable> handles(const Core& core, const std::vector<Index>& indices) {
  std::vector<AnyVariable> variables;
  for (const Index v : indices) variables.push_back(core.variable_at(v));
  return variables;
}

}  // namespace

Declarations::Declarations(std::unique_ptr<Core> core) : core_(std::move(core)) {}
Declarations::Declarations(Declarations&&) noexcept = default;
Declarations& Declarations::operator=(Declarations&&) noexcept = default;
Declarations::~Declarations() = default;

Core& Declarations::core() const {
  if (!core_) throw Error(Error::Kind::bad_handle, "the builder is spent, or the model was moved away");
  return *core_;
}

std::unique_ptr<Core> Declarations::take_core() { return std::move(core_); }

AnyVariable Declarations::declare(std::string name, Role role, detail::OwnedCell initial) {
  return core().add_variable(std::move(name), role, std::move(initial));
}

Constraint Declarations::declare(std::string name, int priority, std::span<Method> methods) {
  return core().add_constraint(std::move(name), priority, methods);
}

bool Declarations::assign(AnyVariable variable, detail::OwnedCell value) {
  return core().set(variable, std::move(value));
}

void Declarations::enable(Constraint constraint) { core().set_state(constraint, State::enabled); }
void Declarations::disable(Constraint constraint) { core().set_state(constraint, State::disabled); }

Builder::Builder() : Declarations(std::make_unique<Core>(true)) {}

Model Builder::build() {
  core().finish_building();
  return Model(take_core());
}

Model::Model() : Declarations(std::make_unique<Core>(false)) {}
Model::Model(std::unique_ptr<Core> core) : Declarations(std::move(core)) {}

void Model::remove(Constraint constraint) { core().set_state(constraint, State::removed); }
void Model::remove(AnyVariable variable) { core().remove(variable); }
void Model::batch(const std::function<void()>& changes) { core().batch(changes); }
void Model::cancel(Subscription subscription) { core().cancel(subscription); }

Subscription Model::subscribe(AnyVariable variable, detail::Watchers::Callback callback) {
  return core().subscribe(variable, std::move(callback));
}

const detail::Cell& Model::cell(AnyVariable variable) const { return core().graph().values[core().index_of(variable)]; }

std::string Model::name(AnyVariable variable) const { return core().graph().variable_name(core().index_of(variable)); }

std::string Model::name(Constraint constraint) const {
  return core().graph().constraint_name(core().index_of(constraint));
}

bool Model::is_enabled(Constraint constraint) const {
  return core().graph().constraints[core().index_of(constraint)].state == State::enabled;
}

bool Model::is_satisfied(Constraint constraint) const {
  return core().graph().constraints[core().index_of(constraint)].chosen != kNone;
}

std::vector<Constraint> Model::unsatisfied() const {
  std::vector<Constraint> constraints;
  for (const Index c : unsatisfied_constraints(core().graph())) constraints.push_back(core().constraint_at(c));
  return constraints;
}

bool Model::is_derived(AnyVariable variable) const {
  return core().graph().variables[core().index_of(variable)].writer != kNone;
}

bool Model::is_editable(AnyVariable variable) const {
  const Index v = core().index_of(variable);
  return core().graph().variables[v].role != Role::output && core().planner().can_stay(v);
}

std::vector<AnyVariable> Model::sources(AnyVariable variable) const {
  return handles(core(), sources_of(core().graph(), core().index_of(variable)));
}

std::vector<AnyVariable> Model::irrelevant_inputs() const { return handles(core(), irrelevant_data(core().graph())); }

Effort Model::effort() const { return core().planner().effort(); }

}  // namespace subdef::flow
