#include "nlp/proof/exact_algebra.hpp"

#include <algorithm>
#include <set>

#include "model/exact.hpp"
#include "model/rational.hpp"

namespace subdef::nlp {
namespace {

using lp::Fraction;
using model::ExprId;
using model::Op;

/// About a tenth of a second for one question, besides what reading the model takes. More settles denser systems.
constexpr std::uint64_t kMostAlgebraWork = 50'000'000, kWorkPerTerm = 60;
constexpr int kMostSubstitutions = 12;
/// A product of more terms is left as one unknown.
constexpr std::size_t kMostExpandedTerms = 400;

}  // namespace

void ExactAlgebra::add(Form& sum, const Form& form, const Fraction& factor) {
  if (factor.is_zero()) return;
  sum.constant += form.constant * factor;
  work_ += kWorkPerTerm + 8 * sum.constant.words();
  for (const auto& [atom, coefficient] : form.terms) {
    const auto entry = sum.terms.try_emplace(atom).first;
    entry->second += coefficient * factor;
    work_ += kWorkPerTerm + 8 * entry->second.words();
    if (entry->second.is_zero()) sum.terms.erase(entry);
  }
}

auto ExactAlgebra::monomial(Atom left, Atom right) -> Atom {
  std::vector<Atom> factors;
  for (const Atom atom : {left, right}) {
    const std::span<const Atom> own = atom < dag_.size() ? std::span(&atom, 1) : *factors_[atom - dag_.size()];
    factors.insert(factors.end(), own.begin(), own.end());
  }
  work_ += kWorkPerTerm + 8 * factors.size();
  std::ranges::sort(factors);
  const auto [entry, is_new] = monomials_.try_emplace(std::move(factors), dag_.size() + factors_.size());
  if (is_new) factors_.push_back(&entry->first);
  return entry->second;
}

auto ExactAlgebra::product(const Form& left, const Form& right) -> Form {
  Form result;
  add(result, left, right.constant);
  if (!left.constant.is_zero()) add(result, {{}, right.terms}, left.constant);
  for (const auto& [first, factor] : left.terms) {
    Form part;
    for (const auto& [second, coefficient] : right.terms) part.terms[monomial(first, second)] = coefficient;
    add(result, part, factor);
  }
  return result;
}

/// Of a node whose arguments are all constant, if its value is rational.
auto ExactAlgebra::constant_form(ExprId id) -> std::optional<Form> {
  if (!model::is_arithmetic(dag_[id].op)) return std::nullopt;
  std::vector<mpq_class> arguments;
  for (const ExprId argument : dag_.arguments(id)) {
    const Form& form = forms_[argument];
    if (!form.terms.empty()) return std::nullopt;
    arguments.emplace_back(form.constant.numerator(), form.constant.denominator()).canonicalize();
  }
  work_ += 10 * kWorkPerTerm;
  const std::optional<mpq_class> value = model::apply_to_rationals(dag_[id].op, arguments, dag_[id].payload);
  return value ? std::optional(Form{Fraction(*value)}) : std::nullopt;
}

auto ExactAlgebra::form_of(ExprId id, const Values& known) -> Form {
  const model::Node& node = dag_[id];
  if (dag_.is_exact(id)) return {Fraction(model::exact_value(dag_, id))};
  if (node.op == Op::variable && known[node.payload]) return {*known[node.payload]};
  if (const auto defined = definitions_.find(id); defined != definitions_.end()) return defined->second;
  Form result;
  if (node.op == Op::add || node.op == Op::neg) {
    for (const ExprId argument : dag_.arguments(id)) add(result, forms_[argument], node.op == Op::add ? 1 : -1);
    return result;
  }
  if (node.op == Op::mul || node.op == Op::divide || (node.op == Op::power && node.payload == 2)) {
    const Form &left = forms_[dag_.arguments(id).front()], &right = forms_[dag_.arguments(id).back()];
    if (node.op != Op::divide) {
      if (left.terms.size() * right.terms.size() <= kMostExpandedTerms) return product(left, right);
    } else if (left.terms.empty() && left.constant.is_zero()) {
      return result;
    } else if (right.terms.empty() && !right.constant.is_zero()) {
      add(result, left, right.constant.inverse());
      return result;
    }
  }
  if (std::optional<Form> constant = constant_form(id)) return std::move(*constant);
  result.terms[id] = 1;
  return result;
}

auto ExactAlgebra::difference(ExprId comparison) -> Form {
  Form form = forms_[dag_.argument(comparison, 0)];
  add(form, forms_[dag_.argument(comparison, 1)], -1);
  return form;
}

/// A pivot's form holds only the atoms of later pivots, so one pass in their order replaces them all.
void ExactAlgebra::reduce(Form& form) {
  std::set<std::size_t> pending;
  const auto enlist = [&](const Form& from) {
    for (const auto& term : from.terms) {
      if (const auto found = pivot_of_.find(term.first); found != pivot_of_.end()) pending.insert(found->second);
    }
  };
  for (enlist(form); !pending.empty() && !is_spent();) {
    const Pivot& pivot = pivots_[pending.extract(pending.begin()).value()];
    const auto term = form.terms.extract(pivot.atom);
    if (term.empty()) continue;
    add(form, pivot.form, term.mapped());
    enlist(pivot.form);
  }
}

void ExactAlgebra::eliminate(std::span<const ExprId> equations) {
  std::vector<Form> rows;
  std::map<Atom, int> later_uses;
  for (const ExprId equation : equations) {
    for (const auto& term : rows.emplace_back(difference(equation)).terms) ++later_uses[term.first];
  }
  std::ranges::stable_sort(rows, {}, [](const Form& row) { return row.terms.size(); });
  for (Form& row : rows) {
    for (const auto& term : row.terms) --later_uses[term.first];
    reduce(row);
    if (is_spent()) return;
    if (row.terms.empty()) continue;
    // A variable is a pivot only where nothing else is left, so its form is linear.
    const auto cost = [&](const auto& term) { return std::pair(is_variable(term.first), later_uses[term.first]); };
    const auto term = row.terms.extract(std::ranges::min_element(row.terms, {}, cost));
    pivot_of_[term.key()] = pivots_.size();
    add(pivots_.emplace_back(Pivot{term.key(), {}}).form, row, -term.mapped().inverse());
  }
}

/// Returns whether a variable got a definition.
bool ExactAlgebra::learn(Values& known) {
  bool learned = false;
  for (auto pivot = pivots_.rbegin(); pivot != pivots_.rend() && !is_spent(); ++pivot) {
    if (!is_variable(pivot->atom)) continue;
    reduce(pivot->form);
    definitions_[pivot->atom] = pivot->form;
    learned = true;
  }
  for (auto& [variable, form] : definitions_) {
    reduce(form);
    if (form.terms.empty()) known[dag_[variable].payload] = form.constant;
  }
  return learned;
}

auto ExactAlgebra::deduce(std::span<const ExprId> equations, std::span<const ExprId> questions,
                          std::span<const model::VarId> wanted, Values& known) -> Values {
  std::vector<ExprId> sides;
  for (const std::span<const ExprId> comparisons : {equations, questions}) {
    for (const ExprId each : comparisons) sides.insert(sides.end(), {dag_.argument(each, 0), dag_.argument(each, 1)});
  }
  const std::vector<ExprId> nodes = model::nodes_below(dag_, sides);
  limit_ = work_ + kMostAlgebraWork + 20 * kWorkPerTerm * nodes.size();
  forms_.resize(dag_.size());
  definitions_.clear();
  Values answers(questions.size());
  for (int round = 0; round < kMostSubstitutions; ++round) {
    pivots_.clear();
    pivot_of_.clear();
    monomials_.clear();
    factors_.clear();
    for (const ExprId id : nodes) {
      if (is_spent()) return answers;
      forms_[id] = form_of(id, known);
    }
    eliminate(equations);
    const bool learned = learn(known);
    bool is_done = std::ranges::all_of(wanted, [&](model::VarId id) { return known[id].has_value(); });
    for (std::size_t i = 0; i < questions.size(); ++i) {
      if (answers[i]) continue;
      Form form = difference(questions[i]);
      reduce(form);
      if (form.terms.empty()) answers[i] = std::move(form.constant);
      is_done = is_done && answers[i];
    }
    if (is_done || !learned) break;
  }
  return answers;
}

}  // namespace subdef::nlp
