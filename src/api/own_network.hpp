// The unknowns of users' own types, with their filters, reach the solvers as one native relation over the numbers that
// they touch. It starts from the declared values at every call, so it has no state to trail and needs no explanation.
#pragma once

#include <any>
#include <vector>

#include "model/model.hpp"
#include "model/run.hpp"
#include "subdef/own_types.hpp"

namespace subdef::detail {

struct OwnValues {
  const void* model;
  std::vector<std::any> values;
};

class OwnNetwork {
 public:
  std::size_t add_unknown(std::any initial, OwnType type);
  void add_filter(std::vector<std::size_t> unknowns, const std::vector<model::VarId>& numbers, OwnFilter filter);

  /// The variables that the filters touch, in the order of every `ranges` below.
  const std::vector<model::VarId>& numbers() const { return numbers_; }
  bool can_prove() const;

  /// Narrows the ranges and gives what the unknowns can be; nothing if there is no solution. Where every range is one
  /// number it also searches, so that the values are single if their types can split.
  std::optional<std::vector<std::any>> filter(std::span<Range> ranges, bool search) const;

  /// Where the relation stands among the model's constraints.
  std::size_t constraint = 0;

 private:
  struct Link {
    std::vector<std::size_t> unknowns;
    std::vector<std::size_t> numbers;
    OwnFilter filter;
  };

  bool propagate(std::vector<std::any>& values, std::span<Range> ranges) const;

  std::vector<std::any> initial_;
  std::vector<OwnType> types_;
  std::vector<Link> links_;
  std::vector<model::VarId> numbers_;
};

}  // namespace subdef::detail
