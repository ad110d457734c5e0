#include "language/program/builtins.hpp"

namespace subdef::language {
namespace {

using model::Op;
using Family = Builtin::Family;

constexpr Builtin unary(std::string_view name, Op op) { return {name, Family::mathematical, op, "n", "x"}; }
constexpr Builtin aggregate(std::string_view name, Op op) { return {name, Family::aggregate, op, "", "xs"}; }

constexpr Builtin kBuiltins[] = {
    aggregate("sum", Op::add),
    aggregate("product", Op::mul),
    aggregate("min", Op::min),
    aggregate("max", Op::max),
    aggregate("all", Op::all),
    aggregate("any", Op::any),
    {"count", Family::count, Op::add, "", "conditions"},
    unary("abs", Op::abs),
    unary("sign", Op::sign),
    unary("floor", Op::floor),
    unary("ceil", Op::ceil),
    unary("sqrt", Op::sqrt),
    unary("exp", Op::exp),
    unary("ln", Op::ln),
    unary("log2", Op::log2),
    unary("log10", Op::log10),
    unary("sin", Op::sin),
    unary("cos", Op::cos),
    unary("tan", Op::tan),
    unary("cot", Op::cot),
    unary("asin", Op::asin),
    unary("acos", Op::acos),
    unary("atan", Op::atan),
    unary("sinh", Op::sinh),
    unary("cosh", Op::cosh),
    unary("tanh", Op::tanh),
    unary("asinh", Op::asinh),
    unary("acosh", Op::acosh),
    unary("atanh", Op::atanh),
    {"pow", Family::mathematical, Op::pow, "nn", "x, y"},
    {"atan2", Family::mathematical, Op::atan2, "nn", "y, x"},
    {"card", Family::card, Op::add, "s", "set"},
    {"length", Family::length, Op::list, "a", "array"},
    {"indices", Family::indices, Op::list, "a", "array"},
    {"at_most", Family::at_most, Op::le, "iav", "n, xs, value"},
    {"all_different", Family::global, Op::all_different, "", "xs"},
    {"cumulative", Family::global, Op::cumulative, "aaai", "starts, durations, demands, capacity"},
    {"disjunctive", Family::global, Op::disjunctive, "aa", "starts, durations"},
    {"cardinality", Family::global, Op::cardinality, "avaa", "xs, values, lows, highs"},
    {"circuit", Family::global, Op::circuit, "a", "next"},
    {"subcircuit", Family::global, Op::subcircuit, "a", "next"},
    {"inverse", Family::global, Op::inverse, "aa", "f, g"},
    {"regular", Family::global, Op::regular, "aais", "xs, transitions, start, accepting"},
    {"lex_less", Family::global, Op::lex_less, "aa", "xs, ys"},
    {"no_overlap_2d", Family::global, Op::no_overlap, "aaaa", "xs, ys, widths, heights"},
};

}  // namespace

std::span<const Builtin> builtins() { return kBuiltins; }

const Builtin* find_builtin(std::string_view name) {
  for (const Builtin& builtin : kBuiltins) {
    if (builtin.name == name) return &builtin;
  }
  return nullptr;
}

}  // namespace subdef::language
