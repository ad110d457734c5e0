#include "lp/lattice/basis.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace subdef::lp {
namespace {

/// Nearer to 1 gives shorter vectors, after more swaps.
constexpr double kLovaszFactor = 0.99;
/// Rounding errors could keep the reduction from ending.
constexpr std::uint64_t kMostLatticeSteps = 200'000'000;

void subtract_multiple(Lattice::Vector& from, const Fraction& times, const Lattice::Vector& vector) {
  for (std::size_t i = 0; i < from.size(); ++i) from[i] -= times * vector[i];
}

/// The Gram-Schmidt vectors of a lattice's first vectors.
class Orthogonalisation {
 public:
  Orthogonalisation(const Lattice& lattice, const std::vector<double>& weights, model::Poller& meter)
      : lattice_(lattice),
        weights_(weights),
        meter_(meter),
        rests_(lattice.vectors.size() + 1),
        squares_(rests_.size()) {}

  /// Takes whole multiples of the first `count` vectors from `vector`, so that it comes near `centre`, and keeps what
  /// is orthogonal to them. Returns its share of the last of them.
  double reduce(Lattice::Vector& vector, std::size_t count, const std::vector<double>& centre = {}) {
    constexpr int kMostPasses = 50;
    double last = 0;
    bool has_changed = true;
    // A long vector loses only so many digits in each pass.
    for (int pass = 0; has_changed && pass < kMostPasses; ++pass) {
      std::vector<double>& rest = rests_[count] = weighted(vector, centre);
      has_changed = false;
      for (std::size_t i = count; i-- > 0;) {
        last = i + 1 == count ? share(rest, i) : last;
        const double times = std::fabs(share(rest, i)) > 0.51 ? std::round(share(rest, i)) : 0;
        if (times == 0 || !std::isfinite(times)) continue;
        subtract_multiple(vector, Fraction::of_double(times), lattice_.vectors[i]);
        rest = weighted(vector, centre);
        has_changed = true;
      }
      meter_.count(4 * (count + 1) * vector.size());
    }
    for (std::size_t i = 0; i < count; ++i) {
      const double part = share(rests_[count], i);
      for (std::size_t j = 0; j < vector.size(); ++j) rests_[count][j] -= part * rests_[i][j];
    }
    squares_[count] = std::inner_product(rests_[count].begin(), rests_[count].end(), rests_[count].begin(), 0.0);
    return last;
  }

  double square(std::size_t index) const { return squares_[index]; }

 private:
  std::vector<double> weighted(const Lattice::Vector& vector, const std::vector<double>& centre) const {
    std::vector<double> near(vector.size());
    for (std::size_t i = 0; i < near.size(); ++i)
      near[i] = weights_[i] * (vector[i].to_double() - (centre.empty() ? 0 : centre[i]));
    return near;
  }
  double share(const std::vector<double>& vector, std::size_t index) const {
    return std::inner_product(vector.begin(), vector.end(), rests_[index].begin(), 0.0) / squares_[index];
  }

  const Lattice& lattice_;
  const std::vector<double>& weights_;
  model::Poller& meter_;
  std::vector<std::vector<double>> rests_;
  std::vector<double> squares_;
};

}  // namespace

bool Lattice::intersect(std::size_t coordinate, const Fraction& value, model::Poller& meter) {
  const auto is_smaller = [&](const Vector& a, const Vector& b) {
    return !a[coordinate].is_zero() && (b[coordinate].is_zero() || abs(a[coordinate]) < abs(b[coordinate]));
  };
  for (bool has_changed = true; has_changed;) {
    const auto pivot = std::min_element(vectors.begin(), vectors.end(), is_smaller);
    if (pivot == vectors.end() || (*pivot)[coordinate].is_zero()) return origin[coordinate] == value;
    std::swap(*pivot, vectors.back());
    has_changed = false;
    for (std::size_t i = 0; i + 1 < vectors.size(); ++i) {
      if (vectors[i][coordinate].is_zero()) continue;
      subtract_multiple(vectors[i], (vectors[i][coordinate] / vectors.back()[coordinate] + Fraction(1) / 2).floor(),
                        vectors.back());
      meter.count(origin.size());
      has_changed = true;
    }
  }
  const Fraction times = (origin[coordinate] - value) / vectors.back()[coordinate];
  if (!times.is_integer()) return false;
  subtract_multiple(origin, times.floor(), vectors.back());
  vectors.pop_back();
  return true;
}

void Lattice::reduce(const std::vector<double>& weights, const std::vector<double>& centre, model::Poller& meter) {
  Orthogonalisation rests(*this, weights, meter);
  for (std::size_t next = 0; next < vectors.size();) {
    const double share = rests.reduce(vectors[next], next);
    if (next > 0 && rests.square(next) < (kLovaszFactor - share * share) * rests.square(next - 1) &&
        meter.steps() < kMostLatticeSteps) {
      std::swap(vectors[next], vectors[next - 1]);
      --next;
    } else {
      ++next;
    }
  }
  rests.reduce(origin, vectors.size(), centre);
}

}  // namespace subdef::lp
