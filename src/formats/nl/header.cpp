#include "formats/nl/header.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>

namespace subdef::formats::nl {
namespace {

using Counts = std::array<std::size_t, 6>;

/// Older writers leave out the last counts of a line, which then are 0.
Counts line_of_counts(Input& input, std::size_t needed, std::size_t known) {
  input.skip_line();
  input.next_line();
  Counts counts{};
  for (std::size_t i = 0; i < known && (i < needed || input.line_has_more()); ++i) counts[i] = input.count();
  return counts;
}

void read_options(Input& input, Header& header) {
  constexpr std::size_t kMostOptions = 9;
  const std::size_t count = input.line_has_more() ? input.count() : 0;
  if (count > kMostOptions) input.fail("a header has at most 9 options");
  while (header.options.size() < count && input.line_has_more()) header.options.push_back(input.integer());
  header.options.resize(count);
  if (count >= 2 && header.options[1] == 3) header.bound_tolerance = input.line_has_more() ? input.name() : "0";
}

/// Variables are sorted into groups, and the integers of each come last in it.
void mark_last(Input& input, Header& header, std::size_t end, std::size_t count, Integrality kind) {
  if (count == 0) return;
  if (end > header.variables.size() || count > end)
    input.fail("the header counts more integers than there are variables");
  std::fill_n(header.variables.begin() + static_cast<std::ptrdiff_t>(end - count), count, kind);
}

}  // namespace

Header read_header(Input& input) {
  Header header;
  const char form = input.try_next_line() ? input.letter() : '\0';
  if (form != 'g' && form != 'b') input.fail("a .nl file starts with 'g' for text or 'b' for binary");
  read_options(input, header);
  const Counts sizes = line_of_counts(input, 3, 6);
  header.variables.resize(sizes[0]);
  header.rows = sizes[1];
  header.objectives = sizes[2];
  header.logical_rows = sizes[5];
  line_of_counts(input, 2, 2);                           // nonlinear rows and objectives
  line_of_counts(input, 2, 2);                           // network rows
  const Counts nonlinear = line_of_counts(input, 2, 3);  // where those in rows, in objectives and in both end
  const std::size_t arithmetic = line_of_counts(input, 2, 3)[2];
  if (form == 'b' && arithmetic > 2) input.fail("the numbers of this binary file are not IEEE doubles");

  const auto [binary, integer, in_both, in_rows, in_objectives, unused] = line_of_counts(input, 2, 5);
  mark_last(input, header, nonlinear[2], in_both, Integrality::integer);
  mark_last(input, header, nonlinear[0], in_rows, Integrality::integer);
  mark_last(input, header, nonlinear[1], in_objectives, Integrality::integer);
  mark_last(input, header, sizes[0], integer, Integrality::integer);
  mark_last(input, header, sizes[0] - integer, binary, Integrality::binary);

  const Counts terms = line_of_counts(input, 2, 2);
  header.row_terms = terms[0];
  header.objective_terms = terms[1];
  line_of_counts(input, 2, 2);  // the longest names
  const Counts defined = line_of_counts(input, 3, 5);
  header.defined_variables = std::accumulate(defined.begin(), defined.end(), std::size_t{0});
  input.skip_line();
  if (form == 'b') input.switch_to_binary(arithmetic == 0 ? std::endian::native == std::endian::big : arithmetic == 2);
  return header;
}

}  // namespace subdef::formats::nl
