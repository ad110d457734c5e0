#pragma once

namespace subdef::studio {

/// Answers the questions on standard input, about models in the current folder, and ends when that input does.
[[noreturn]] void work();

}  // namespace subdef::studio
