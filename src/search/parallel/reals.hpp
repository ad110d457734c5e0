#pragma once

#include <bit>

#include "search/parallel/messages.hpp"
#include "search/real/problem.hpp"

namespace subdef::search::parallel {

// These give the answers of real::find_solutions and real::find_optimum, and need upward rounding.

/// The problem has isolated roots.
model::Outcome share_roots(real::Problem& problem);
model::Outcome share_optimum(real::Problem& problem);

/// Whether there are enough equations for that.
inline bool has_isolated_roots(real::Problem& problem) {
  return problem.strategy.newton().equations().size() >= problem.strategy.newton().unknowns();
}

/// The inputs' ranges, followed by some more words.
inline Words pack(const real::Problem& problem, const real::Box& box, std::initializer_list<std::int64_t> more) {
  Words words;
  for (std::size_t input = 0; input < problem.inputs(); ++input) {
    words.push_back(std::bit_cast<std::int64_t>(box[input].lower()));
    words.push_back(std::bit_cast<std::int64_t>(box[input].upper()));
  }
  words.insert(words.end(), more);
  return words;
}

/// Overwrites the inputs' ranges.
inline real::Box unpack(const real::Problem& problem, const Words& words, real::Box box = {}) {
  if (box.empty()) box.resize(problem.inputs());
  expect_sound(words.size() > 2 * problem.inputs());
  for (std::size_t input = 0; input < problem.inputs(); ++input) {
    const auto lower = std::bit_cast<double>(words[2 * input]), upper = std::bit_cast<double>(words[2 * input + 1]);
    expect_sound(lower <= upper && lower < real::kInfinity && upper > -real::kInfinity);
    box[input] = {lower, upper};
  }
  return box;
}

}  // namespace subdef::search::parallel
