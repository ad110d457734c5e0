#include "search/real/bisection.hpp"

#include "search/real/clusters.hpp"
#include "search/real/tree_observer.hpp"

namespace subdef::search::real {

BisectionSearch::BisectionSearch(Problem& problem)
    : problem_(problem),
      brancher_(problem),
      prover_(problem),
      isolator_(problem, prover_),
      start_(problem.tape.initial_box()) {}

BisectionSearch::Verdict BisectionSearch::contract(std::size_t depth) {
  if (problem_.limits.observer) problem_.limits.observer->enter(box_);
  return problem_.contractor.contract(box_, subtree_costs_.enter(depth, problem_.contractor.work()));
}

void BisectionSearch::branch(Verdict verdict, std::size_t depth) {
  if (verdict == Verdict::refuted || try_to_close(verdict == Verdict::at_most_one)) return;
  const std::optional<Split> split = choose_split();
  if (problem_.limits.observer) problem_.limits.observer->branch(split);
  if (!split) return leave();
  subtree_costs_.split(depth, problem_.contractor.work());
  for (const Interval half : {split->second, split->first}) {
    box_[split->input] = half;
    push(box_, depth + 1);
  }
}

/// A declared bound such as 0.1 lies between two doubles. That last sliver is not inner, so it is listed apart.
bool BisectionSearch::list_if_inner() {
  numeric::Jacobian& jacobian = problem_.contractor.jacobian();
  if (!jacobian.evaluate(box_) || !problem_.tape.rows_hold(jacobian.values())) return false;
  if (is_point(box_, problem_.inputs())) return false;
  Box box = problem_.inputs_of(box_), inner = box;
  bool has_fixed_range = false;
  for (Slot input = 0; input < inner.size(); ++input) {
    const numeric::Input& domain = problem_.tape.inputs[input];
    if (!domain.fixed) inner[input] = intersect(box[input], domain.inner);
    has_fixed_range = has_fixed_range || (domain.fixed && !domain.outer.is_point());
    if (inner[input].is_empty()) return false;
  }
  if (!problem_.within_domains(inner)) return false;
  if (!has_fixed_range) {
    list(inner, Proof::inner);
    for (const Box& edge : box_difference(box, inner)) list(edge, Proof::exists);
  } else {
    list(box, Proof::exists);
  }
  return true;
}

}  // namespace subdef::search::real
