#pragma once

#include "lp/integer/search.hpp"

namespace subdef::lp {

/// `search_integers`; but where a lattice may suit the program better, both formulations take turns with growing shares
/// of work, and share their solutions.
SearchResult search_formulations(IntegerProgram problem, Solutions& solutions, const SearchSettings& settings);

}  // namespace subdef::lp
