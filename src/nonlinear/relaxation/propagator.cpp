#include "nonlinear/relaxation/propagator.hpp"

#include <utility>

#include "interval/reverse.hpp"

namespace subdef::nonlinear {
namespace {

/// A range must lose this share of its width. Less propagates further, and may creep.
constexpr double kNotableShare = 0.03;
/// In sweeps over the whole formulation.
constexpr std::uint64_t kMostSweeps = 40, kMostSweepsOfAssumption = 2;

/// The sum of the lower ends, with the infinite ones counted apart so that any one can be left out.
struct LowerSum {
  void add(Interval part) {
    std::isinf(part.lower()) ? void(++infinite) : void(finite = interval::add_down(finite, part.lower()));
  }
  double without(Interval part) const {
    if (std::isinf(part.lower())) return infinite > 1 ? -kInfinity : finite;
    return infinite > 0 ? -kInfinity : interval::sub_down(finite, part.lower());
  }

  double finite = 0;
  int infinite = 0;
};

/// square * x^2 + linear * x = square * (x + shift)^2 - depth
struct Parabola {
  Parabola(Interval of_square, Interval linear)
      : square(of_square), shift(0.5 * linear / square), depth(square * sqr(shift)) {}

  Interval image(Interval x) const { return square * sqr(x + shift) - depth; }
  Interval preimage(Interval result, Interval x) const {
    return sqr_reverse((result + depth) / square, x + shift) - shift;
  }

  Interval square, shift, depth;
};

}  // namespace

bool is_notably_narrower(Interval narrower, Interval wider) {
  constexpr double kFar = 1e15, kFine = 1e-10;
  const auto gains = [&](double now, double before) {
    if (std::isinf(before)) return std::fabs(now) < kFar;
    const double scale = wider.is_bounded() ? wider.width() : 1 + std::fabs(before);
    return std::fabs(now) < kFar && now - before > std::max(kNotableShare * scale, kFine * (1 + std::fabs(before)));
  };
  return gains(narrower.lower(), wider.lower()) || gains(-narrower.upper(), -wider.upper()) ||
         (wider.contains_strictly(Interval()) && !narrower.contains_strictly(Interval()));
}

Propagator::Propagator(const Formulation& formulation, double ceiling)
    : formulation_(formulation),
      objective_{formulation.costs, Interval::at_most(ceiling)},
      box_(formulation.box),
      watchers_(box_.size()),
      base_of_square_(box_.size(), -1),
      position_(box_.size(), -1) {
  int constraint = 0;
  for (; constraint <= static_cast<int>(formulation.rows.size()); ++constraint) {
    if (row(constraint).sides.is_entire()) continue;
    for (const lp::Entry<Interval>& entry : row(constraint).entries) watchers_[entry.index].push_back(constraint);
    size_ += row(constraint).entries.size();
  }
  for (const Term& term : formulation.terms) {
    for (const int column : {term.w, term.x, term.y}) watchers_[column].push_back(constraint);
    if (term.is_square() && term.curve.is_plain()) base_of_square_[term.w] = term.x;
    ++constraint;
  }
  size_ += 4 * formulation.terms.size() + 100;
  is_queued_.resize(constraint);
}

const Row& Propagator::row(int index) const {
  return index < static_cast<int>(formulation_.rows.size()) ? formulation_.rows[index] : objective_;
}

void Propagator::enqueue(int constraint) {
  if (!std::exchange(is_queued_[constraint], true)) queue_.push_back(constraint);
}

bool Propagator::narrow(int column, Interval range) {
  const Interval before = box_[column];
  if (range.contains(before)) return true;
  range = intersect(range, before);
  if (formulation_.is_integer[column]) range = integers_in(range);
  if (range.is_empty()) return false;
  if (!is_notably_narrower(range, before) && (range == before || !formulation_.is_integer[column])) return true;
  trail_.push_back({column, before});
  box_[column] = range;
  for (const int constraint : watchers_[column]) enqueue(constraint);
  return true;
}

bool Propagator::revise_term(const Term& term) {
  work_ += 4;
  Ranges ranges = ranges_of(term, box_);
  return term.narrow(ranges) && narrow(term.w, ranges.w) && narrow(term.x, ranges.x) && narrow(term.y, ranges.y);
}

bool Propagator::revise_row(const Row& revised) {
  struct Part {
    Interval range;
    int linear = -1;  ///< of a square: the entry of its base, whose own range is then 0
    bool is_taken = false;
  };
  const Entries& entries = revised.entries;
  work_ += entries.size();
  std::vector<Part> parts(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const auto& [column, value] = entries[i];
    parts[i].range = value * box_[column];
    position_[column] = static_cast<int>(i);
    const int base = base_of_square_[column], other = base < 0 ? -1 : position_[base];
    if (other < 0 || parts[other].linear >= 0 || value.contains_zero()) continue;
    const Interval joint = Parabola(value, entries[other].value).image(box_[base]);
    parts[i] = {intersect(joint, parts[i].range + parts[other].range), other};
    parts[other] = {Interval(), -1, true};
  }
  for (const lp::Entry<Interval>& entry : entries) position_[entry.index] = -1;
  LowerSum least, most;
  for (const Part& part : parts) {
    if (part.range.is_empty()) return false;
    least.add(part.range), most.add(-part.range);
  }
  if (!revised.sides.intersects({least.without({}), -most.without({})})) return false;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    const auto& [column, value] = entries[i];
    const Interval allowed = revised.sides - Interval(least.without(parts[i].range), -most.without(-parts[i].range));
    if (parts[i].is_taken || allowed.contains(parts[i].range)) continue;
    if (parts[i].linear < 0) {
      if (!narrow(column, mul_reverse(allowed, value, box_[column]))) return false;
      continue;
    }
    const auto& [base, linear] = entries[parts[i].linear];
    if (!narrow(base, Parabola(value, linear).preimage(allowed, box_[base]))) return false;
  }
  return true;
}

bool Propagator::run(std::uint64_t most_work) {
  const int first_term = static_cast<int>(formulation_.rows.size()) + 1;
  bool is_feasible = true;
  const std::uint64_t end = work_ + most_work;
  for (std::size_t next = 0; next < queue_.size(); ++next) {
    const int constraint = queue_[next];
    if (is_feasible && work_ < end) {
      is_feasible = constraint < first_term ? revise_row(row(constraint))
                                            : revise_term(formulation_.terms[constraint - first_term]);
    }
    is_queued_[constraint] = false;
  }
  queue_.clear();
  return is_feasible;
}

bool Propagator::propagate_all() {
  for (int column = 0; column < formulation_.columns(); ++column) {
    if (formulation_.is_integer[column]) box_[column] = integers_in(box_[column]);
    if (box_[column].is_empty()) return false;
  }
  for (int constraint = 0; constraint < static_cast<int>(is_queued_.size()); ++constraint) enqueue(constraint);
  return run(kMostSweeps * size_);
}

bool Propagator::assume(int column, Interval range) {
  trail_.clear();
  const bool is_feasible = narrow(column, range);
  return run(kMostSweepsOfAssumption * size_) && is_feasible;
}

void Propagator::undo() {
  for (; !trail_.empty(); trail_.pop_back()) box_[trail_.back().index] = trail_.back().value;
}

}  // namespace subdef::nonlinear
