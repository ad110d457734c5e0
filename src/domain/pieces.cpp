#include "domain/pieces.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace subdef::domain {
namespace {

constexpr Wide kEnd = kInfinity<Wide>;

template <class T>
bool touches(Piece<T> left, Piece<T> right) {
  return right.lower <= left.upper + (kIsInteger<T> ? 1 : 0);
}

/// The first piece that reaches `value`.
template <class T>
auto first_reaching(std::span<const Piece<T>> pieces, T value) {
  return std::partition_point(pieces.begin(), pieces.end(), [&](const Piece<T>& p) { return p.upper < value; });
}

Wide integer_at_least(double bound) {
  if (bound <= -0x1p126) return -kEnd;
  return bound >= 0x1p126 ? kEnd - 1 : static_cast<Wide>(std::ceil(bound));
}

double double_at_most(Wide bound) {
  if (bound == -kEnd) return -kInfinity<double>;
  if (bound == static_cast<std::int32_t>(bound)) return static_cast<std::int32_t>(bound);
  const auto near = static_cast<double>(bound);
  return static_cast<Wide>(near) > bound ? std::nextafter(near, -kInfinity<double>) : near;
}

}  // namespace

template <class T>
Pieces<T>::Pieces(std::vector<Piece<T>> pieces) {
  std::erase_if(pieces, [](const Piece<T>& piece) { return piece.is_empty(); });
  if (pieces.empty()) return;
  const auto starts_before = [](const Piece<T>& a, const Piece<T>& b) { return a.lower < b.lower; };
  if (!std::is_sorted(pieces.begin(), pieces.end(), starts_before))
    std::sort(pieces.begin(), pieces.end(), starts_before);
  std::size_t last = 0;
  for (std::size_t next = 1; next < pieces.size(); ++next) {
    if (touches(pieces[last], pieces[next])) {
      pieces[last].upper = std::max(pieces[last].upper, pieces[next].upper);
    } else {
      pieces[++last] = pieces[next];
    }
  }
  hull_ = {pieces.front().lower, pieces[last].upper};
  if (last == 0) return;
  pieces.resize(last + 1);
  if (pieces.capacity() > 4 * pieces.size()) pieces.shrink_to_fit();
  several_ = std::move(pieces);
}

template <class T>
bool Pieces<T>::meets(Piece<T> piece) const {
  const auto own = pieces();
  const auto found = first_reaching(own, piece.lower);
  return found != own.end() && found->lower <= piece.upper && !piece.is_empty();
}

template <class T>
bool Pieces<T>::meets(const Pieces& other) const {
  if (other.several_.size() > several_.size()) return other.meets(*this);
  return std::any_of(other.pieces().begin(), other.pieces().end(), [&](Piece<T> piece) { return meets(piece); });
}

template <class T>
bool Pieces<T>::includes(const Pieces& other) const {
  if (other.is_empty()) return true;
  if (other.min() < min() || other.max() > max()) return false;
  if (!has_gaps()) return true;
  return std::all_of(other.pieces().begin(), other.pieces().end(), [&](Piece<T> piece) {
    const auto found = first_reaching(pieces(), piece.upper);
    return found->lower <= piece.lower;
  });
}

template <class T>
double Pieces<T>::measure() const {
  double total = 0;
  for (const Piece<T>& piece : pieces()) {
    if (piece.lower == -kInfinity<T> || piece.upper == kInfinity<T>) return kInfinity<double>;
    total += static_cast<double>(piece.upper - piece.lower) + (kIsInteger<T> ? 1 : 0);
  }
  return total;
}

template <class T>
Pieces<T> intersect(const Pieces<T>& a, const Pieces<T>& b) {
  if (!a.has_gaps() && !b.has_gaps()) return {std::max(a.min(), b.min()), std::min(a.max(), b.max())};
  std::vector<Piece<T>> common;
  auto left = first_reaching(a.pieces(), b.min());
  auto right = first_reaching(b.pieces(), a.min());
  while (left != a.pieces().end() && right != b.pieces().end()) {
    const Piece<T> overlap{std::max(left->lower, right->lower), std::min(left->upper, right->upper)};
    if (!overlap.is_empty()) common.push_back(overlap);
    ++(left->upper < right->upper ? left : right);
  }
  return Pieces<T>(std::move(common));
}

template <class T>
Pieces<T> unite(const Pieces<T>& a, const Pieces<T>& b) {
  if (a.includes(b)) return a;
  if (b.includes(a)) return b;
  std::vector<Piece<T>> both(a.pieces().size() + b.pieces().size());
  std::merge(a.pieces().begin(), a.pieces().end(), b.pieces().begin(), b.pieces().end(), both.begin(),
             [](const Piece<T>& x, const Piece<T>& y) { return x.lower < y.lower; });
  return Pieces<T>(std::move(both));
}

