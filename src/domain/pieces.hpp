#pragma once

#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <vector>

#include "domain/int_set.hpp"

namespace subdef::domain {

/// An integer wide enough for any product of two 64-bit ones.
using Wide = __int128;

/// As a bound it means "unbounded". A Wide stops short of it, so `[kInfinity - 1, kInfinity]` holds all that is
/// greater.
template <class T>
inline constexpr T kInfinity = std::numeric_limits<T>::infinity();
template <>
inline constexpr Wide kInfinity<Wide> = Wide{1} << 126;

template <class T>
inline constexpr bool kIsInteger = std::is_same_v<T, Wide>;

template <class T>
struct Piece {
  T lower;
  T upper;

  bool is_empty() const { return !(lower <= upper); }
  bool contains(T value) const { return lower <= value && value <= upper; }
  friend bool operator==(const Piece&, const Piece&) = default;
};

/// A multi-interval of doubles or Wides: sorted closed pieces with a gap between each two. One piece allocates nothing.
template <class T>
class Pieces {
 public:
  Pieces() = default;
  Pieces(T lower, T upper) {  ///< empty if lower > upper
    if (lower <= upper) hull_ = {lower, upper};
  }
  explicit Pieces(Piece<T> piece) : Pieces(piece.lower, piece.upper) {}
  explicit Pieces(std::vector<Piece<T>> pieces);  ///< in any order, overlapping or empty

  static Pieces all() { return {-kInfinity<T>, kInfinity<T>}; }

  std::span<const Piece<T>> pieces() const {
    return has_gaps() ? std::span<const Piece<T>>(several_) : std::span<const Piece<T>>(&hull_, is_empty() ? 0 : 1);
  }
  bool is_empty() const { return hull_.is_empty(); }
  bool is_point() const { return hull_.lower == hull_.upper; }
  bool has_gaps() const { return !several_.empty(); }
  Piece<T> hull() const { return hull_; }
  T min() const { return hull_.lower; }
  T max() const { return hull_.upper; }
  bool contains(T value) const { return meets(Piece<T>{value, value}); }
  bool meets(Piece<T> piece) const;
  bool meets(const Pieces& other) const;
  bool includes(const Pieces& other) const;
  /// Roughly how many integers it holds, or the total length of its reals.
  double measure() const;

  friend bool operator==(const Pieces&, const Pieces&) = default;

 private:
  Piece<T> hull_{1, 0};
  std::vector<Piece<T>> several_;  // empty unless there are two or more
};

using RealSet = Pieces<double>;
using WideSet = Pieces<Wide>;

template <class T>
Pieces<T> intersect(const Pieces<T>& a, const Pieces<T>& b);
template <class T>
Pieces<T> unite(const Pieces<T>& a, const Pieces<T>& b);
template <class T>
Pieces<T> negate(const Pieces<T>& set);
/// Fills the narrowest gaps until at most `limit` pieces are left.
template <class T>
Pieces<T> coarsen(const Pieces<T>& set, std::size_t limit);
WideSet complement(const WideSet& set);

/// The ends of the 64-bit integers stand for everything beyond them, in both directions.
WideSet widen(const IntSet& set);
IntSet clamp(const WideSet& set);

/// The integers in a set, and the tightest doubles around a set of integers. Any rounding mode will do.
WideSet integers_in(const RealSet& set);
RealSet enclose(const WideSet& set);

}  // namespace subdef::domain
