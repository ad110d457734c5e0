#include "search/real/preparation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "search/real/dependence.hpp"

namespace subdef::search::real {
namespace {

/// Words of exact arithmetic for each step: so many for each node that the search may visit, up to about a third of a
/// second. More proves larger dependences, and costs more where there is none to prove.
constexpr std::int64_t kExactWorkPerNode = 200, kMostExactWork = 3'000'000;
/// Fourier-Motzkin elimination grows so fast that a larger budget seldom helps.
constexpr std::int64_t kMostStrictWork = 50'000;
/// A search with fewer nodes is after a quick refutation, to which dependence does not matter.
constexpr std::uint64_t kFewestNodesForProofs = 100;

}  // namespace

Preparation::Preparation(const model::Model& model, const model::Run& run, const RealLimits& limits) : first_(model) {
  const auto nodes = static_cast<std::int64_t>(std::min<std::uint64_t>(limits.nodes, kMostExactWork));
  const std::int64_t budget = std::min(kExactWorkPerNode * (nodes + 10), kMostExactWork);
  const model::Stop never;
  const model::Stop& stop = run.stop_of_setup() != nullptr ? run.stop : never;
  const bool is_exact = run.options.eq_tolerance == 0 && !stop.requested();
  const bool seeks_proofs = is_exact && limits.nodes >= kFewestNodesForProofs;
  if (is_exact) {
    presolve::restate_angles(first_);
    presolve::restate_tangencies(first_);
    presolve::bound_logarithmic_means(first_);
    presolve::restate_sums_of_squares(first_);
    if (!is_refuted()) presolve::refute_strict_rows(first_, std::min(budget, kMostStrictWork));
  }
  if (seeks_proofs && !is_refuted()) presolve::drop_linear_combinations(first_, budget);
  if (is_refuted()) return;
  rescaled_ = presolve::rescaled(first_.model(), run.options);
  second_.emplace(rescaled_ ? rescaled_->model : first_.model());
  if (seeks_proofs) unproved_ = settle_dependences(*second_, stop, budget, run.wants_many());
}

std::vector<std::size_t> Preparation::redundant() const {
  std::vector<std::size_t> places = first_.redundant;
  if (second_) places.insert(places.end(), second_->redundant.begin(), second_->redundant.end());
  std::sort(places.begin(), places.end());
  return places;
}

std::optional<std::size_t> Preparation::conflicting() const {
  return second_ ? second_->conflicting : first_.conflicting;
}

std::vector<std::string> Preparation::notes(Status status) const {
  std::vector<std::string> notes;
  if (const auto place = conflicting())
    notes.push_back(fmt::format("The equation {} contradicts the others.", name_rules(model(), {*place})));
  if (const auto places = redundant(); !places.empty() && status != Status::unsatisfiable)
    notes.push_back(presolve::redundancy_note(model(), places));
  const auto holds = [](const Circuit& circuit) { return circuit.residual < 1e-6 && circuit.equations.size() > 1; };
  const auto circuit = std::ranges::find_if(unproved_, holds);
  if (status == Status::unknown && circuit != unproved_.end()) {
    notes.push_back(fmt::format(
        "These equations look dependent, which could not be proved: {}. At one point the residual is below {:.0e}. "
        "Remove one of them, or give --eq-tolerance.",
        name_rules(model(), circuit->equations), std::max(2 * circuit->residual, 1e-15)));
  }
  return notes;
}

}  // namespace subdef::search::real
