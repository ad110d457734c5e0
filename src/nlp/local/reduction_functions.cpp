// From the tape's steps to the program's functions.
#include <algorithm>
#include <cmath>

#include "nlp/local/reduction.hpp"
#include "numeric/operations.hpp"

namespace subdef::nlp {
namespace {

using interval::kInfinity;
using numeric::Code;
using numeric::Step;
using numeric::Term;

/// An operand of more variables gets a variable of its own, since its block of the Hessian would be dense.
constexpr std::size_t kLongestOperand = 64;

}  // namespace

int Reduction::node_of(Slot slot, Program& program) {
  if (nodes_[slot] < 0) nodes_[slot] = program.functions.add_sum(values_[slot], {});
  return nodes_[slot];
}

/// An operand that must keep its sign for its step to be defined gets a bound if it is a variable.
int Reduction::short_node_of(Slot slot, bool keep_sign, Program& program) {
  Functions& functions = program.functions;
  int node = node_of(slot, program);
  if (functions.support(node).size() > kLongestOperand) {
    if (lifted_[slot] < 0) {
      lifted_[slot] = functions.add_variable();
      program.variables.push_back({-kInfinity, kInfinity, values_[slot]});
      const Functions::Operand terms[] = {{node, 1}, {lifted_[slot], -1}};
      program.rows.push_back({functions.add_sum(0, terms), 0, 0});
    }
    node = lifted_[slot];
  } else if (slot >= tape_.inputs.size() || dependences_[slot].input == kConstant) {
    return node;
  }
  Program::Variable& variable = program.variables[functions.support(node)[0]];
  if (keep_sign && implied_[slot].lower() >= 0 && variable.start > 0) variable.lower = std::max(variable.lower, 0.0);
  return node;
}

void Reduction::translate(Slot slot, Program& program) {
  const Step& step = tape_.steps[slot];
  const auto is_constant = [&](Slot operand) { return dependences_[operand].input == kConstant; };
  double constant = 0;
  terms_.clear();
  if (step.code == Code::sum) {
    constant = step.p.mid();
    for (const Term& term : tape_.terms_of(step)) {
      if (is_constant(term.slot)) {
        constant += term.coefficient.mid() * values_[term.slot];
      } else {
        terms_.push_back({nodes_[term.slot], term.coefficient.mid()});
      }
    }
  } else if (step.code == Code::mul && is_constant(step.a)) {
    terms_.push_back({nodes_[step.b], values_[step.a]});
  } else if ((step.code == Code::mul || step.code == Code::divide) && is_constant(step.b)) {
    terms_.push_back({nodes_[step.a], step.code == Code::mul ? values_[step.b] : 1 / values_[step.b]});
  } else {
    const bool partial = numeric::is_partial(step), divides = step.code == Code::divide;
    const int a = short_node_of(step.a, partial && !divides, program);
    const int b = step.is_binary() ? short_node_of(step.b, divides, program) : a;
    nodes_[slot] = program.functions.add_step(step, a, b);
    return;
  }
  nodes_[slot] = program.functions.add_sum(constant, terms_);
}

void Reduction::set_objective(const LocalOptions& options, Program& program) {
  const bool has_goal = options.nearest.empty() && tape_.objective != numeric::kNoSlot;
  if (!has_goal) {
    program.objective = program.functions.add_sum(0, {});
  } else if (substitutes_) {
    const double factor = definition_->cost / definition_->slope;
    const Functions::Operand row = {node_of(tape_.rows[definition_->row].slot, program), -factor};
    program.objective = program.functions.add_sum(values_[tape_.objective] + factor * definition_->side, {&row, 1});
  } else {
    program.objective = node_of(tape_.objective, program);
  }
  program.wants_feasibility_only = options.nearest.empty() && program.functions.support(program.objective).empty();
  for (std::size_t index = 0; index < inputs_.size(); ++index) {
    Program::Variable& variable = program.variables[index];
    if (program.wants_feasibility_only) {
      variable.anchor = variable.start;
      variable.pull = 1 / std::max(1.0, variable.start * variable.start);
    } else if (!has_goal && !std::isnan(options.nearest[inputs_[index]])) {
      variable.anchor = options.nearest[inputs_[index]];
      variable.pull = 2;
    }
  }
}

}  // namespace subdef::nlp
