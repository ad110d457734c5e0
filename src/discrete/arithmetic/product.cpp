// Products and powers, by bounds. Negating views turns each case of known signs into the one where none is negative.
#include <algorithm>
#include <cmath>

#include "discrete/arithmetic/arithmetic.hpp"
#include "discrete/arithmetic/extended.hpp"

namespace subdef::discrete {
namespace {

using namespace kernel;

Fact floor_of(const Store& store, View x) { return at_least(x, store.lower(x)); }
Fact ceiling_of(const Store& store, View x) { return floor_of(store, -x); }

bool push_up(Store& store, View x, Wide value, std::initializer_list<Fact> reason) {
  return value <= store.lower(x) || raise(store, x, value, store.because(reason));
}

bool push_down(Store& store, View x, Wide value, std::initializer_list<Fact> reason) {
  return push_up(store, -x, -value, reason);
}

/// The greatest r with `r ^ exponent <= value`, for a value that is not negative.
std::int64_t floor_root(std::int64_t value, std::int64_t exponent) {
  if (exponent == 1) return value;
  auto root = static_cast<std::int64_t>(std::pow(static_cast<double>(value), 1 / static_cast<double>(exponent)));
  while (power_of(root, exponent) > value) --root;
  while (power_of(root + 1, exponent) <= value) ++root;
  return root;
}

/// The greatest e with `base ^ e <= value`, or -1; the base is at least 2.
std::int64_t floor_log(Wide value, Wide base) {
  std::int64_t exponent = -1;
  for (Wide reached = 1; reached <= value; reached = times(reached, base)) ++exponent;
  return exponent;
}

class Ternary : public Propagator {
 public:
  Ternary(Solver& solver, View z, View x, View y) : z_(z), x_(x), y_(y) {
    for (const View each : {z, x, y}) solver.watch_bounds(each, this);
  }

 protected:
  /// Keeps `target` within a range, for the reason of all the bounds of `a` and `b`.
  static bool confine(Store& store, View target, Wide lower, Wide upper, View a, View b) {
    if (lower <= store.lower(target) && upper >= store.upper(target)) return true;
    const Reason reason =
        store.because({floor_of(store, a), ceiling_of(store, a), floor_of(store, b), ceiling_of(store, b)});
    return raise(store, target, lower, reason) && raise(store, -target, -upper, reason);
  }

  View z_, x_, y_;
};

class Product final : public Ternary {
 public:
  using Ternary::Ternary;

  bool propagate(Store& store) override {
    store.charge(8);
    const auto has_sign = [&](View v) { return store.lower(v) >= 0 || store.upper(v) <= 0; };
    if (has_sign(x_) && has_sign(y_)) {
      const bool flip_x = store.lower(x_) < 0, flip_y = store.lower(y_) < 0;
      const View z = flip_x != flip_y ? -z_ : z_, x = flip_x ? -x_ : x_, y = flip_y ? -y_ : y_;
      return multiply(store, z, x, y) && divide(store, z, x, y) && divide(store, z, y, x);
    }
    const Wide corners[] = {times(least(store, x_), least(store, y_)), times(least(store, x_), most(store, y_)),
                            times(most(store, x_), least(store, y_)), times(most(store, x_), most(store, y_))};
    const auto [lowest, highest] = std::minmax_element(std::begin(corners), std::end(corners));
    return confine(store, z_, *lowest, *highest, x_, y_) && divide_any(store, x_, y_) && divide_any(store, y_, x_);
  }

 private:
  static bool multiply(Store& store, View z, View x, View y) {
    if (!push_up(store, z, times(store.lower(x), store.lower(y)), {floor_of(store, x), floor_of(store, y)}))
      return false;
    return push_down(store, z, times(most(store, x), most(store, y)),
                     {ceiling_of(store, x), ceiling_of(store, y), at_least(x, 0), at_least(y, 0)});
  }

  static bool divide(Store& store, View z, View x, View y) {
    if (store.lower(z) > 0 && store.upper(y) > 0) {
      const std::int64_t lower = has_upper(store, y) ? (store.lower(z) - 1) / store.upper(y) + 1 : 1;
      if (!push_up(store, x, lower, {floor_of(store, z), ceiling_of(store, y), at_least(y, 0)})) return false;
    }
    if (store.lower(y) == 0 || !has_upper(store, z)) return true;
    return push_down(store, x, store.upper(z) / store.lower(y), {ceiling_of(store, z), floor_of(store, y)});
  }

