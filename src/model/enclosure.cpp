#include "model/enclosure.hpp"

#include <numeric>

#include "interval/functions.hpp"

namespace subdef::model {
namespace {

using interval::Interval;

Enclosure between_poles(Interval range) { return {range, range.is_bounded()}; }

}  // namespace

Enclosure apply_to_intervals(Op op, std::span<const Interval> arguments, std::int64_t payload) {
  if (op == Op::add) return {std::accumulate(arguments.begin(), arguments.end(), Interval()), true};
  const Interval x = arguments.front();
  const Interval y = arguments.back();
  const Interval unit(-1, 1);
  switch (op) {
    case Op::neg:
      return {-x, true};
    case Op::mul:
      return {x * y, true};
    case Op::divide:
      return {x / y, !y.contains_zero()};
    case Op::quotient:
      return {quotient(x, y), !y.contains_zero()};
    case Op::remainder:
      return {interval::remainder(x, y), !y.contains_zero()};
    case Op::power:
      return {power(x, payload), payload >= 0 || !x.contains_zero()};
    case Op::pow:
      return {pow(x, y), x.lower() > 0 || (x.lower() == 0 && y.lower() > 0)};
    case Op::int_pow:
      return {int_pow(x, y), y.lower() >= 0 || !x.contains_zero()};
    case Op::abs:
      return {abs(x), true};
    case Op::sign:
      return {sign(x), true};
    case Op::floor:
      return {floor(x), true};
    case Op::ceil:
      return {ceil(x), true};
    case Op::min:
      return {std::accumulate(arguments.begin(), arguments.end(), x, interval::min), true};
    case Op::max:
      return {std::accumulate(arguments.begin(), arguments.end(), x, interval::max), true};
    case Op::sqrt:
      return {sqrt(x), x.lower() >= 0};
    case Op::exp:
      return {exp(x), true};
    case Op::ln:
      return {ln(x), x.lower() > 0};
    case Op::log2:
      return {log2(x), x.lower() > 0};
    case Op::log10:
      return {log10(x), x.lower() > 0};
    case Op::sin:
      return {sin(x), true};
    case Op::cos:
      return {cos(x), true};
    case Op::tan:
      return between_poles(tan(x));
    case Op::cot:
      return between_poles(cot(x));
    case Op::asin:
      return {asin(x), unit.contains(x)};
    case Op::acos:
      return {acos(x), unit.contains(x)};
    case Op::atan:
      return {atan(x), true};
    case Op::atan2:
      return {atan2(x, y), !x.contains_zero() || !y.contains_zero()};
    case Op::sinh:
      return {sinh(x), true};
    case Op::cosh:
      return {cosh(x), true};
    case Op::tanh:
      return {tanh(x), true};
    case Op::asinh:
      return {asinh(x), true};
    case Op::acosh:
      return {acosh(x), x.lower() >= 1};
    case Op::atanh:
      return {atanh(x), unit.contains_strictly(x)};
    default:
      return {Interval::entire(), false};
  }
}

}  // namespace subdef::model
