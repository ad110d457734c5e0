#include "formats/nl/segments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <stdexcept>

#include "formats/nl/expressions.hpp"

namespace subdef::formats::nl {
namespace {

class SegmentReader {
 public:
  SegmentReader(Input& input, const Header& header, model::Model& model)
      : input_(input), header_(header), dag_(model.dag), variables_(header.variables.size()) {
    for (model::VarId id = 0; id < variables_; ++id) meanings_.emplace_back(model.expr(id));
    meanings_.resize(variables_ + header.defined_variables);
    read_.rows.resize(header.rows);
    read_.logical_rows.resize(header.logical_rows);
    read_.objectives.resize(header.objectives);
  }

  Segments read() && {
    while (input_.try_next_line()) segment();
    check_whole();
    return std::move(read_);
  }

 private:
  void segment() {
    switch (input_.letter()) {
      case 'C':
        return body(read_.rows, "constraint");
      case 'L':
        return body(read_.logical_rows, "logical constraint");
      case 'O':
        return body(read_.objectives, "objective");
      case 'V':
        return defined_variable();
      case 'J':
        return linear_part(read_.rows, "constraint", row_terms_);
      case 'G':
        return linear_part(read_.objectives, "objective", objective_terms_);
      case 'r':
        return ranges();
      case 'b':
        return bounds();
      case 'x':
        return entries([&] { start(); });
      case 'd':
        return entries([&] { input_.integer(), input_.limit(); });  // where duals may start
      case 'k':
        return entries([&] { input_.integer(); });  // the lengths of columns
      case 'S':
        return suffix();
      case 'F':
        return function();
      default:
        input_.fail(
            "expected a segment, which starts with one of the letters C, L, O, V, J, G, S, F, r, b, x, d and k");
    }
  }

  template <class Read>
  void lines(std::size_t count, Read read) {
    for (; count > 0; --count) input_.next_line(), read();
  }
  template <class Read>
  void entries(Read read) {
    lines(input_.count(), read);
  }

  template <class Read>
  void read_part(Row& row, Read read) {
    const std::size_t before = input_.rounded_numbers();
    read();
    row.is_rounded = row.is_rounded || input_.rounded_numbers() > before;
  }

  void refuse_repeat(bool is_repeat) const {
    if (is_repeat) input_.fail("this segment has been given before");
  }

  void body(std::vector<Row>& rows, std::string_view what) {
    const std::uint32_t place = input_.place();
    Row& row = rows[input_.index(rows.size(), what)];
    refuse_repeat(row.expression.has_value());
    if (&rows == &read_.objectives) row.maximize = input_.integer() != 0;
    row.place = place;
    read_part(row, [&] { row.expression = read_expression(input_, dag_, meanings_); });
  }

  void add_term(std::vector<ExprId>& terms, ExprId variable) {
    const ExprId coefficient = input_.number();
    if (dag_.as_integer(coefficient) != 0) terms.push_back(dag_.mul(coefficient, variable));
  }

  void linear_part(std::vector<Row>& rows, std::string_view what, std::size_t& total) {
    Row& row = rows[input_.index(rows.size(), what)];
    refuse_repeat(std::exchange(row.has_terms, true));
    const auto term = [&] { ++total, add_term(row.terms, *meanings_[input_.index(variables_, "variable")]); };
    read_part(row, [&] { entries(term); });
  }

  void defined_variable() {
    const std::size_t index = input_.index(meanings_.size(), "variable");
    if (index < variables_) input_.fail("the numbers of defined variables follow those of the variables");
    refuse_repeat(meanings_[index].has_value());
    const std::size_t count = input_.count();
    input_.integer();  // where it is used
    std::vector<ExprId> terms;
    lines(count, [&] { add_term(terms, read_variable(input_, meanings_)); });
    terms.push_back(read_expression(input_, dag_, meanings_));
    meanings_[index] = dag_.make(model::Op::add, terms);
  }

