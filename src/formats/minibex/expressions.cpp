// The grammar of expressions. Names, functions and loops are in symbols.cpp.
#include "formats/minibex/expressions.hpp"

#include <bit>
#include <charconv>
#include <cmath>

#include "model/rational.hpp"

namespace subdef::formats::minibex {

Expressions::Nested::Nested(Expressions& owner) : owner_(owner) {
  if (++owner.depth_ > kMaxDepth) {
    owner.tokens_.fail(owner.tokens_.peek(), "this is nested more than " + std::to_string(kMaxDepth) + " deep");
  }
}

Value Expressions::expression() {
  const Nested nested(*this);
  Value first = signed_operand(&Expressions::product, "");
  const Token& sign = tokens_.peek();
  if (!sign.is("+") && !sign.is("-")) return first;
  std::vector<Value> terms;
  terms.push_back(std::move(first));
  while (tokens_.peek().is("+") || tokens_.peek().is("-")) {
    const Token& next_sign = tokens_.next();
    Value term = signed_operand(&Expressions::product, "");
    terms.push_back(next_sign.is("-") ? algebra_.negate(std::move(term)) : std::move(term));
  }
  return at(sign, [&] { return algebra_.add(terms); });
}

Value Expressions::product() {
  Value left = power();
  while (tokens_.peek().is("*") || tokens_.peek().is("/")) {
    const Token& op = tokens_.next();
    const Value right = signed_operand(&Expressions::power, op.is("/") ? "*/" : "");
    left = at(op, [&] { return op.is("*") ? algebra_.multiply(left, right) : algebra_.divide(left, right); });
  }
  return left;
}

// In Ibex a sign takes in the whole product after it, so that 8/-2*2 is -2. Few authors mean that, and neither reading
// is safe to assume where one of the `absorbed` operators follows.
Value Expressions::signed_operand(Value (Expressions::*operand)(), std::string_view absorbed) {
  const Token& first = tokens_.peek();
  if (!first.is("+") && !first.is("-")) return (this->*operand)();
  bool negative = false;
  while (tokens_.peek().is("+") || tokens_.peek().is("-")) negative ^= tokens_.next().is("-");
  Value value = (this->*operand)();
  const Token& after = tokens_.peek();
  if (after.kind == Token::Kind::symbol && absorbed.find(after.text) != absorbed.npos) {
    tokens_.fail(first,
                 "add parentheses: Ibex applies this sign to everything up to the next + or -, unlike mathematics");
  }
  return negative ? algebra_.negate(std::move(value)) : value;
}

Value Expressions::power() {
  Value base = postfix();
  while (tokens_.peek().is("^")) {
    const Token& op = tokens_.next();
    const Value exponent = signed_operand(&Expressions::postfix, "*/^");
    base = at(op, [&] { return algebra_.raise(base, exponent); });
  }
  return base;
}

Value Expressions::postfix() {
  const auto at_index = [&] { return tokens_.peek().is("(") || tokens_.peek().is("["); };
  const Value* const symbol = tokens_.peek().kind == Token::Kind::name ? find(tokens_.peek().text) : nullptr;
  Value value;
  if (symbol != nullptr) {
    tokens_.next();
    value = at_index() ? indexed(*symbol) : *symbol;
  } else {
    value = primary();
  }
  while (at_index() || tokens_.peek().is("'")) {
    value = at_index() ? indexed(value) : at(tokens_.next(), [&] { return algebra_.transpose(value); });
  }
  tokens_.expansion().count(2 * value.cells.size());
  return value;
}

Value Expressions::primary() {
  const Token& token = tokens_.peek();
  if (token.kind == Token::Kind::number) return number(tokens_.next());
  if (token.is("(")) return parenthesised(tokens_.next());
  if (token.is("[")) return bracketed(tokens_.next());
  if (token.is("<")) return ball(tokens_.next());
  if (token.kind != Token::Kind::name) tokens_.fail_expecting("an expression");
  tokens_.next();
  if (token.text == "pi") return Value(algebra_.dag().pi());
  if (token.text == "oo") return Value(Cell::kPlusInfinity);
  return token.text == "sum" && !functions_.contains("sum") ? sum(token) : call(token);
}

Value Expressions::number(const Token& token) {
  const auto [entry, is_new] = numbers_.try_emplace(token.text);
  if (!is_new) return Value(entry->second);
  if (token.text[0] == '#') {
    std::uint64_t bits = 0;
    const auto [end, error] = std::from_chars(token.text.data() + 1, token.text.data() + token.text.size(), bits, 16);
    if (error != std::errc() || end != token.text.data() + token.text.size() ||
        !std::isfinite(std::bit_cast<double>(bits))) {
      tokens_.fail(token, "expected the bits of a finite double in hexadecimal, such as #3ff0000000000000");
    }
    return Value(entry->second = algebra_.dag().real(std::bit_cast<double>(bits)));
  }
  std::optional<mpq_class> value = model::parse_rational(token.text);
  if (!value) tokens_.fail(token, "this number's exponent is too large");
  return Value(entry->second = algebra_.dag().rational(model::Rational(std::move(*value))));
}

Value Expressions::parenthesised(const Token& open) {
  std::vector<Value> parts;
  parts.push_back(expression());
  const bool is_row = tokens_.peek().is(",");
  while (tokens_.accept(is_row ? "," : ";")) parts.push_back(expression());
  tokens_.expect(")");
  if (parts.size() == 1) return std::move(parts[0]);
  return at(open, [&] { return is_row ? algebra_.join_columns(parts) : algebra_.stack_rows(parts); });
}

Value Expressions::bracketed(const Token& open) {
  const Value lower = expression();
  tokens_.expect(",");
  const Value upper = expression();
  tokens_.expect("]");
  return at(open, [&] { return algebra_.interval(lower, upper); });
}

Value Expressions::ball(const Token& open) {
  const Value centre = expression();
  tokens_.expect(",");
  const Value radius = expression();
  tokens_.expect(">");
  const Value below[] = {centre, algebra_.negate(radius)}, above[] = {centre, radius};
  return at(open, [&] { return algebra_.interval(algebra_.add(below), algebra_.add(above)); });
}

Value Expressions::sum(const Token& name) {
  tokens_.expect("(");
  std::vector<Value> terms;
  if (repeat(",", [&](const Token&, std::int64_t) { terms.push_back(expression()); })) {
    tokens_.expect(")");
  } else {
    tokens_.skip_past("(", ")");
  }
  return at(name, [&] { return algebra_.add(terms); });
}

std::int64_t Expressions::integer() {
  const Token& start = tokens_.peek();
  const Value value = expression();
  const std::optional<std::int64_t> whole = at(start, [&] { return algebra_.integer(value); });
  if (!whole) tokens_.fail(start, "expected a constant integer");
  return *whole;
}

// `x(i)` counts from 1 and `x[i]` from 0.
Value Expressions::indexed(const Value& value) {
  const Token& open = tokens_.next();
  const std::int64_t base = open.is("(") ? 1 : 0;
  struct Subscript {
    const Token* start;
    std::optional<std::int64_t> first, last;
  };
  std::vector<Subscript> subscripts;
  do {
    Subscript subscript{&tokens_.peek(), {}, {}};
    if (!tokens_.accept(":")) {
      subscript.first = integer();
      subscript.last = tokens_.accept(":") ? integer() : *subscript.first;
    }
    subscripts.push_back(subscript);
  } while (tokens_.accept(","));
  tokens_.expect(open.is("(") ? ")" : "]");

  std::vector<Algebra::Span> spans;
  for (const Subscript& subscript : subscripts) {
    const auto extent = static_cast<std::int64_t>(
        at(open, [&] { return Algebra::extent(value.shape, spans.size(), subscripts.size()); }));
    const std::int64_t top = extent - 1 + base, first = subscript.first.value_or(base),
                       last = subscript.last.value_or(top);
    for (const std::int64_t index : {first, last}) {
      if (index >= base && index <= top) continue;
      tokens_.fail(*subscript.start, "the index " + std::to_string(index) + " is outside " + std::to_string(base) +
                                         ":" + std::to_string(top) +
                                         (base == 0 ? "; x[i] counts from 0, and x(i) from 1" : ""));
    }
    if (first > last) tokens_.fail(*subscript.start, "this range of indices is empty");
    spans.push_back({static_cast<std::size_t>(first - base), static_cast<std::size_t>(last - base + 1)});
  }
  return Algebra::select(value, spans);
}

Shape Expressions::dimensions() {
  std::vector<std::size_t> extents;
  std::int64_t size = 1;
  while (tokens_.peek().is("[")) {
    const Token& open = tokens_.next();
    const std::int64_t extent = integer();
    tokens_.expect("]");
    if (extents.size() == 3) tokens_.fail(open, "an array has at most three dimensions");
    if (extent < 1) tokens_.fail(open, "a dimension must be at least 1");
    if (extent > kMaxCells / size) tokens_.fail(open, "an array has at most " + std::to_string(kMaxCells) + " entries");
    size *= extent;
    extents.push_back(extent);
  }
  if (extents.size() == 3) return {extents[0], extents[1], extents[2]};
  extents.resize(2, 1);
  return {1, extents[0], extents[1]};
}

}  // namespace subdef::formats::minibex
