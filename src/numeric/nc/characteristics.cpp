// Each rule picks its case by the numbers at the pinned point, and records what makes that case right.
#include "numeric/nc/characteristics.hpp"

#include "interval/functions.hpp"

namespace subdef::numeric::nc {
namespace {

using Kind = Relation::Kind;
using model::Op;
using Bound = std::optional<Term>;

/// Periods are not counted beyond this.
constexpr double kFarthest = 1e14;

class Rules {
 public:
  Rules(Trial& trial, const Relation& relation) : trial_(trial), history_(trial.history()), relation_(relation) {}

  Bound derive(std::size_t position, View flip) {
    const Bound term = choose(position, flip);
    if (!term || !plausible_ || !(history_.value(*term).upper() < kInfinity)) return std::nullopt;
    return history_.bound(*term, conditions_, relation_.views[position] ^ flip);
  }

 private:
  Bound choose(std::size_t position, View flip) {
    const auto [x, y, z] = relation_.views;
    switch (relation_.kind) {
      case Kind::at_most:
        return position == flip ? Bound(upper(relation_.views[1 - position] ^ flip)) : std::nullopt;
      case Kind::sum: {
        const Term first = upper((position == 0 ? y : x) ^ flip ^ 1);
        return history_.add(first, upper((position == 2 ? y : z) ^ flip ^ 1));
      }
      case Kind::product:
        if (position == 0) return product(y ^ flip, z);
        return factor(relation_.views[position] ^ flip, relation_.views[3 - position], x ^ flip);
      case Kind::increasing:
        return position == 0 ? increasing(relation_.f, y, flip) : increasing(relation_.inverse, x, flip);
      case Kind::even:
        return position == 0 ? even_value(y, flip) : even_argument(x, y ^ flip);
      case Kind::wave:
        return position == 0 ? wave_value(y, flip) : wave_argument(x, y, flip);
      case Kind::tangent:
        return position == 0 ? tangent_value(y ^ flip) : tangent_argument(x ^ flip, y ^ flip);
      case Kind::opaque:
        break;
    }
    return std::nullopt;
  }

  Term upper(View view) { return trial_.upper(view); }
  Term lower(View view) { return trial_.lower(view); }
  double high(View view) const { return trial_.range(view).upper(); }
  double low(View view) const { return trial_.range(view).lower(); }
  bool has_sign(View view) const { return low(view) >= 0 || high(view) <= 0; }

  void require(Term term, bool strict) {
    const Interval value = history_.value(term);
    plausible_ = plausible_ && value.is_bounded() && (strict ? value.upper() > 0 : value.upper() >= 0);
    conditions_ = history_.condition(term, strict, conditions_);
  }
  void require_nonnegative(Term term) { require(term, false); }
  void require_positive(Term term) { require(term, true); }
  void require_below(Term a, Term b) { require_positive(history_.subtract(b, a)); }
  void require_at_most(Term a, Term b) { require_nonnegative(history_.subtract(b, a)); }
  /// That the view itself is not negative, which may be known whatever is pinned.
  void require_sign(View view) {
    if (!(trial_.known_range(view).lower() >= 0)) require_nonnegative(lower(view));
  }

  Term quarter_turns(double count) { return history_.constant(count * interval::half_pi()); }

  /// x y
  Term product(View x, View y) {
    if (!has_sign(y)) std::swap(x, y);
    const bool negate = has_sign(y) ? low(y) < 0 : !(high(x) * high(y) >= low(x) * low(y));
    x ^= negate;
    y ^= negate;
    const Term top = upper(x);
    if (!has_sign(y)) {  // two negative factors must give no more than two positive ones
      const Term result = history_.multiply(top, upper(y)), bottom = lower(x);
      require_nonnegative(top);
      require_nonnegative(upper(y));
      require_at_most(history_.multiply(bottom, lower(y)), result);
      return result;
    }
    require_sign(y);
    if (high(x) < 0) {
      require_nonnegative(top ^ 1);
      return history_.multiply(top, lower(y));
    }
    if (!(trial_.known_range(x).lower() >= 0)) require_nonnegative(top);
    return history_.multiply(top, upper(y));
  }

  /// x, where x y = z
  Bound factor(View x, View y, View z) {
    const bool negate = has_sign(y) ? low(y) < 0 : high(z) < 0;
    y ^= negate;
    z ^= negate;
    if (!has_sign(y)) return low(z) > 0 ? Bound(negative_factor(x, y, z)) : std::nullopt;
    const Term top = upper(z), divisor = high(z) >= 0 ? lower(y) : upper(y);
    require_positive(divisor);
    if (high(z) >= 0) {
      require_nonnegative(top);
    } else {
      require_sign(y);
      require_positive(top ^ 1);
    }
    return history_.divide(top, divisor);
  }

  /// The same where z > 0 and positive factors are too small to reach it, so that both are negative.
  Term negative_factor(View x, View y, View z) {
    const Term least = lower(z);
    require_positive(least);
    require_positive(lower(y) ^ 1);
    if (high(x) <= 0) {
      require_sign(x ^ 1);
    } else {
      require_nonnegative(upper(y));
      const Term top = upper(x);
      require_below(history_.multiply(top, upper(y)), least);
    }
    return history_.divide(least, lower(y));
  }

