// More global constraints, over integers. subdef.hpp leaves them out, since a program may well have a `table` or an
// `inverse` of its own. Indices count from 0.
#pragma once

#include <cstdint>
#include <vector>

#include "subdef/expr.hpp"

namespace subdef {

/// `next` is one cycle through the nodes with `next[i] != i`.
Expr subcircuit(const std::vector<Expr>& next);
/// `f[i] = j` exactly when `g[j] = i`.
Expr inverse(const std::vector<Expr>& f, const std::vector<Expr>& g);
/// `xs` comes strictly first in dictionary order.
Expr lex_less(const std::vector<Expr>& xs, const std::vector<Expr>& ys);
Expr no_overlap_2d(const std::vector<Expr>& xs, const std::vector<Expr>& ys, const std::vector<Expr>& widths,
                   const std::vector<Expr>& heights);
/// Each constant `values[i]` occurs from `lows[i]` to `highs[i]` times.
Expr cardinality(const std::vector<Expr>& xs, const std::vector<Expr>& values, const std::vector<Expr>& lows,
                 const std::vector<Expr>& highs);
/// `xs`, which may be reals too, is one of the rows of constants.
Expr table(const std::vector<Expr>& xs, const std::vector<std::vector<Expr>>& rows);

struct Transition {
  std::int64_t from, symbol, to;
};

/// The deterministic automaton accepts `xs`. Any numbers will do for its states.
Expr regular(const std::vector<Expr>& xs, const std::vector<Transition>& transitions, std::int64_t start,
             const std::vector<std::int64_t>& accepting);

}  // namespace subdef
