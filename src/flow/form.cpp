#include "form.hpp"

#include <algorithm>
#include <iterator>

namespace subdef::flow::detail {
namespace {

void assign_sorted(std::vector<Index>& copy, std::span<const Index> indices) {
  copy.assign(indices.begin(), indices.end());
  std::sort(copy.begin(), copy.end());
}

[[noreturn]] void reject(const std::string& constraint, const std::string& fault) {
  const std::string subject = constraint.empty() ? "a constraint" : "'" + constraint + "'";
  throw Error(Error::Kind::ill_formed, subject + " is ill-formed: " + fault, {constraint});
}

std::string method_number(std::size_t index) { return "method " + std::to_string(index + 1); }

}  // namespace

void check_methods(const Graph& graph, const std::string& constraint, std::span<const MethodShape> methods) {
  if (methods.empty()) reject(constraint, "it has no method");
  std::vector<Index> scope;
  std::vector<Index> sorted;
  assign_sorted(scope, methods.front().operands);
  for (std::size_t m = 0; m < methods.size(); ++m) {
    if (methods[m].outputs == 0) reject(constraint, method_number(m) + " has no output");
    assign_sorted(sorted, methods[m].operands);
    if (const auto twice = std::adjacent_find(sorted.begin(), sorted.end()); twice != sorted.end()) {
      reject(constraint, method_number(m) + " mentions '" + graph.variable_name(*twice) + "' twice");
    }
    if (sorted == scope) continue;
    std::vector<Index> odd;
    std::set_symmetric_difference(scope.begin(), scope.end(), sorted.begin(), sorted.end(), std::back_inserter(odd));
    const std::size_t lacking = std::binary_search(scope.begin(), scope.end(), odd.front()) ? m : 0;
    reject(constraint, method_number(lacking) + " neither reads nor writes '" + graph.variable_name(odd.front()) + "'");
  }

  for (std::size_t m = 0; m < methods.size(); ++m) {
    assign_sorted(sorted, methods[m].operands.first(methods[m].outputs));
    const auto is_written = [&](Index v) { return std::binary_search(sorted.begin(), sorted.end(), v); };
    for (std::size_t other = 0; other < methods.size(); ++other) {
      const auto outputs = methods[other].operands.first(methods[other].outputs);
      if (other != m && std::all_of(outputs.begin(), outputs.end(), is_written)) {
        reject(constraint, method_number(m) + " writes everything that " + method_number(other) + " writes");
      }
    }
  }
}

void check_distinct_scopes(const Graph& graph) {
  // Equal scopes have the same last variable, so only those need comparing.
  std::vector<Index> group;
  std::vector<Index> scope;
  for (Index v = 0; v < graph.variables.size(); ++v) {
    group.clear();
    graph.for_constraints_of(v, [&](Index c) {
      const auto variables = graph.variables_of(c);
      const bool is_last = std::none_of(variables.begin(), variables.end(), [&](Index other) { return other > v; });
      if (is_last && graph.constraints[c].state == State::enabled) group.push_back(c);
    });
    if (group.size() < 2) continue;
    std::map<std::vector<Index>, Index> owners;
    for (const Index c : group) {
      assign_sorted(scope, graph.variables_of(c));
      if (const auto [owner, is_new] = owners.emplace(scope, c); !is_new) {
        graph.fail(Error::Kind::ill_formed, "", {owner->second, c},
                   " have the same variables: merge them, or disable one");
      }
    }
  }
}

}  // namespace subdef::flow::detail
