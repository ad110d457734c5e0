#include "mixed/whole_form.hpp"

namespace subdef::mixed {

presolve::LinearForm whole_difference(const model::Dag& dag, model::ExprId comparison) {
  constexpr std::size_t kMostBits = 32;
  presolve::LinearForm form = presolve::linear_difference(dag, comparison);
  mpz_class factor = form.constant.get_den();
  for (const auto& entry : form.entries) {
    if (entry.coefficient.get_den() != 1) factor = lcm(factor, entry.coefficient.get_den());
    if (mpz_sizeinbase(factor.get_mpz_t(), 2) > kMostBits) return form;
  }
  if (factor == 1) return form;
  form.constant *= factor;
  for (auto& entry : form.entries) entry.coefficient *= factor;
  return form;
}

}  // namespace subdef::mixed
