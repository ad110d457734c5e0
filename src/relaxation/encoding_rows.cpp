// The literals `x >= v` cut the domain of x into stretches, and the difference of two neighbours is the weight of the
// stretch between them. Its literals `x = v` take part of that weight, and the rest lies on its other values. So x is
// between the weighted sums of the least and of the greatest values, which is the convex hull of these literals.
#include <algorithm>
#include <tuple>

#include "relaxation/discrete_rows.hpp"

namespace subdef::relaxation {
namespace {

struct EncodingLiteral {
  std::uint32_t variable;
  std::int64_t value;
  bool is_equality;
  int column;
};

class EncodingRows {
 public:
  EncodingRows(Formulation& formulation, std::span<const EncodingLiteral> literals)
      : formulation_(formulation), literals_(literals), x_{2 * literals[0].variable, 0} {
    std::vector<std::int64_t> named;
    for (const EncodingLiteral& literal : literals) {
      if (literal.is_equality) named.push_back(literal.value);
    }
    others_ = subtract(formulation.solver().domain(x_), domain::IntSet::of_values(named));
  }

  void add() {
    for (const EncodingLiteral& literal : literals_) {
      const Form own = Form::of_column(literal.column);
      rest_.add(own, -1);
      if (literal.is_equality) {
        add_weight(own, {literal.value, literal.value});
        continue;
      }
      end_stretch(literal.value - 1);
      start_ = literal.value;
      rest_ = own;
    }
    end_stretch(kernel::kMaxInt);
    if (!formulation_.has_column(x_)) return;
    const Form x = formulation_.of(x_);
    formulation_.require(std::move(least_.add(x, -1)));
    formulation_.require(most_.negated().add(x));
  }

 private:
  void add_weight(const Form& weight, domain::IntRange values) {
    const auto end = [](std::int64_t value) {
      return std::abs(value) == kernel::kMaxInt ? Interval::entire() : Interval::of_integer(value);
    };
    least_.add(weight, end(values.lower));
    most_.add(weight, end(values.upper));
  }

  void end_stretch(std::int64_t end) {
    const std::vector<domain::IntRange>& ranges = others_.ranges();
    while (next_ < ranges.size() && ranges[next_].upper < start_) ++next_;
    if (next_ == ranges.size() || ranges[next_].lower > end) return formulation_.equate(rest_);
    const std::int64_t lower = std::max(start_, ranges[next_].lower);
    while (next_ + 1 < ranges.size() && ranges[next_ + 1].lower <= end) ++next_;
    add_weight(rest_, {lower, std::min(end, ranges[next_].upper)});
    if (rest_.terms.size() > 1) formulation_.require(rest_.negated());
  }

  Formulation& formulation_;
  std::span<const EncodingLiteral> literals_;
  kernel::View x_;
  domain::IntSet others_;  ///< the values without a column
  std::size_t next_ = 0;   ///< of their ranges
  std::int64_t start_ = kernel::kMinInt;
  Form rest_ = Form::of_constant(Interval(1.0));  ///< the weight of the present stretch's other values
  Form least_, most_;
};

}  // namespace

void add_encoding_rows(Formulation& formulation) {
  std::vector<EncodingLiteral> literals;
  for (int column = 0; column < std::ssize(formulation.columns); ++column) {
    if (formulation.columns[column].kind != Column::literal) continue;
    const kernel::Meaning& meaning = formulation.solver().meaning(formulation.columns[column].lit.variable());
    if (meaning.kind != kernel::Meaning::plain)
      literals.push_back({meaning.side / 2U, meaning.value, meaning.kind == kernel::Meaning::equality, column});
  }
  std::sort(literals.begin(), literals.end(), [](const EncodingLiteral& a, const EncodingLiteral& b) {
    return std::tie(a.variable, a.value, a.is_equality) < std::tie(b.variable, b.value, b.is_equality);
  });
  for (auto first = literals.begin(), last = first; first != literals.end(); first = last) {
    while (last != literals.end() && last->variable == first->variable) ++last;
    EncodingRows(formulation, {first, last}).add();
  }
}

}  // namespace subdef::relaxation
