#pragma once

#include <gmpxx.h>

#include <optional>
#include <string_view>

#include "model/dag.hpp"

namespace subdef::model {

struct Rational {
  explicit Rational(mpq_class exact);

  mpq_class value;
  Range enclosure;
};

/// The tightest doubles around a value, whatever the rounding mode.
Range enclose(const mpq_class& value);

/// The value of an `integer` or `rational` node.
mpq_class exact_value(const Dag& dag, ExprId id);

/// Reads `12`, `-1.5e-3`, `.5`, `1.` or `0x1.8p+1` exactly. Gives nothing for other text or an exponent beyond 100,000.
std::optional<mpq_class> parse_rational(std::string_view text);

/// The fraction with the least denominator in a finite range.
mpq_class simplest_in(Range range);

}  // namespace subdef::model
