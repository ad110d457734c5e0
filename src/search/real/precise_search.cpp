#include "search/real/precise_search.hpp"

#include <algorithm>

#include "numeric/algebra/sparse_lu.hpp"
#include "numeric/difference_tape.hpp"
#include "numeric/precise.hpp"

namespace subdef::search::real {
namespace {

using model::Op;

/// Operations in MPFR for a whole search, about 50 ms. Around a true multiple root they are all wasted.
constexpr std::int64_t kPreciseOperations = 100'000;
/// An optimisation needs them for every box near the optimum, and would otherwise end with its gap open.
constexpr std::int64_t kPreciseOperationsForOptima = 1'000'000;
/// For one box: enough to go from the blur of a multiple root down to neighbouring doubles.
constexpr int kMostPreciseBoxes = 1500;

std::vector<model::ExprId> comparisons_of(const model::Model& model) {
  std::vector<model::ExprId> comparisons;
  for (const model::Constraint& constraint : model.constraints) {
    if (is_comparison(model.dag[constraint.condition].op)) comparisons.push_back(constraint.condition);
  }
  return comparisons;
}

bool surely_fails(Op op, Interval difference, double eq_tolerance = 0) {
  if (op == Op::eq) return difference.mig() > eq_tolerance;
  return op == Op::le ? difference.lower() > 0 : op == Op::lt && difference.lower() >= 0;
}

bool surely_holds(Op op, Interval difference) {
  if (op == Op::ne) return !difference.contains_zero();
  return op == Op::le ? difference.upper() <= 0 : op == Op::lt && difference.upper() < 0;
}

}  // namespace

bool split_widest(Box box, std::vector<Box>& parts) {
  if (box.empty()) return false;
  Interval& widest = *std::ranges::max_element(box, {}, &Interval::width);
  const Interval range = widest;
  const double cut = range.lower() + 0.4817 * range.width();  // off the middle, where a root is likely to be
  if (!(range.lower() < cut && cut < range.upper()) || range.width() < 1e-40) return false;
  for (const Interval half : {Interval(cut, range.upper()), Interval(range.lower(), cut)}) {
    widest = half;
    parts.push_back(box);
  }
  return true;
}

PreciseSearch::PreciseSearch(const Problem& problem)
    : problem_(problem),
      comparisons_(comparisons_of(problem.model)),
      wanted_(comparisons_),
      tape_(numeric::difference_tape(problem.model, comparisons_, nullptr)),
      jacobian_(tape_),
      poles_(problem.model, problem.run.options.eq_tolerance),
      budget_(problem.model.objective ? kPreciseOperationsForOptima : kPreciseOperations) {
  if (problem.model.objective) {
    wanted_.push_back(problem.model.objective->expr);
    objective_slopes_.emplace(problem.tape);
  }
  nodes_ = nodes_below(problem.model.dag, wanted_);
  for (std::size_t i = 0; i < comparisons_.size(); ++i) {
    if (problem.model.dag[comparisons_[i]].op == Op::eq) equations_.push_back(i);
  }
}

bool PreciseSearch::load(const Box& box) {
  budget_ -= std::ssize(nodes_) + std::ssize(box) * std::ssize(box) / 16;
  if (!jacobian_.evaluate(box)) return false;
  centre_.clear();
  for (Slot input = 0; input < problem_.inputs(); ++input) centre_.push_back(box[input].mid());
  at_centre_ = numeric::precise_differences(problem_.model.dag, wanted_, nodes_, centre_);
  return true;
}

Interval PreciseSearch::mean_value(std::size_t row, const Box& box) const {
  Interval value = at_centre_[row];
  for (const numeric::Term& term : jacobian_.row(row))
    value += term.coefficient * (box[term.slot] - centre_[term.slot]);
  return value;
}

/// c - Y f(c) + (I - Y J)(box - c), for an approximate inverse Y of J, holds every root in the box.
std::optional<Box> PreciseSearch::krawczyk(const Box& box) const {
  const std::size_t size = box.size();
  if (equations_.size() != size) return std::nullopt;
  numeric::SparseLu lu;
  lu.reset(std::vector<double>(size, 1));
  for (const std::size_t row : equations_) {
    std::vector<numeric::SparseLu::Entry> entries;
    for (const numeric::Term& term : jacobian_.row(row)) entries.push_back({term.slot, term.coefficient.mid()});
    if (!lu.add_row(entries)) return std::nullopt;
  }
  lu.finish();
  Box image(size);
  for (std::size_t k = 0; k < size; ++k) {
    std::vector<double> inverse(size);
    inverse[k] = 1;
    lu.solve_transposed(inverse);
    Box deviation(size);
    deviation[lu.column(k)] = Interval(1);
    Interval step;
    for (std::size_t i = 0; i < size; ++i) {
      step -= inverse[i] * at_centre_[equations_[i]];
      for (const numeric::Term& term : jacobian_.row(equations_[i]))
        deviation[term.slot] -= inverse[i] * term.coefficient;
    }
    for (std::size_t j = 0; j < size; ++j) step += deviation[j] * (box[j] - centre_[j]);
    image[lu.column(k)] = step + centre_[lu.column(k)];
  }
  return image;
}

PreciseSearch::Verdict PreciseSearch::examine(Box& box) {
  const auto op_of = [&](std::size_t row) { return problem_.model.dag[comparisons_[row]].op; };
  if (!load(box)) return Verdict::open;
  bool others_hold = problem_.within_domains(box);
  for (std::size_t row = 0; row < comparisons_.size(); ++row) {
    const Interval difference = mean_value(row, box);
    if (difference.is_empty()) return Verdict::open;
    if (surely_fails(op_of(row), difference)) return Verdict::empty;
    others_hold = others_hold && (op_of(row) == Op::eq || surely_holds(op_of(row), difference));
  }
  std::optional<Box> image = krawczyk(box);
  if (!image) return Verdict::open;
  if (!overlap(*image, box, box.size())) return Verdict::empty;
  if (!others_hold || !std::ranges::equal(box, *image, &Interval::contains_strictly)) return Verdict::open;
  for (int round = 0; round < 8 && image; ++round) {
    for (std::size_t j = 0; j < box.size(); ++j) box[j] = intersect(box[j], (*image)[j]);
    image = load(box) ? krawczyk(box) : std::nullopt;
  }
  return Verdict::root;
}

Interval PreciseSearch::objective_mean_value(const Box& box) {
  if (!objective_slopes_->evaluate(box)) return Interval::entire();
  Interval value = problem_.model.objective->maximize ? -at_centre_.back() : at_centre_.back();
  for (const numeric::Term& term : objective_slopes_->row(problem_.tape.rows.size()))
    value += term.coefficient * (box[term.slot] - centre_[term.slot]);
  return value.is_empty() ? Interval::entire() : value;
}

Interval PreciseSearch::objective_over(const Box& box) {
  return budget_ >= 0 && load(box) ? objective_mean_value(box) : Interval::entire();
}

auto PreciseSearch::estimate(const Box& box) -> Estimate {
  if (budget_ < 0 || !std::ranges::all_of(box, &Interval::is_bounded)) return {};
  if (!load(box) || !objective_slopes_->evaluate(box)) return {poles_.least_objective(box)};
  Box centre;
  for (const double x : centre_) centre.emplace_back(x);
  bool is_solution = problem_.within_domains(centre);
  Box rounded = centre;
  tape_.evaluate(rounded);
  const auto blurs = [](Interval at_point, Interval over_box) {
    return at_point.width() > std::max(1e-9, over_box.width());
  };
  for (std::size_t row = 0; row < comparisons_.size(); ++row) {
    const Op op = problem_.model.dag[comparisons_[row]].op;
    const double tolerance = problem_.run.options.eq_tolerance;
    const Interval difference = mean_value(row, box);
    if (surely_fails(op, difference, tolerance))
      return {kInfinity, {}, blurs(rounded[tape_.rows[row].slot], difference)};
    is_solution =
        is_solution && (op == Op::eq ? at_centre_[row].mag() <= tolerance : surely_holds(op, at_centre_[row]));
  }
  problem_.tape.evaluate(rounded);
  const Interval objective = objective_mean_value(box);
  return {objective.lower(), is_solution ? std::optional(centre) : std::nullopt,
          blurs(rounded[problem_.tape.objective], objective)};
}

std::optional<std::vector<Box>> PreciseSearch::roots_in(const Box& whole) {
  if (!std::ranges::all_of(whole, &Interval::is_bounded) || whole.empty()) return std::nullopt;
  if (!jacobian_.evaluate(whole) && poles_.least_objective(whole) == kInfinity) return std::vector<Box>();
  if (problem_.run.options.eq_tolerance != 0) return std::nullopt;
  std::vector<Box> roots, open = {whole};
  for (int boxes = 0; !open.empty(); ++boxes) {
    if (boxes == kMostPreciseBoxes || budget_ < 0 || problem_.run.stop.requested()) return std::nullopt;
    Box box = std::move(open.back());
    open.pop_back();
    const Verdict verdict = examine(box);
    if (verdict == Verdict::root) roots.push_back(box);
    if (verdict != Verdict::open) continue;
    if (!split_widest(std::move(box), open)) return std::nullopt;
  }
  return roots;
}

}  // namespace subdef::search::real
