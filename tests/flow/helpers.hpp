#pragma once

#include <gtest/gtest.h>

#include "subdef/flow.hpp"

namespace subdef::flow {

using Names = std::vector<std::string>;

inline Method copy(Variable<int> to, Variable<int> from) {
  return compute(to).from(from).with([](int value) { return value; });
}

inline Method constant(Variable<int> to, int value) {
  return compute(to).with([value] { return value; });
}

inline Constraint equal(Declarations& model, const std::string& name, Variable<int> a, Variable<int> b,
                        int priority = kRequired) {
  return model.constraint(name, priority, copy(a, b), copy(b, a));
}

inline Constraint sum(Declarations& model, const std::string& name, Variable<int> a, Variable<int> b,
                      Variable<int> total, int priority = kRequired) {
  return model.constraint(name, priority, compute(total).from(a, b).with(std::plus<int>()),
                          compute(a).from(total, b).with(std::minus<int>()),
                          compute(b).from(total, a).with(std::minus<int>()));
}

/// Expects an Error of this kind, and gives the constraints that it names.
inline Names refusal(Error::Kind kind, const std::function<void()>& operation) {
  try {
    operation();
  } catch (const Error& error) {
    EXPECT_EQ(error.kind(), kind) << error.what();
    return error.constraints();
  }
  ADD_FAILURE() << "the operation was accepted";
  return {};
}

}  // namespace subdef::flow
