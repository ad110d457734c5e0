#include "formats/program/conditions.hpp"

#include <algorithm>

#include "model/rational.hpp"

namespace subdef::formats::program {

using model::Dag;
using model::Op;

ExprId constant_of(Dag& dag, const model::Rational& value) {
  const mpq_class& exact = value.value;
  const bool is_whole = exact.get_den() == 1 && mpz_sizeinbase(exact.get_num_mpz_t(), 2) < 62;
  return is_whole ? dag.integer(exact.get_num().get_si()) : dag.rational(value);
}

bool has_huge_exponent(const model::Rational& value, std::size_t characters) {
  constexpr std::size_t kMostBits = 4000;  // each digit of an exponent costs memory tenfold
  return std::max(mpz_sizeinbase(value.value.get_num_mpz_t(), 2), mpz_sizeinbase(value.value.get_den_mpz_t(), 2)) >
         kMostBits + 4 * characters;
}

std::optional<std::int64_t> whole_bound(const Dag& dag, Number bound, bool is_lower) {
  if (bound.infinite != 0) return bound.infinite * domain::kMaxInt;
  const mpq_class value = exact_value(dag, bound.value);
  mpz_class whole;
  (is_lower ? mpz_cdiv_q : mpz_fdiv_q)(whole.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return abs(whole) > domain::kMaxInt ? std::nullopt : std::optional(whole.get_si());
}

ExprId between(Dag& dag, const std::optional<Number>& lower, ExprId value, const std::optional<Number>& upper) {
  if ((lower && lower->infinite > 0) || (upper && upper->infinite < 0)) return Dag::kFalse;
  const bool has_lower = lower && lower->infinite == 0, has_upper = upper && upper->infinite == 0;
  if (has_lower && has_upper && lower->value == upper->value) return dag.eq(value, lower->value);
  const ExprId above = has_lower ? dag.le(lower->value, value) : Dag::kTrue;
  return dag.make(Op::all, {above, has_upper ? dag.le(value, upper->value) : Dag::kTrue});
}

ExprId new_switch(model::Model& model) {
  const model::VarId id = model.add_boolean();
  model.variables[id].auxiliary = true;
  return model.expr(id);
}

// One switch for each window of neighbours; at most one is on, and a member outside it is zero.
ExprId ordered_set(model::Model& model, std::span<const ExprId> members, int order) {
  Dag& dag = model.dag;
  const int size = static_cast<int>(members.size());
  if (size <= order) return Dag::kTrue;
  std::vector<ExprId> windows, parts;
  for (int first = 0; first + order <= size; ++first) windows.push_back(new_switch(model));
  parts.push_back(dag.le(dag.make(Op::add, windows), dag.integer(1)));
  for (int i = 0; i < size; ++i) {
    std::vector<ExprId> ways(windows.begin() + std::max(0, i + 1 - order),
                             windows.begin() + std::min(i, size - order) + 1);
    ways.push_back(dag.eq(members[i], dag.integer(0)));
    parts.push_back(dag.make(Op::any, ways));
  }
  return dag.make(Op::all, parts);
}

}  // namespace subdef::formats::program
