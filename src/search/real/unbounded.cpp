#include "search/real/unbounded.hpp"

namespace subdef::search::real {

bool proves_unbounded(const Problem&, const Box&, const Box&) { return false; }

}  // namespace subdef::search::real