  bool divide_any(Store& store, View x, View y) const {
    const bool nonzero = store.lower(z_) > 0 || store.upper(z_) < 0;
    if (store.lower(y) <= 0 && store.upper(y) >= 0 && !nonzero) return true;
    if (store.lower(y) < 0 && store.upper(y) > 0) {
      const Wide reach = std::max(-least(store, z_), most(store, z_));
      return confine(store, x, -reach, reach, z_, z_);
    }
    const View z = store.lower(y) < 0 ? -z_ : z_;
    if (store.lower(y) < 0) y = -y;
    const Wide small = std::max<std::int64_t>(store.lower(y), 1), large = std::max(most(store, y), small);
    const auto lowest = [&](View product) {
      const Wide bound = least(store, product);
      return bound == -kHuge ? bound : ceil_div(bound, bound < 0 ? small : large);
    };
    return confine(store, x, lowest(z), -lowest(-z), z_, y);
  }
};

class MonotonePower final : public Propagator {
 public:
  MonotonePower(Solver& solver, View z, View x, std::int64_t exponent) : z_(z), x_(x), exponent_(exponent) {
    solver.watch_bounds(z, this);
    solver.watch_bounds(x, this);
  }

  bool propagate(Store& store) override {
    store.charge(16);
    return lift(store, z_, x_) && lift(store, -z_, -x_);
  }

 private:
  /// It takes the function as odd, which it is wherever x may lie.
  bool lift(Store& store, View z, View x) const {
    const Wide base = least(store, x), image = power_of(magnitude(base), exponent_);
    if (!push_up(store, z, base < 0 ? -image : image, {floor_of(store, x)})) return false;
    if (!has_lower(store, z)) return true;
    const std::int64_t value = store.lower(z);
    const std::int64_t root = value > 0 ? floor_root(value - 1, exponent_) + 1 : -floor_root(-value, exponent_);
    return push_up(store, x, root, {floor_of(store, z)});
  }

  View z_, x_;
  std::int64_t exponent_;
};

class Power final : public Ternary {
 public:
  using Ternary::Ternary;

  bool propagate(Store& store) override {
    store.charge(32);
    return bound_result(store) && bound_arguments(store);
  }

 private:
  bool bound_result(Store& store) const {
    const Wide x = least(store, x_), y = least(store, y_);
    if (store.is_fixed(x_) && store.is_fixed(y_)) {
      const Wide value = y >= 0 || magnitude(x) == 1 ? power_of(x, magnitude(y)) : 0;
      return confine(store, z_, value, value, x_, y_);
    }
    const Wide base = std::max({-x, most(store, x_), Wide{1}});
    const Wide reach = power_of(base, std::max<Wide>(most(store, y_), 0));
    return confine(store, z_, x >= 1 && y >= 0 ? power_of(x, y) : x >= 0 ? 0 : -reach, reach, x_, y_);
  }

  bool bound_arguments(Store& store) const {
    const Wide reach = std::max(-least(store, z_), most(store, z_));
    if (reach < kHuge) {
      const std::int64_t base = std::max(store.lower(x_), -store.upper(x_));
      if (base >= 2 && !confine(store, y_, -kHuge, floor_log(reach, base), z_, x_)) return false;
      if (store.lower(y_) >= 1) {
        const std::int64_t root = floor_root(static_cast<std::int64_t>(reach), store.lower(y_));
        if (!confine(store, x_, -root, root, z_, y_)) return false;
      }
    }
    const std::int64_t needed = std::max(store.lower(z_), -store.upper(z_));
    if (needed < 2) return true;
    const Wide base = std::max({-least(store, x_), most(store, x_), Wide{2}});
    if (!confine(store, y_, floor_log(needed - 1, base) + 1, kHuge, z_, x_)) return false;
    if (store.lower(x_) < 0 || !has_upper(store, y_)) return true;
    return push_up(store, x_, floor_root(needed - 1, store.upper(y_)) + 1,
                   {at_least(x_, 0), ceiling_of(store, y_), floor_of(store, z_), ceiling_of(store, z_)});
  }
};

}  // namespace

void post_product(Solver& solver, View z, View x, View y) {
  solver.outline().add({Outline::Function::product, z, {x, y}, {}});
  solver.add<Product>(z, x, y);
}

void post_monotone_power(Solver& solver, View z, View x, std::int64_t exponent) {
  if (exponent == 2) solver.outline().add({Outline::Function::product, z, {x, x}, {}});
  solver.add<MonotonePower>(z, x, exponent);
}

void post_power(Solver& solver, View z, View x, View y) { solver.add<Power>(z, x, y); }

}  // namespace subdef::discrete
