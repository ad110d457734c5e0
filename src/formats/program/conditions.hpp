// How the parts that all files of mathematical programs have are said in a model.
#pragma once

#include <optional>
#include <span>
#include <string_view>

#include "model/model.hpp"

namespace subdef::formats::program {

using model::ExprId;

/// An exact constant, or an infinity.
struct Number {
  ExprId value;
  int infinite = 0;  ///< its sign, if it is
};

/// Whole numbers become integers, which keeps a model of integers discrete.
ExprId constant_of(model::Dag& dag, const model::Rational& value);
/// Whether a decimal of so many characters has an exponent that no tool writes.
bool has_huge_exponent(const model::Rational& value, std::size_t characters);

/// A bound of an integer, rounded inward; nothing if it does not fit 64 bits.
std::optional<std::int64_t> whole_bound(const model::Dag& dag, Number bound, bool is_lower);

ExprId between(model::Dag& dag, const std::optional<Number>& lower, ExprId value, const std::optional<Number>& upper);

/// A new auxiliary Boolean.
ExprId new_switch(model::Model& model);

/// A special ordered set: at most `order` of the members are nonzero, and those are neighbours.
ExprId ordered_set(model::Model& model, std::span<const ExprId> members, int order);

}  // namespace subdef::formats::program
