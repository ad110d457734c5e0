// From a valid inequality with uncertain coefficients to a cut in doubles.
#include <optional>

#include "lp/cuts/round.hpp"

namespace subdef::lp {
namespace {

using interval::Interval;

constexpr double kLeastEfficacy = 1e-5;
/// Entries below this share of the largest are given up for the sake of the factors.
constexpr double kLeastShare = 1e-6;
/// A cut over integers is multiplied out to whole numbers if they stay below this.
constexpr double kLargestWhole = 1e4;
/// A cut may have so many entries, and this share of the columns more. Longer ones slow every later solve.
constexpr double kLongCut = 100, kLongCutShare = 0.15;

/// The denominator of a fraction that is very near the value, by its continued fraction; infinity if it is large.
double denominator_of(double value) {
  double before = 0, denominator = 1;
  for (double rest = value - std::floor(value); distance_to_integer(value * denominator) > 1e-8 * denominator;) {
    const double whole = std::floor(1 / rest), next = whole * denominator + before;
    if (!(next < kLargestWhole)) return kInfinity;
    rest = 1 / rest - whole, before = denominator, denominator = next;
  }
  return denominator;
}

std::optional<double> factor_for_whole_cut(const CutRound& round, const IntervalSum& sum, double largest) {
  double factor = 1 / largest;
  for (const int column : sum.support()) {
    if (sum[column].mag() < kLeastShare * largest || round.lower[column] == round.upper[column]) continue;
    if (!round.is_integer[column]) return std::nullopt;
    factor *= denominator_of(sum[column].mag() * factor);
    if (!(factor * largest < kLargestWhole)) return std::nullopt;
  }
  return factor;
}

/// Picks a double for each coefficient times the factor, and pays for the difference on the side.
Cut with_doubles(const CutRound& round, const IntervalSum& sum, double side, double factor, double least,
                 bool is_whole) {
  Cut cut{{}, interval::mul_up(side, factor)};
  cut.entries.reserve(sum.support().size());
  for (const int column : sum.support()) {
    const Interval wanted = factor * sum[column], domain(round.lower[column], round.upper[column]);
    const bool has_lower = std::isfinite(domain.lower());
    double entry = is_whole ? std::round(wanted.upper()) : has_lower ? wanted.lower() : wanted.upper();
    if (domain.is_point()) {
      entry = 0;
    } else if (wanted.mag() < least && !is_whole) {
      entry = std::isfinite((wanted * domain).lower()) ? 0 : has_lower ? -least : least;
    }
    cut.side = interval::add_up(cut.side, ((Interval(entry) - wanted) * domain).upper());
    if (entry != 0) cut.entries.push_back({column, entry});
  }
  if (is_whole) cut.side = std::floor(cut.side);
  return cut;
}

/// No integer needs a larger coefficient than the most by which the cut can be violated.
void tighten_cut(const CutRound& round, Cut& cut) {
  using namespace interval;
  const auto far_end = [&](const Entry<double>& each) {
    return (each.value > 0 ? round.upper : round.lower)[each.index];
  };
  double excess = -cut.side;
  for (const Entry<double>& each : cut.entries) excess = add_up(excess, mul_up(each.value, far_end(each)));
  if (!(excess > kLeastShare && excess < kInfinity)) return;
  for (Entry<double>& each : cut.entries) {
    if (!round.is_integer[each.index] || std::fabs(each.value) <= excess) continue;
    const double entry = std::copysign(excess, each.value);
    cut.side = add_up(cut.side, (far_end(each) * (Interval(entry) - each.value)).upper());
    each.value = entry;
  }
}

}  // namespace

bool CutRound::offer(IntervalSum& sum, double side) {
  work += 12 * sum.support().size();
  double largest = 0;
  for (const int column : sum.support()) {
    if (lower[column] != upper[column]) largest = std::max(largest, sum[column].mag());
  }
  Cut cut{{}, kInfinity};
  if (largest > 1e-100 && largest < 1e100) {
    const std::optional<double> factor = factor_for_whole_cut(*this, sum, largest);
    if (factor) cut = with_doubles(*this, sum, side, *factor, 0, true);
    if (!std::isfinite(cut.side))
      cut = with_doubles(*this, sum, side, std::ldexp(1, -std::ilogb(largest)), kLeastShare, false);
  }
  sum.clear();
  if (!std::isfinite(cut.side) || static_cast<double>(cut.entries.size()) > kLongCut + kLongCutShare * columns)
    return false;
  tighten_cut(*this, cut);
  return offer(std::move(cut));
}

bool CutRound::offer(Cut cut) {
  double excess = -cut.side, norm = 0;
  for (const auto& [column, value] : cut.entries) excess += value * point[column], norm += value * value;
  const double efficacy = excess / std::sqrt(norm);
  if (!std::isfinite(efficacy) || efficacy < kLeastEfficacy) return false;
  found.push_back(std::move(cut));
  return true;
}

}  // namespace subdef::lp
