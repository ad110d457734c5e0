#pragma once

#include <bit>

#include "parallel/messages.hpp"
#include "search/real/problem.hpp"

namespace subdef::parallel {

// These give the answers of search::real::find_solutions and search::real::find_optimum, and need upward rounding.

model::Outcome share_roots(search::real::Problem& problem);
model::Outcome share_optimum(search::real::Problem& problem);

/// The inputs' ranges, followed by some more words.
inline Words pack(const search::real::Problem& problem, const search::real::Box& box,
                  std::initializer_list<std::int64_t> more) {
  Words words;
  for (std::size_t input = 0; input < problem.inputs(); ++input) {
    words.push_back(std::bit_cast<std::int64_t>(box[input].lower()));
    words.push_back(std::bit_cast<std::int64_t>(box[input].upper()));
  }
  words.insert(words.end(), more);
  return words;
}

/// Overwrites the inputs' ranges.
inline search::real::Box unpack(const search::real::Problem& problem, const Words& words, search::real::Box box = {}) {
  if (box.empty()) box.resize(problem.inputs());
  expect_sound(words.size() > 2 * problem.inputs());
  for (std::size_t input = 0; input < problem.inputs(); ++input) {
    const auto lower = std::bit_cast<double>(words[2 * input]), upper = std::bit_cast<double>(words[2 * input + 1]);
    expect_sound(lower <= upper && lower < search::real::kInfinity && upper > -search::real::kInfinity);
    box[input] = {lower, upper};
  }
  return box;
}

}  // namespace subdef::parallel
