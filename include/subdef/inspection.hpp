// What a model and its search look like, for programs that draw them.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

#include "subdef/model.hpp"

namespace subdef {

/// Which variables each rule ties together. Variables declared with one value are left out.
struct Network {
  struct Constraint {
    Rule rule;
    std::vector<std::size_t> variables;  ///< places in Network::variables
  };

  std::vector<std::string> variables;  ///< named as in answers, or like `_7` if they are not shown there
  std::vector<Constraint> constraints;
};

/// Throws Interrupted if it reaches a limit.
Network network(const Model& model, const Limits& limits = {});

/// The decisions of a search. A search that learns may come back to a node, or leave it open for ever.
struct SearchTree {
  enum class Outcome { open, failed, solution };

  struct Node {
    std::size_t parent = 0;  ///< an earlier node; the root, which comes first, is its own
    std::string decision;    ///< for people, such as `x <= 3`, or `#2` for a solution that needed no more
    Outcome outcome = Outcome::open;
  };

  std::vector<Node> nodes;
  bool whole = false;  ///< the search ended before the tree was full or a limit was reached
};

/// Searches as `solve` does until the tree has `most_nodes`, but takes the model in one piece and ignores preferences.
SearchTree search_tree(const Model& model, std::size_t most_nodes, const Options& options = {});

/// Whether the model makes a Dialog worth showing.
bool has_flows(const Model& model);

/// A copy with neither objective nor preferences, whose solutions are all the feasible points.
Model without_goals(const Model& model);

}  // namespace subdef