  Term increasing(const Curve& f, View argument, View flip) {
    const Term end = upper(argument ^ flip) ^ flip;
    if (f.kind == Curve::Kind::unary && (f.op == Op::sin || f.op == Op::tan)) {  // as the inverse of asin or atan
      require_below(quarter_turns(-1), end);
      require_below(end, quarter_turns(1));
    }
    return history_.apply(f, end) ^ flip;
  }

  Bound even_value(View y, View flip) {
    y ^= high(y) < -low(y);
    if (flip != 0) {
      if (low(y) < 0) return std::nullopt;
      require_nonnegative(lower(y));
      return history_.apply(relation_.f, lower(y)) ^ 1;
    }
    const Term top = upper(y);
    if (low(y) >= 0) {
      require_sign(y);
    } else {
      require_at_most(upper(y ^ 1), top);
    }
    return history_.apply(relation_.f, top);
  }

  Term even_argument(View x, View y) {
    if (!(high(y) < relation_.inverse.image(Interval(low(x))).lower()))
      return history_.apply(relation_.inverse, upper(x));
    const Term least_size = history_.apply(relation_.inverse, lower(x));
    require_below(upper(y), least_size);
    return least_size ^ 1;
  }

  /// The wave, negated if `flip`, has a crest after this many quarter turns, and after every four more.
  double first_crest(View flip) const { return (relation_.f.op == Op::sin ? 1 : 0) + 2.0 * flip; }
  static double in_quarter_turns(double angle) { return angle / interval::half_pi().upper(); }

  /// Between two crests, the greatest value is at an end.
  Bound wave_value(View y, View flip) {
    if (!(trial_.range(y).mag() < kFarthest)) return std::nullopt;
    const double crest = first_crest(flip) + 4 * std::floor((in_quarter_turns(low(y)) - first_crest(flip)) / 4);
    const bool falls = in_quarter_turns(high(y)) <= crest + 2, rises = !falls && in_quarter_turns(low(y)) >= crest + 2;
    const Term from = lower(y), to = upper(y);
    require_at_most(quarter_turns(rises ? crest + 2 : crest), from);
    require_at_most(to, quarter_turns(falls ? crest + 2 : crest + 4));
    if (falls || rises) return history_.apply(relation_.f, falls ? from : to) ^ flip;
    Term best = history_.apply(relation_.f, from) ^ flip, other = history_.apply(relation_.f, to) ^ flip;
    if (history_.value(best).upper() < history_.value(other).upper()) std::swap(best, other);
    require_at_most(other, best);
    return best;
  }

  /// Within acos(top) of a crest the wave is above `top`. An argument that ends in there ends before it.
  Bound wave_argument(View x, View y, View flip) {
    y ^= flip;
    if (!(std::fabs(high(y)) < kFarthest)) return std::nullopt;
    for (const View side : {0, 1}) {
      const double first = flip ? -first_crest(side) : first_crest(side);
      const double crest = first + 4 * std::floor((in_quarter_turns(high(y)) - first) / 4 + 0.5);
      const Interval distance = abs(high(y) - crest * interval::half_pi());
      if (!(distance.upper() < acos(Interval(high(x ^ side))).lower())) continue;
      const Term centre = quarter_turns(crest), reach = history_.apply(relation_.inverse, upper(x ^ side));
      const Term far_side = history_.add(centre, reach);
      require_below(upper(y), far_side);
      return history_.subtract(centre, reach);
    }
    return std::nullopt;
  }

  /// The middle of the tangent's branch, in quarter turns.
  static double branch_of(double angle) { return 2 * std::floor(in_quarter_turns(angle) / 2 + 0.5); }

  Bound tangent_value(View y) {
    if (!(trial_.range(y).mag() < kFarthest)) return std::nullopt;
    const double branch = branch_of(high(y));
    const Term from = lower(y), to = upper(y);
    require_below(quarter_turns(branch - 1), from);
    require_below(to, quarter_turns(branch + 1));
    return history_.apply(relation_.f, to);
  }

  Bound tangent_argument(View x, View y) {
    if (!(std::fabs(high(y)) < kFarthest)) return std::nullopt;
    double branch = branch_of(high(y));
    const Term to = upper(y), least = history_.apply(relation_.inverse, lower(x));
    const Term start = history_.add(quarter_turns(branch), least);
    if (high(y) < history_.value(start).lower()) {  // it ends before the solutions of its branch start
      require_below(to, start);
      branch -= 2;
    } else {
      require_below(to, quarter_turns(branch + 1));
    }
    const Term most = history_.apply(relation_.inverse, upper(x));
    return history_.add(quarter_turns(branch), most);
  }

  Trial& trial_;
  History& history_;
  const Relation& relation_;
  Term conditions_ = History::kNone;
  bool plausible_ = true;  ///< no condition is surely false at the pinned point
};

}  // namespace

std::optional<Term> characteristic(Trial& trial, const Relation& relation, std::size_t position, View flip) {
  return Rules(trial, relation).derive(position, flip);
}

}  // namespace subdef::numeric::nc
