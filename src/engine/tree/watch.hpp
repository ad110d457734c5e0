#pragma once

#include <functional>

namespace subdef::kernel {
class Solver;
}

namespace subdef::engine {

class Lowering;

/// Sees a learning search after each propagation, and at each conflict.
using Watch = std::function<void(const kernel::Solver&, const Lowering&, bool failed)>;

}  // namespace subdef::engine
