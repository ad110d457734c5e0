#pragma once

#include <span>
#include <string_view>

#include "builder.hpp"

namespace random_models {

/// A kind of random problem.
struct Family {
  std::string_view name;
  int share;  ///< of all problems, in thousandths; the slow kinds have little
  void (*build)(Builder&);
};

std::span<const Family> families();

void build_linear_program(Builder& builder);
void build_integer_program(Builder& builder);
void build_costs(Builder& builder);
void build_piecewise(Builder& builder);
void build_nonlinear_program(Builder& builder);

}  // namespace random_models
