#include "mixed/real_rows.hpp"

#include <algorithm>
#include <cmath>

#include "mixed/whole_form.hpp"
#include "model/rational.hpp"
#include "relaxation/discrete_rows.hpp"

namespace subdef::mixed {
namespace {

using interval::Interval;
using model::ExprId;
using model::Op;
using presolve::LinearForm;
using relaxation::Form;

/// A function of more pieces gets its hull only for the choices further inside.
constexpr std::size_t kMostPieces = 32;

Interval around(const mpq_class& value) { return Interval(model::enclose(value)); }

/// The terms of `a - b`, without the constant.
LinearForm terms_of_difference(const LinearForm& a, const LinearForm& b) {
  std::map<ExprId, mpq_class> sum;
  for (const auto& [expr, coefficient] : a.entries) sum[expr] += coefficient;
  for (const auto& [expr, coefficient] : b.entries) sum[expr] -= coefficient;
  LinearForm difference;
  for (const auto& [expr, coefficient] : sum) {
    if (sgn(coefficient) != 0) difference.entries.push_back({expr, coefficient});
  }
  return difference;
}

/// The factor by which the terms of `form` are those of `unit`, which becomes them if it has none yet.
std::optional<mpq_class> multiple_of(const LinearForm& form, LinearForm& unit) {
  if (form.entries.empty()) return mpq_class(0);
  if (unit.entries.empty()) unit.entries = form.entries;
  if (form.entries.size() != unit.entries.size() || sgn(unit.entries[0].coefficient) == 0) return std::nullopt;
  const mpq_class factor = form.entries[0].coefficient / unit.entries[0].coefficient;
  for (std::size_t i = 0; i < form.entries.size(); ++i) {
    if (form.entries[i].expr != unit.entries[i].expr ||
        form.entries[i].coefficient != factor * unit.entries[i].coefficient)
      return std::nullopt;
  }
  return factor;
}

class RealRows {
 public:
  RealRows(const Theory& theory, relaxation::Formulation& formulation)
      : theory_(theory), dag_(theory.model().dag), formulation_(formulation) {}

  void add() {
    const std::optional<model::Objective>& goal = theory_.model().objective;
    const bool has_real_goal = goal && theory_.objective()->is_real;
    std::vector<ExprId> roots;
    for (const Atom& atom : theory_.comparisons()) {
      if (!formulation_.solver().is_false(atom.condition)) roots.push_back(atom.node);
    }
    if (has_real_goal) roots.push_back(goal->expr);
    const std::vector<ExprId> nodes = nodes_below(dag_, roots);
    for (const ExprId id : nodes) {
      const Op op = dag_[id].op;
      if (op == Op::abs || op == Op::min || op == Op::max) add_extremum(id);
    }
    for (const Atom& atom : theory_.comparisons()) add_atom(atom);
    if (const std::optional<Form> cost = has_real_goal ? form_of(goal->expr) : std::nullopt)
      formulation_.objective = goal->maximize ? cost->negated() : *cost;
    for (auto id = nodes.rbegin(); id != nodes.rend(); ++id) {
      if (const Theory::Choice* choice = theory_.choice(*id)) add_choice(*id, *choice);
    }
  }

 private:
  /// One of the ways through nested choices.
  struct Piece {
    ExprId item;
    std::size_t parent;  ///< among the pieces
    kernel::Lit pick;    ///< at the parent
    Interval domain;     ///< of the sum that the function depends on
    Form weight = {};    ///< 1 if it is taken, and otherwise 0
    bool is_split = false;
  };

  std::optional<Form> form_of(const LinearForm& linear) {
    Form form = Form::of_constant(around(linear.constant));
    for (const auto& [expr, coefficient] : linear.entries) {
      if (const auto extremum = extrema_.find(expr); extremum != extrema_.end()) {
        form.add(extremum->second, around(coefficient));
      } else if (theory_.has_operand(expr)) {
        form.add(formulation_.of(theory_.operand(expr)), around(coefficient));
      } else {
        return std::nullopt;
      }
    }
    return form;
  }
  std::optional<Form> form_of(ExprId id) { return form_of(presolve::linear_form(dag_, id)); }

