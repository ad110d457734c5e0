#include "narrowing/propagation.hpp"

#include "narrowing/propagation/machine.hpp"

namespace subdef::narrowing {

Propagation::Propagation(const model::Model& model, const model::Stop& stop, PropagationSettings settings)
    : machine_(std::make_unique<Machine>(model, stop, settings)) {}
Propagation::Propagation(Propagation&&) noexcept = default;
Propagation::~Propagation() = default;

bool Propagation::propagate() { return machine_->propagate(); }
void Propagation::set_patience(std::uint32_t sweeps) { machine_->set_patience(sweeps); }
void Propagation::enable(std::size_t constraint) { machine_->enable(constraint); }
void Propagation::disable(std::size_t constraint) { machine_->disable(constraint); }
void Propagation::save() { machine_->save(); }
void Propagation::restore() { machine_->restore(); }
std::uint64_t Propagation::steps() const { return machine_->steps(); }
bool Propagation::crept() const { return machine_->crept(); }

void Propagation::restrict(model::VarId variable, const domain::IntSet& values) {
  if (!machine_->store().network()[variable].real) return machine_->restrict(variable, widen(values));
  machine_->restrict(variable, as_reals(widen(values), machine_->store().network()[variable].keeps_gaps()));
}

void Propagation::restrict(model::VarId variable, Range range) {
  const RealSet reals(to_piece(interval::Interval(range)));
  if (machine_->store().network()[variable].real) return machine_->restrict(variable, reals);
  machine_->restrict(variable, integers_in(reals));
}

domain::IntSet Propagation::integers(model::VarId integer_or_boolean) const {
  return clamp(machine_->store().get<Wide>(integer_or_boolean));
}

std::vector<Range> Propagation::reals(model::VarId variable) const {
  const Store& store = machine_->store();
  const RealSet set = store.network()[variable].real ? store.get<double>(variable) : enclose(store.get<Wide>(variable));
  std::vector<Range> ranges;
  for (const Piece<double>& piece : set.pieces()) ranges.push_back(to_interval(piece).range());
  return ranges;
}

Range Propagation::hull(model::VarId variable) const {
  const Store& store = machine_->store();
  if (store.network()[variable].real) return to_interval(store.get<double>(variable).hull()).range();
  return to_interval(enclose(WideSet(store.get<Wide>(variable).hull())).hull()).range();
}

domain::SetValue Propagation::members(const model::Output& set) const {
  const model::Dag& dag = machine_->store().network().dag();
  std::vector<std::int64_t> required, possible;
  for (const auto& [member, is_in] : set.members) {
    const std::int64_t payload = dag[is_in].payload;
    const domain::IntSet truth =
        dag.is_exact(is_in) ? domain::IntSet(payload, payload) : integers(static_cast<model::VarId>(payload));
    if (!truth.contains(0)) required.push_back(member);
    if (truth.contains(1)) possible.push_back(member);
  }
  return {domain::IntSet::of_values(required), domain::IntSet::of_values(possible)};
}

domain::Structure Propagation::structure(std::span<const model::VarId> fields) const {
  domain::Structure value;
  for (const model::VarId field : fields) value.fields.push_back(machine_->store().field(field));
  return value;
}

model::Narrowing Propagation::result() const {
  const Store& store = machine_->store();
  const std::size_t variables = store.network().model().variables.size();
  model::Narrowing result;
  result.integers.resize(variables);
  result.reals.resize(variables);
  result.statistics["steps"] = static_cast<double>(steps());
  if (store.failed()) {
    result.status = Status::unsatisfiable;
    return result;
  }
  for (model::VarId variable = 0; variable < variables; ++variable) {
    if (store.network()[variable].real) {
      result.reals[variable] = reals(variable);
    } else {
      result.integers[variable] = integers(variable);
    }
  }
  const auto note = [&](bool happened, const char* text) {
    if (happened) result.notes.emplace_back(text);
  };
  note(machine_->stopped(), "propagation was stopped before its fixpoint");
  note(crept(), "propagation was cut short where bounds only crept");
  note(machine_->capped(), "some gaps were filled in to cap the number of pieces");
  note(store.network().has_opaque_cells(), "a global constraint was too large to narrow by");
  return result;
}

}  // namespace subdef::narrowing
