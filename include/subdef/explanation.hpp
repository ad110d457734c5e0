#pragma once

#include <string>
#include <vector>

#include "subdef/result.hpp"

namespace subdef {

/// One statement of a model, in one object and one turn of each loop around it. What it lacks is empty or 0.
struct Rule {
  std::string name;
  std::string scope;  ///< such as `frame, i = 3`
  std::string file;
  int line = 0;
  std::string source_line;
};

/// Rules that force a fact such as `x >= 3`. With none, the declarations do.
struct Reason {
  std::string fact;
  std::vector<Rule> rules;
  bool minimal = false;  ///< it is proved that none can be left out
};

/// The answer to `explain` and `why`. Declared domains are taken as given.
struct Explanation {
  Status status = Status::unknown;
  std::vector<Rule> conflict;   ///< if the status is `unsatisfiable`: these cannot hold together
  bool minimal = false;         ///< it is proved that without any one of them the others can
  std::vector<Reason> reasons;  ///< of `why`
  Statistics statistics;
  std::vector<std::string> notes;
};

}  // namespace subdef
