#include "graph.hpp"

#include <algorithm>

namespace subdef::flow::detail {
namespace {

constexpr int kAgeBits = 42;
static_assert((Strength{kWeakest} + 1) << kAgeBits < kStrongestStay);

constexpr std::size_t kMostNamesInMessage = 12;

void rename(std::vector<std::string>& names, Index index, std::string name) {
  if (index >= names.size()) {
    if (name.empty()) return;
    names.resize(std::size_t{index} + 1);
  }
  names[index] = std::move(name);
}

std::string name_or_number(const std::vector<std::string>& names, Index index) {
  return index < names.size() && !names[index].empty() ? names[index] : "#" + std::to_string(index + 1);
}

}  // namespace

Graph::~Graph() {
  for (Index v = 0; v < variables.size(); ++v) {
    if (variables[v].boxed) delete values[v].box;
  }
  for (Index m = 0; m < methods_.size(); ++m) {
    if (methods_[m].boxed) delete methods_[m].function.box;
  }
}

Index Graph::add_variable(std::string name, Role role, OwnedCell initial) {
  const Index v = variables.allocate(1);
  while (values.size() <= v) values.emplace_back();
  rename(variable_names_, v, std::move(name));
  VariableNode& node = variables[v];
  node.stay = node.walkabout = kUnedited + (static_cast<Strength>(role) << kAgeBits) + declared_++;
  node.role = role;
  node.alive = true;
  node.boxed = initial.boxed();
  values[v] = initial.release();
  return v;
}

Index Graph::add_constraint(std::string name, int priority, std::span<const MethodNode> methods,
                            std::span<const Index> operands) {
  const Index c = constraints.allocate(1);
  rename(constraint_names_, c, std::move(name));
  ConstraintNode& node = constraints[c];
  node.arity = static_cast<Index>(operands.size() / methods.size());
  node.first_method = methods_.allocate(methods.size());
  node.first_operand = operands_.allocate(operands.size());
  node.first_link = links_.allocate(node.arity);
  node.method_count = static_cast<Index>(methods.size());
  node.strength = priority == kRequired ? 0 : (static_cast<Strength>(priority) << kAgeBits) + declared_++;
  node.state = State::enabled;
  std::copy(methods.begin(), methods.end(), &methods_[node.first_method]);
  std::copy(operands.begin(), operands.end(), &operands_[node.first_operand]);
  for (Index i = 0; i < node.arity; ++i) {
    const Index link = node.first_link + i;
    const Index next = std::exchange(variables[operands[i]].first_link, link);
    links_[link] = {c, kNone, next};
    if (next != kNone) links_[next].previous = link;
  }
  return c;
}

void Graph::erase_variable(Index variable) {
  VariableNode& node = variables[variable];
  const OwnedCell last_value(values[variable], node.boxed);
  node = {.generation = node.generation + 1};
  rename(variable_names_, variable, {});
  variables.release(variable, 1);
}

void Graph::erase_constraint(Index constraint) {
  const ConstraintNode node = constraints[constraint];
  for (Index i = 0; i < node.arity; ++i) {
    const Link link = links_[node.first_link + i];
    Index& incoming =
        link.previous == kNone ? variables[variables_of(constraint)[i]].first_link : links_[link.previous].next;
    incoming = link.next;
    if (link.next != kNone) links_[link.next].previous = link.previous;
  }
  for (Index m = node.first_method; m < node.first_method + node.method_count; ++m) {
    if (std::exchange(methods_[m].boxed, false)) delete methods_[m].function.box;
  }
  constraints[constraint] = {.generation = node.generation + 1};
  rename(constraint_names_, constraint, {});
  methods_.release(node.first_method, node.method_count);
  operands_.release(node.first_operand, std::size_t{node.method_count} * node.arity);
  links_.release(node.first_link, node.arity);
  constraints.release(constraint, 1);
}

void Graph::choose(Choice choice) {
  for (const Index v : written_by(choice.constraint)) {
    if (variables[v].writer == choice.constraint) variables[v].writer = kNone;
  }
  constraints[choice.constraint].chosen = choice.method;
  for (const Index v : written_by(choice.constraint)) variables[v].writer = choice.constraint;
}

std::string Graph::variable_name(Index variable) const { return name_or_number(variable_names_, variable); }

std::string Graph::constraint_name(Index constraint) const { return name_or_number(constraint_names_, constraint); }

void Graph::fail(Error::Kind kind, const std::string& before, std::vector<Index> culprits,
                 const std::string& after) const {
  std::sort(culprits.begin(), culprits.end());
  std::vector<std::string> names;
  for (const Index c : culprits) names.push_back(constraint_name(c));
  std::string list;
  const std::size_t shown = std::min(names.size(), kMostNamesInMessage);
  for (std::size_t i = 0; i < shown; ++i) {
    if (i > 0) list += i + 1 == names.size() ? " and " : ", ";
    list += "'" + names[i] + "'";
  }
  if (shown < names.size()) list += " and " + std::to_string(names.size() - shown) + " more";
  throw Error(kind, before + list + after, std::move(names));
}

}  // namespace subdef::flow::detail