  std::optional<std::vector<Form>> forms_of(std::span<const ExprId> ids) {
    std::vector<Form> forms;
    for (const ExprId id : ids) {
      std::optional<Form> form = form_of(id);
      if (!form) return std::nullopt;
      forms.push_back(std::move(*form));
    }
    return forms;
  }

  void add_atom(const Atom& atom) {
    const Op op = dag_[atom.node].op;
    if (op == Op::ne || formulation_.solver().is_false(atom.condition)) return;
    const std::optional<Form> form = form_of(whole_difference(dag_, atom.node));
    if (form) op == Op::eq ? formulation_.equate(*form, atom.condition) : formulation_.require(*form, atom.condition);
  }

  void add_extremum(ExprId id) {
    std::optional<std::vector<Form>> items = dag_[id].total ? forms_of(dag_.arguments(id)) : std::nullopt;
    if (!items) return;
    const Op op = dag_[id].op;
    if (op == Op::abs) items->push_back(items->front().negated());
    double lower = op == Op::abs ? 0 : -interval::kInfinity, upper = lower;
    for (Form& item : *items) {
      if (op == Op::min) item = item.negated();
      lower = std::max(lower, formulation_.range(item).lower());
      upper = std::max(upper, formulation_.range(item).upper());
    }
    const Form greatest = formulation_.add_own({lower, upper});
    for (const Form& item : *items) formulation_.require(Form(item).add(greatest, -1));
    add_rows_above_maximum(formulation_, greatest, *items);
    extrema_.emplace(id, op == Op::min ? greatest.negated() : greatest);
  }

  /// An item that may be undefined is tied to the choice only where the choice is used, so it gives no rows.
  void add_choice(ExprId id, const Theory::Choice& choice) {
    if (!std::all_of(choice.items.begin(), choice.items.end(), [&](ExprId item) { return dag_[item].total; })) return;
    const Operand value = theory_.operand(id);
    if (!formulation_.uses(value.view) && !formulation_.solver().is_fixed(value.view)) return;
    const Form result = formulation_.of(value);
    const bool is_lookup =
        std::all_of(choice.items.begin(), choice.items.end(), [&](ExprId item) { return dag_.is_exact(item); });
    formulation_.waive_bounds(result);
    if (!is_lookup && dag_[id].op == Op::select && add_hull(id, result)) return;
    if (const std::optional<std::vector<Form>> items = forms_of(choice.items))
      add_choice_rows(formulation_, result, choice.picks, *items);
  }

  /// Where the sum lies if the condition has this truth.
  Interval domain_under(ExprId condition, bool truth, LinearForm& sum) const {
    for (; dag_[condition].op == Op::logical_not; truth = !truth) condition = dag_.argument(condition, 0);
    const Op op = dag_[condition].op;
    if (!is_comparison(op) || dag_[condition].discrete || op == (truth ? Op::ne : Op::eq)) return Interval::entire();
    if (!dag_[dag_.argument(condition, 0)].total || !dag_[dag_.argument(condition, 1)].total) return Interval::entire();
    const LinearForm difference = presolve::linear_difference(dag_, condition);
    const std::optional<mpq_class> factor = multiple_of(difference, sum);
    if (!factor || sgn(*factor) == 0) return Interval::entire();
    const Interval edge = around(-difference.constant / *factor);
    if (op == Op::eq || op == Op::ne) return edge;
    return truth == (sgn(*factor) > 0) ? Interval::at_most(edge.upper()) : Interval::at_least(edge.lower());
  }

