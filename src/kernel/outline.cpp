#include "kernel/outline.hpp"

namespace subdef::kernel {

void Outline::add_clause(std::span<const Lit> clause) {
  if (!is_on) return;
  clauses.insert(clauses.end(), clause.begin(), clause.end());
  clauses.push_back(kFalse);
  size += clause.size();
}

void Outline::add_linear(std::span<const Term> terms, std::span<const BooleanTerm> switches, Wide constant,
                         Lit condition) {
  if (!is_on) return;
  integers.insert(integers.end(), terms.begin(), terms.end());
  booleans.insert(booleans.end(), switches.begin(), switches.end());
  linears.push_back({constant, integers.size(), booleans.size(), condition});
  size += 1 + terms.size() + switches.size();
}

std::span<const Term> Outline::integers_of(std::size_t linear) const {
  return std::span(integers)
      .first(linears[linear].integers_end)
      .subspan(linear > 0 ? linears[linear - 1].integers_end : 0);
}

std::span<const BooleanTerm> Outline::booleans_of(std::size_t linear) const {
  return std::span(booleans)
      .first(linears[linear].booleans_end)
      .subspan(linear > 0 ? linears[linear - 1].booleans_end : 0);
}

void Outline::add_partition(Lit whole, std::span<const Lit> parts) {
  for (const std::int64_t sign : {1, -1}) {
    std::vector<BooleanTerm> terms{{-sign, whole}};
    for (const Lit part : parts) terms.push_back({sign, part});
    add_linear({}, terms, 0, kTrue);
  }
}

void Outline::add(Function function) {
  if (!is_on) return;
  size += 2 * function.arguments.size();
  functions.push_back(std::move(function));
}

void Outline::add(Circuit circuit) {
  if (is_on) circuits.push_back(std::move(circuit));
}

void Outline::add(Resource resource) {
  if (is_on) resources.push_back(std::move(resource));
}

}  // namespace subdef::kernel