template <class T>
Pieces<T> negate(const Pieces<T>& set) {
  if (!set.has_gaps()) return {-set.max(), -set.min()};
  std::vector<Piece<T>> mirrored(set.pieces().rbegin(), set.pieces().rend());
  for (Piece<T>& piece : mirrored) piece = {-piece.upper, -piece.lower};
  return Pieces<T>(std::move(mirrored));
}

template <class T>
Pieces<T> coarsen(const Pieces<T>& set, std::size_t limit) {
  const auto pieces = set.pieces();
  if (pieces.size() <= limit) return set;
  if (limit <= 1) return Pieces<T>(set.hull());
  std::vector<std::size_t> gaps(pieces.size() - 1);  // each by the piece before it
  std::iota(gaps.begin(), gaps.end(), 0);
  const auto width = [&](std::size_t gap) { return pieces[gap + 1].lower - pieces[gap].upper; };
  std::nth_element(gaps.begin(), gaps.begin() + static_cast<std::ptrdiff_t>(limit - 1), gaps.end(),
                   [&](std::size_t a, std::size_t b) { return width(a) != width(b) ? width(a) > width(b) : a < b; });
  gaps.resize(limit - 1);
  std::sort(gaps.begin(), gaps.end());
  std::vector<Piece<T>> kept{set.hull()};
  for (const std::size_t gap : gaps) {
    kept.back().upper = pieces[gap].upper;
    kept.push_back({pieces[gap + 1].lower, set.max()});
  }
  return Pieces<T>(std::move(kept));
}

WideSet complement(const WideSet& set) {
  std::vector<Piece<Wide>> gaps;
  Wide from = -kEnd;
  for (const Piece<Wide>& piece : set.pieces()) {
    if (piece.lower > from) gaps.push_back({from, std::max(piece.lower - 1, 1 - kEnd)});
    if (piece.upper == kEnd) return WideSet(std::move(gaps));
    from = std::min(piece.upper + 1, kEnd - 1);
  }
  gaps.push_back({from, kEnd});
  return WideSet(std::move(gaps));
}

WideSet widen(const IntSet& set) {
  const auto piece_of = [](IntRange range) {
    return Piece<Wide>{range.lower <= kMinInt ? -kEnd : range.lower, range.upper == kMaxInt ? kEnd : range.upper};
  };
  if (set.ranges().size() == 1) return WideSet(piece_of(set.ranges().front()));
  std::vector<Piece<Wide>> pieces;
  for (const IntRange range : set.ranges()) pieces.push_back(piece_of(range));
  return WideSet(std::move(pieces));
}

IntSet clamp(const WideSet& set) {
  const auto nearest = [](Wide value) { return static_cast<std::int64_t>(std::clamp<Wide>(value, kMinInt, kMaxInt)); };
  std::vector<IntRange> ranges;
  for (const Piece<Wide>& piece : set.pieces()) ranges.push_back({nearest(piece.lower), nearest(piece.upper)});
  return IntSet::of_ranges(std::move(ranges));
}

WideSet integers_in(const RealSet& set) {
  const auto inward = [](Piece<double> p) {
    return Piece<Wide>{integer_at_least(p.lower), -integer_at_least(-p.upper)};
  };
  if (!set.has_gaps()) return WideSet(inward(set.hull()));
  std::vector<Piece<Wide>> pieces;
  for (const Piece<double>& piece : set.pieces()) pieces.push_back(inward(piece));
  return WideSet(std::move(pieces));
}

RealSet enclose(const WideSet& set) {
  const auto outward = [](Piece<Wide> p) { return Piece<double>{double_at_most(p.lower), -double_at_most(-p.upper)}; };
  if (!set.has_gaps()) return RealSet(outward(set.hull()));
  std::vector<Piece<double>> pieces;
  for (const Piece<Wide>& piece : set.pieces()) pieces.push_back(outward(piece));
  return RealSet(std::move(pieces));
}

template class Pieces<double>;
template class Pieces<Wide>;
template RealSet intersect(const RealSet&, const RealSet&);
template WideSet intersect(const WideSet&, const WideSet&);
template RealSet unite(const RealSet&, const RealSet&);
template WideSet unite(const WideSet&, const WideSet&);
template RealSet negate(const RealSet&);
template WideSet negate(const WideSet&);
template RealSet coarsen(const RealSet&, std::size_t);
template WideSet coarsen(const WideSet&, std::size_t);

}  // namespace subdef::domain