  std::vector<Piece> pieces_of(ExprId id, LinearForm& sum) const {
    std::vector<Piece> pieces{{id, 0, kernel::kTrue, Interval::entire()}};
    for (std::size_t i = 0; i < pieces.size() && pieces.size() < 2 * kMostPieces; ++i) {
      const ExprId item = pieces[i].item;
      const Theory::Choice* choice = dag_[item].op == Op::select && dag_[item].total ? theory_.choice(item) : nullptr;
      pieces[i].is_split = choice != nullptr;
      for (std::size_t way = 0; choice != nullptr && way < 2; ++way) {
        const Interval domain = intersect(pieces[i].domain, domain_under(dag_.argument(item, 0), way == 0, sum));
        pieces.push_back({choice->items[way], i, choice->picks[way], domain});
      }
    }
    return pieces;
  }

  void weigh(std::vector<Piece>& pieces) {
    pieces[0].weight = Form::of_constant(Interval(1.0));
    for (std::size_t i = 1; i < pieces.size(); i += 2) {
      const Form whole = pieces[pieces[i].parent].weight, pick = formulation_.of(pieces[i].pick);
      pieces[i].weight = pieces[i].parent == 0 ? pick : formulation_.add_own({0, 1});
      pieces[i + 1].weight = Form(whole).add(pieces[i].weight, -1);
      if (pieces[i].parent == 0) continue;
      formulation_.require(pieces[i + 1].weight.negated());
      for (const Piece& piece : std::span(pieces).subspan(i, 2))
        formulation_.require(Form(piece.weight).add(formulation_.of(piece.pick), -1));
    }
  }

  /// The sum is split into a part for each piece, which is 0 unless that piece is taken. Returns whether the rows
  /// say all that there is to say, which needs a bounded sum.
  bool add_hull(ExprId id, const Form& result) {
    LinearForm sum;
    std::vector<Piece> pieces = pieces_of(id, sum);
    if (pieces.size() == 1) return false;
    const LinearForm common{presolve::linear_form(dag_, pieces.back().item).entries, 0};
    std::vector<std::pair<Interval, Interval>> lines;  // slope and intercept
    for (const Piece& piece : pieces) {
      if (piece.is_split) continue;
      const LinearForm item = presolve::linear_form(dag_, piece.item);
      const std::optional<mpq_class> slope = multiple_of(terms_of_difference(item, common), sum);
      if (!slope) return false;
      lines.emplace_back(around(*slope), around(item.constant));
    }
    std::optional<Form> unsplit = form_of(sum), excess = form_of(common);
    if (!unsplit || !excess) return false;
    weigh(pieces);
    const Interval range = formulation_.range(*unsplit);
    auto line = lines.begin();
    for (const Piece& piece : pieces) {
      if (piece.is_split) continue;
      const Form part = part_within(intersect(piece.domain, range), piece.weight);
      unsplit->add(part, -1);
      excess->add(part, line->first).add(piece.weight, line->second);
      ++line;
    }
    formulation_.has_conditions = true;
    formulation_.equate(*unsplit);
    formulation_.equate(excess->add(result, -1));
    return range.is_bounded();
  }

  Form part_within(Interval domain, const Form& weight) {
    if (domain.is_empty()) formulation_.require(weight);
    if (domain.is_empty()) return {};
    if (domain.is_point()) return Form().add(weight, domain);
    Form part = formulation_.add_own(hull(domain, Interval()));
    if (domain.lower() != 0) formulation_.require(part.negated().add(weight, domain.lower()));
    if (domain.upper() != 0) formulation_.require(Form(part).add(weight, -domain.upper()));
    return part;
  }

  const Theory& theory_;
  const model::Dag& dag_;
  relaxation::Formulation& formulation_;
  std::unordered_map<ExprId, Form> extrema_;
};

}  // namespace

void add_real_rows(const Theory& theory, relaxation::Formulation& formulation) { RealRows(theory, formulation).add(); }

}  // namespace subdef::mixed
