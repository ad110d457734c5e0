#include "numeric/nc/network.hpp"

#include <algorithm>
#include <unordered_map>

#include "interval/reverse.hpp"
#include "model/enclosure.hpp"
#include "model/evaluate.hpp"
#include "numeric/comparisons.hpp"

namespace subdef::numeric::nc {
namespace {

using model::ExprId;
using model::Op;
using Kind = Relation::Kind;

class Builder {
 public:
  Builder(const model::Model& model, Network& network) : dag_(model.dag), network_(network) {
    for (const model::Variable& variable : model.variables) {
      views_[variable.expr] = cell(variable.type == model::Type::real ? Interval(variable.bounds) : Interval::entire());
    }
  }

  void require(const std::vector<ExprId>& comparisons, double eq_tolerance) {
    translate_below(comparisons);
    for (const ExprId id : comparisons) {
      if (dag_[id].op == Op::ne) continue;
      const ExprId left = dag_.argument(id, 0), right = dag_.argument(id, 1);
      const bool loose = dag_[id].op == Op::eq && eq_tolerance > 0;
      const View x = view(left), y = loose ? add(view(right), cell({-eq_tolerance, eq_tolerance})) : view(right);
      relate({Kind::at_most, 2, {x, y}});
      if (dag_[id].op == Op::eq) relate({Kind::at_most, 2, {y, x}});
    }
  }

 private:
  /// Whether the node is undefined wherever an argument is. Only then may its arguments' domains narrow anything.
  bool is_strict(ExprId id) const { return !dag_[id].constant && dag_[id].op >= Op::add && dag_[id].op < Op::select; }

  void translate_below(const std::vector<ExprId>& comparisons) {
    std::vector<ExprId> order;
    std::vector<bool> seen(dag_.size());
    const auto visit_arguments = [&](ExprId id) {
      for (const ExprId argument : dag_.arguments(id)) {
        if (!seen[argument] && !dag_[argument].constant && dag_[argument].op != Op::variable) order.push_back(argument);
        seen[argument] = true;
      }
    };
    for (const ExprId id : comparisons) visit_arguments(id);
    for (std::size_t next = 0; next < order.size(); ++next) {
      if (is_strict(order[next])) visit_arguments(order[next]);
    }
    std::sort(order.begin(), order.end());
    for (const ExprId id : order) {
      const Interval unknown = dag_[id].type == model::Type::boolean ? Interval(0, 1) : Interval::entire();
      const View translated = is_strict(id) ? translate(id) : cell(unknown);
      views_[id] = translated;
    }
  }

  View translate(ExprId id) {
    const model::Node& node = dag_[id];
    const std::span<const ExprId> arguments = dag_.arguments(id);
    const ExprId first = arguments.front(), last = arguments.back();
    switch (node.op) {
      // clang-format off
      case Op::add: return fold(arguments, &Builder::add);
      case Op::max: return fold(arguments, &Builder::max);
      case Op::min: return fold(arguments, &Builder::min);
      case Op::neg: return view(first) ^ 1;
      case Op::mul: return multiply(first, last);
      case Op::divide: return divide(first, last);
      case Op::power: return power(view(first), node.payload);
      case Op::pow: return pow(first, last);
      case Op::abs: return abs(view(first));
      case Op::sqrt: return inverse_of_even(view(first), {Curve::Kind::power, {}, 2}, {Curve::Kind::root, {}, 2});
      case Op::cosh: return apply(Kind::even, view(first), Curve::of(Op::cosh), Curve::of(Op::acosh));
      case Op::acosh: return inverse_of_even(view(first), Curve::of(Op::cosh), Curve::of(Op::acosh));
      case Op::exp: return increasing(view(first), Op::exp, Op::ln);
      case Op::ln: return increasing(view(first), Op::ln, Op::exp);
      case Op::log2: return scale(increasing(view(first), Op::ln, Op::exp), interval::ln2(), true);
      case Op::log10: return scale(increasing(view(first), Op::ln, Op::exp), interval::ln10(), true);
      case Op::sinh: return increasing(view(first), Op::sinh, Op::asinh);
      case Op::asinh: return increasing(view(first), Op::asinh, Op::sinh);
      case Op::tanh: return increasing(view(first), Op::tanh, Op::atanh);
      case Op::atanh: return increasing(view(first), Op::atanh, Op::tanh);
      case Op::asin: return increasing(view(first), Op::asin, Op::sin);
      case Op::acos: return add(cell(interval::half_pi()), increasing(view(first), Op::asin, Op::sin) ^ 1);
      case Op::atan: return increasing(view(first), Op::atan, Op::tan);
      case Op::sin: case Op::cos: return apply(Kind::wave, view(first), Curve::of(node.op), Curve::of(Op::acos));
      case Op::tan: return tangent(view(first));
      case Op::cot: return tangent(add(cell(interval::half_pi()), view(first) ^ 1));
      default: return opaque(node.op, first, last, node.arity);
        // clang-format on
    }
  }

  View cell(Interval range) {
    network_.initial.push_back(range);
    network_.readers.emplace_back();
    return static_cast<View>(2 * (network_.initial.size() - 1));
  }

  Interval constant(ExprId id) const {
    return Interval(dag_.is_exact(id) ? dag_.enclosure(id) : model::enclose_constant(dag_, id).value_or(Range{}));
  }

  /// Each use of a constant has its own cell, so that constants link no relations.
  View view(ExprId id) { return dag_[id].constant ? cell(constant(id)) : views_.at(id); }

  void relate(const Relation& relation) {
    for (std::size_t i = 0; i < relation.arity; ++i) {
      network_.readers[relation.views[i] / 2].push_back(static_cast<std::uint32_t>(network_.relations.size()));
    }
    network_.relations.push_back(relation);
  }