  Limits limits(char kind) {
    Limits limits{{}, {}, input_.place()};
    if (kind < '0' || kind > '4') input_.fail("expected a kind of bounds: a digit from 0 to 4");
    if (kind == '0' || kind == '2' || kind == '4') limits.lower = input_.limit();
    if (kind == '0' || kind == '1') limits.upper = input_.limit();
    if (kind == '4') limits.upper = limits.lower;
    return limits;
  }

  Complement complement() {
    const std::int64_t sides = input_.integer(), variable = input_.integer();
    if (variable < 1 || static_cast<std::size_t>(variable) > variables_)
      input_.fail(fmt::format("there is no variable {}, counting from 1, for this constraint to complement", variable));
    return {static_cast<std::size_t>(variable - 1), (sides & 1) != 0, (sides & 2) != 0};
  }

  void ranges() {
    refuse_repeat(std::exchange(has_ranges_, true));
    for (Row& row : read_.rows) {
      input_.next_line();
      if (const char kind = input_.letter(); kind == '5') {
        row.complement = complement();
      } else {
        read_part(row, [&] { row.limits = limits(kind); });
      }
    }
  }

  void bounds() {
    refuse_repeat(!read_.bounds.empty());
    lines(variables_, [&] { read_.bounds.push_back(limits(input_.letter())); });
  }

  void start() {
    const auto variable = static_cast<model::VarId>(input_.index(variables_, "variable"));
    if (const Number value = input_.limit(); value.infinite == 0) read_.starts.push_back({variable, value.value});
  }

  /// Only ordered sets change the problem. The suffixes `sos` and `sosref` repeat what AMPL's constraints say.
  void suffix() {
    const std::uint32_t place = input_.place();
    const std::int64_t kind = input_.integer();
    const std::size_t count = input_.count();
    const std::string_view name = input_.name();
    const bool is_real = (kind & 4) != 0, is_kept = (kind & 3) == 0 && (name == "sosno" || name == "ref");
    if (is_kept) read_.sets_place = place;
    lines(count, [&] {
      if (!is_kept) return input_.integer(), is_real ? void(input_.limit()) : void(input_.integer());
      const std::size_t variable = input_.index(variables_, "variable");
      (name == "ref" ? read_.set_weights : read_.set_numbers)[variable] =
          is_real ? input_.number() : dag_.integer(input_.integer());
    });
  }

  void function() {
    const std::uint32_t place = input_.place();
    for (int i = 0; i < 3; ++i) input_.integer();
    input_.fail_at(place,
                   fmt::format("the imported function '{}' is not supported, since nothing can be proved about it",
                               printable(input_.name())));
  }

  /// A file that was cut off between two segments would otherwise be another problem.
  void check_whole() const {
    const auto require = [&](bool is_there, const std::string& what) {
      if (!is_there) input_.fail("the file ends too early: it lacks " + what);
    };
    for (const auto& [rows, letter] :
         {std::pair(&read_.rows, 'C'), {&read_.logical_rows, 'L'}, {&read_.objectives, 'O'}}) {
      const auto missing = std::find_if(rows->begin(), rows->end(), [](const Row& row) { return !row.expression; });
      require(missing == rows->end(), fmt::format("the segment {}{}", letter, missing - rows->begin()));
    }
    require(has_ranges_ || read_.rows.empty(), "the segment r, with the constraints' bounds");
    require(read_.bounds.size() == variables_, "the segment b, with the variables' bounds");
    require(row_terms_ >= header_.row_terms, "some of the constraints' terms that the header counts");
    require(objective_terms_ >= header_.objective_terms, "some of the objectives' terms that the header counts");
  }

  Input& input_;
  const Header& header_;
  model::Dag& dag_;
  const std::size_t variables_;
  Meanings meanings_;
  Segments read_;
  bool has_ranges_ = false;
  std::size_t row_terms_ = 0, objective_terms_ = 0;
};

}  // namespace

Segments read_segments(Input& input, const Header& header, model::Model& model) {
  try {
    return SegmentReader(input, header, model).read();
  } catch (const std::overflow_error& error) {
    input.fail(error.what());
  }
}

}  // namespace subdef::formats::nl
