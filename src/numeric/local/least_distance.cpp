#include "numeric/local/least_distance.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "numeric/algebra/simd.hpp"

namespace subdef::numeric {
namespace {

constexpr double kNever = std::numeric_limits<double>::infinity();
/// A row is dependent if this little of its squared length lies outside the span of the active ones.
constexpr double kDependent = 1e-22;

}  // namespace

void LeastDistance::reset(std::size_t size) {
  size_ = size;
  stride_ = padded(size);
  entries_.clear();
  rows_.clear();
  triangle_.resize(size * size);
  image_.resize(size);
  dual_direction_.resize(size);
}

void LeastDistance::add_row(std::span<const SparseLu::Entry> row, double lower, double upper) {
  rows_.push_back({entries_.size(), entries_.size() + row.size(), lower, upper});
  entries_.insert(entries_.end(), row.begin(), row.end());
}

double LeastDistance::times(const Constraint& row, const double* x) const {
  double total = 0;
  for (std::size_t at = row.first; at < row.last; ++at) total += entries_[at].value * x[entries_[at].index];
  return total;
}

bool LeastDistance::solve() {
  basis_.assign(size_ * stride_, 0);
  for (std::size_t k = 0; k < size_; ++k) basis(k)[k] = 1;
  x_.assign(stride_, 0);

  active_.clear();
  bool consistent = true;
  for (std::size_t turn = 0; turn < 10 + 3 * rows_.size(); ++turn) {
    double reach = 0;
    for (const double x : x_) reach = std::max(reach, std::fabs(x));
    std::size_t worst = rows_.size();
    double worst_excess = 1e-14 * reach, sign = 1;
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      if (rows_[i].settled) continue;
      const double value = times(rows_[i], x_.data());
      const double excess = std::max(rows_[i].lower - value, value - rows_[i].upper);
      if (!(excess > worst_excess)) continue;
      worst = i;
      worst_excess = excess;
      sign = value < rows_[i].lower ? 1 : -1;
    }
    work_ += rows_.size() + entries_.size() / 2;
    if (worst == rows_.size()) break;
    rows_[worst].settled = true;
    consistent = (take_in(worst, sign) || worst_excess < 1e-11 * (1 + reach)) && consistent;
  }
  for (const Active& active : active_) rows_[active.row].multiplier = active.sign * active.multiplier;
  return consistent;
}

bool LeastDistance::take_in(std::size_t row, double sign) {
  const Constraint& constraint = rows_[row];
  for (double multiplier = 0;;) {
    const std::size_t count = active_.size();
    double inside = 0, outside = 0;
    direction_.assign(stride_, 0);
    for (std::size_t k = 0; k < size_; ++k) {
      const double part = image_[k] = sign * times(constraint, basis(k));
      (k < count ? inside : outside) += part * part;
      if (k >= count && part != 0) add_multiple(direction_.data(), part, basis(k), stride_);
    }
    work_ += size_ * (8 + (constraint.last - constraint.first) / 2 + stride_ / 8) + count * count / 4;

    std::copy_n(image_.begin(), count, dual_direction_.begin());
    std::size_t blocking = count;
    double dual_step = kNever;
    for (std::size_t k = count; k-- > 0;) {
      const double rate = dual_direction_[k] /= triangle(k, k);
      for (std::size_t i = 0; i < k; ++i) dual_direction_[i] -= rate * triangle(i, k);
      const Constraint& other = rows_[active_[k].row];
      if (rate > 1e-12 && other.lower != other.upper && active_[k].multiplier < dual_step * rate) {
        dual_step = std::max(0.0, active_[k].multiplier / rate);
        blocking = k;
      }
    }
    const double shortfall = sign * ((sign > 0 ? constraint.lower : constraint.upper) - times(constraint, x_.data()));
    const double full_step = outside > kDependent * inside ? std::max(shortfall, 0.0) / outside : kNever;
    const double step = std::min(full_step, dual_step);
    if (!(step < kNever)) return false;

    if (full_step < kNever) add_multiple(x_.data(), step, direction_.data(), stride_);
    for (std::size_t k = 0; k < count; ++k) active_[k].multiplier -= step * dual_direction_[k];
    multiplier += step;
    if (full_step <= dual_step) {
      append({row, sign, multiplier}, std::sqrt(outside));
      return true;
    }
    drop(blocking);
  }
}

/// A Householder reflection of the free basis vectors leaves the new row on the first of them alone.
void LeastDistance::append(Active active, double length) {
  const std::size_t count = active_.size();
  const double head = std::copysign(length, image_[count]);
  add_multiple(direction_.data(), head, basis(count), stride_);
  image_[count] += head;
  const double scale = -1 / (head * image_[count]);
  for (std::size_t k = count; k < size_; ++k) {
    if (image_[k] != 0) add_multiple(basis(k), scale * image_[k], direction_.data(), stride_);
  }
  std::copy_n(image_.begin(), count, &triangle(0, count));
  triangle(count, count) = -head;
  active_.push_back(active);
}

void LeastDistance::drop(std::size_t index) {
  rows_[active_[index].row].settled = false;
  active_.erase(active_.begin() + index);
  for (std::size_t k = index; k < active_.size(); ++k) std::copy_n(&triangle(0, k + 1), k + 2, &triangle(0, k));
  for (std::size_t k = index; k < active_.size(); ++k) {
    const double length = std::hypot(triangle(k, k), triangle(k + 1, k));
    if (length == 0) continue;
    const double cosine = triangle(k, k) / length, sine = triangle(k + 1, k) / length;
    const auto rotate = [&](double& x, double& y) {
      const double first = cosine * x + sine * y;
      y = cosine * y - sine * x;
      x = first;
    };
    for (std::size_t column = k; column < active_.size(); ++column) {
      rotate(triangle(k, column), triangle(k + 1, column));
    }
    for (std::size_t j = 0; j < size_; ++j) rotate(basis(k)[j], basis(k + 1)[j]);
    work_ += 10 + size_;
  }
}

}  // namespace subdef::numeric