  /// Gives the relation a new cell as its first view.
  View define(Relation relation) {
    const View result = relation.views[0] = cell(Interval::entire());
    set_range(network_.initial, result, relation.project(network_.initial, 0, Interval::entire()));
    relate(relation);
    return result;
  }

  /// In a balanced tree, so that a change passes through few relations.
  View fold(std::span<const ExprId> terms, View (Builder::*combine)(View, View)) {
    if (terms.size() == 1) return view(terms[0]);
    const std::size_t half = (terms.size() + 1) / 2;
    const View left = fold(terms.first(half), combine);
    return (this->*combine)(left, fold(terms.subspan(half), combine));
  }

  View add(View x, View y) { return define({Kind::sum, 3, {0, x, y}}) ^ 1; }
  View apply(Kind kind, View x, Curve f, Curve inverse) { return define({kind, 2, {0, x}, f, inverse}); }
  View increasing(View x, Op f, Op inverse) { return apply(Kind::increasing, x, Curve::of(f), Curve::of(inverse)); }
  View abs(View x) { return apply(Kind::even, x, Curve::of(Op::abs), {}); }
  View tangent(View x) { return apply(Kind::tangent, x, Curve::of(Op::tan), Curve::of(Op::atan)); }
  View min(View x, View y) { return max(x ^ 1, y ^ 1) ^ 1; }

  View max(View x, View y) {
    const View sum = add(x, y), result = scale(add(sum, abs(add(x, y ^ 1))), Interval(2), true);
    relate({Kind::at_most, 2, {x, result}});
    relate({Kind::at_most, 2, {y, result}});
    return result;
  }

  View inverse_of_even(View x, Curve f, Curve inverse) {
    const View result = cell(Interval::nonnegative());
    relate({Kind::even, 2, {x, result}, f, inverse});
    return result;
  }

  /// The factor excludes zero.
  View scale(View x, Interval factor, bool divide) {
    const Curve times{Curve::Kind::times, {}, 0, interval::abs(factor)}, over{Curve::Kind::over, {}, 0, times.constant};
    return apply(Kind::increasing, x ^ (factor.upper() < 0), divide ? over : times, divide ? times : over);
  }

  bool is_factor(ExprId id) const { return dag_[id].constant && !constant(id).contains_zero(); }

  View multiply(ExprId a, ExprId b) {
    if (is_factor(a)) return scale(view(b), constant(a), false);
    return define({Kind::product, 3, {0, view(a), view(b)}});
  }

  View quotient(View dividend, View divisor) {
    const View result = cell(range_of(network_.initial, dividend) / range_of(network_.initial, divisor));
    relate({Kind::product, 3, {dividend, result, divisor}});
    return result;
  }

  View divide(ExprId a, ExprId b) {
    if (is_factor(b)) return scale(view(a), constant(b), true);
    const View dividend = view(a);
    return quotient(dividend, view(b));
  }

  View power(View x, std::int64_t n) {
    if (n == 0) return cell(Interval(1));
    if (n == 1) return x;
    if (n == std::numeric_limits<std::int64_t>::min()) return cell(Interval::nonnegative());
    if (n < 0) {
      const View one = cell(Interval(1));
      return quotient(one, power(x, -n));
    }
    return apply(n % 2 == 0 ? Kind::even : Kind::increasing, x, {Curve::Kind::power, {}, n},
                 {Curve::Kind::root, {}, n});
  }

  View pow(ExprId base, ExprId exponent) {
    const View x = view(base);
    if (is_factor(exponent)) {
      const Interval size = interval::abs(constant(exponent));
      const View raised =
          apply(Kind::increasing, x, {Curve::Kind::pow, {}, 0, size}, {Curve::Kind::pow, {}, 0, 1 / size});
      return constant(exponent).lower() > 0 ? raised : power(raised, -1);
    }
    if (!(range_of(network_.initial, x).lower() > 0)) return opaque(Op::pow, base, exponent, 2);
    return increasing(define({Kind::product, 3, {0, view(exponent), increasing(x, Op::ln, Op::exp)}}), Op::exp, Op::ln);
  }

  View opaque(Op op, ExprId first, ExprId last, std::size_t arguments) {
    return define(
        {Kind::opaque, static_cast<std::uint8_t>(1 + arguments), {0, view(first), view(last)}, Curve::of(op)});
  }

  const model::Dag& dag_;
  Network& network_;
  std::unordered_map<ExprId, View> views_;
};

}  // namespace

Interval Relation::project(const Ranges& ranges, std::size_t position, Interval own) const {
  const auto range = [&](std::size_t i) { return range_of(ranges, views[i]); };
  switch (kind) {
    case Kind::at_most:
      return intersect(own, position == 0 ? Interval::at_most(range(1).upper()) : Interval::at_least(range(0).lower()));
    case Kind::sum:
      return intersect(own, -(range(position == 0 ? 1 : 0) + range(position == 2 ? 1 : 2)));
    case Kind::product:
      return position == 0 ? intersect(own, range(1) * range(2)) : mul_reverse(range(0), range(3 - position), own);
    case Kind::opaque: {
      const Interval arguments[] = {range(1), range(2)};
      if (position != 0 || arguments[0].is_empty() || arguments[1].is_empty()) return own;
      return intersect(own, model::apply_to_intervals(f.op, {arguments, arity - 1U}, 0).range);
    }
    default:
      return position == 0 ? intersect(own, f.image(range(1))) : f.preimage(range(0), own);
  }
}

Network::Network(const model::Model& model, double eq_tolerance) {
  Builder(model, *this).require(required_comparisons(model), eq_tolerance);
}

}  // namespace subdef::numeric::nc
