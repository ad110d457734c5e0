#include <gtest/gtest.h>

#include "subdef/model.hpp"

namespace subdef {
namespace {

// By hand: x = 3 and y = n = 2.
TEST(NonlinearOptimum, IsNotMovedByConstraintsThatAlwaysHoldOrAreJoined) {
  for (const bool is_joined : {false, true}) {
    Model model;
    const Expr x = model.real("x", 3, 9), y = model.real("y", 0, 2);
    const Expr n = model.integer("n", 0, 3);
    const Expr product = x * y >= 6, cover = y <= n;
    model.require(is_joined ? product && cover : product);
    model.require(cover);
    model.require(Expr(1) <= Expr(2));
    model.minimize(x * x + n);
    const Result result = model.solve();
    ASSERT_EQ(result.status, Status::optimal);
    EXPECT_TRUE(result.objective->lower <= 11 && 11 <= result.objective->upper);
  }
}

}  // namespace
}  // namespace subdef
