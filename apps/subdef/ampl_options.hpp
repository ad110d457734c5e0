// Options as AMPL's solvers take them: `NAME=VALUE` or `NAME VALUE`.
#pragma once

#include <string>
#include <vector>

#include "command.hpp"

namespace subdef::cli {

/// Splits at blanks, but not between quotes.
std::vector<std::string> option_words(const std::string& text);

/// `time_limit` and `timelimit` both stand for the flag `--time-limit`. A switch takes 0 or 1. Throws InputError.
void apply_options(const std::vector<Flag>& flags, const std::vector<std::string>& words);

void print_options(const std::vector<Flag>& flags);

}  // namespace subdef::cli
