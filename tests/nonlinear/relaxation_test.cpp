// Nothing that the relaxation derives may exclude a planted solution.
#include <gtest/gtest.h>

#include "interval/functions.hpp"
#include "nonlinear/planted_program.hpp"
#include "nonlinear/relaxation/first_rows.hpp"
#include "nonlinear/relaxation/hessian.hpp"
#include "nonlinear/relaxation/indicators.hpp"
#include "nonlinear/relaxation/probing.hpp"
#include "nonlinear/relaxation/rlt.hpp"
#include "nonlinear/relaxation/unbounded.hpp"
#include "nonlinear/search/costs.hpp"

namespace subdef::nonlinear {
namespace {

/// SUBDEF_PLANTED_PROGRAMS makes a longer run.
unsigned program_count() {
  const char* const given = std::getenv("SUBDEF_PLANTED_PROGRAMS");
  return given != nullptr ? static_cast<unsigned>(std::stoul(given)) : 400;
}

struct Planted {
  double share() { return (1 + program.pick(999)) / 1000.0; }

  /// Bounds between the formulation's and the planted values, at times at either.
  Box node() {
    Box box = formulation.box;
    for (std::size_t column = 0; column < box.size(); ++column) {
      const auto reach = [&] {
        return program.pick(3) == 0 ? kInfinity : program.pick(5) == 0 ? 0 : 4 * std::pow(share(), 4);
      };
      const double below = reach(), above = reach();
      box[column] = intersect(box[column], values[column] + Interval(-below, above));
      if (formulation.is_integer[column]) box[column] = integers_in(box[column]);
    }
    return box;
  }

  std::vector<double> point_in(const Box& box) {
    std::vector<double> point;
    for (std::size_t column = 0; column < box.size(); ++column) {
      const Interval near = intersect(box[column], values[column] + Interval(-10, 10));
      const double spread[] = {near.lower(), near.upper(), near.lower() + share() * near.width(), near.mid(),
                               numeric::anchor(values[column])};
      point.push_back(std::clamp(spread[program.pick(5)], box[column].lower(), box[column].upper()));
    }
    return point;
  }

  bool keeps(const Inequality& row) const {
    Interval sum;
    for (const auto& [column, value] : row.entries) sum += value * values[column];
    return sum.upper() >= row.side;
  }
  bool keeps(const Box& box) const {
    return std::ranges::equal(box, values, [](Interval range, Interval value) { return range.intersects(value); });
  }
  Interval sum(const Entries& entries) const {
    Interval total;
    for (const auto& [column, value] : entries) total += value * values[column];
    return total;
  }
  double ceiling() const { return scale_of(formulation).ceiling(program.cost.upper() + 1e-9); }

  testing::PlantedProgram& program;
  Formulation formulation;
  Box values;  ///< of every column at the planted solution
};

template <class Check>
void for_planted_programs(Form form, Check check) {
  const model::Stop stop;
  unsigned formulated = 0;
  for (unsigned seed = 0; seed < program_count() && !::testing::Test::HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    testing::PlantedProgram program(seed);
    std::erase_if(program.constraints,
                  [](const model::Constraint& each) { return each.condition == model::Dag::kTrue; });
    const interval::RoundUp rounding;
    std::optional<Formulation> formulation = formulate(program, program.ranges(), form, 0, stop);
    if (!formulation) continue;
    ++formulated;
    Planted planted{program, *formulation, extend(*formulation, Box(program.point.begin(), program.point.end()))};
    check(planted);
  }
  EXPECT_GT(formulated, program_count() * 9 / 10);
}

TEST(Formulation, KeepsASolutionAndDoesNotOverstateItsObjective) {
  for (const Form form : {Form::plain, Form::convex}) {
    unsigned loose = 0;
    for_planted_programs(form, [&](const Planted& planted) {
      EXPECT_TRUE(planted.keeps(planted.formulation.box));
      for (const Row& row : planted.formulation.rows) EXPECT_TRUE(row.sides.intersects(planted.sum(row.entries)));
      const Interval objective =
          planted.sum(planted.formulation.costs) * planted.formulation.cost_unit + planted.formulation.cost_offset;
      EXPECT_LE(objective.lower(), planted.program.cost.upper());
      // It may be less where a variable that only carries the objective was moved to its best value.
      loose += objective.upper() < planted.program.cost.lower() - 1e-7 * (1 + planted.program.cost.mag());
    });
    EXPECT_LT(loose, program_count() / 50);
  }
}

TEST(Propagator, KeepsASolutionInEveryNode) {
  for_planted_programs(Form::convex, [](Planted& planted) {
    for (int turn = 0; turn < 3; ++turn) {
      Propagator propagator(planted.formulation, planted.ceiling());
      ASSERT_TRUE(propagator.propagate_all() && planted.keeps(propagator.box()));
      planted.formulation.box = planted.node();
    }
  });
}

TEST(Probing, KeepsASolution) {
  for_planted_programs(Form::convex, [](Planted& planted) {
    ASSERT_TRUE(probe_booleans(planted.formulation, planted.ceiling()) && planted.keeps(planted.formulation.box));
    for (const Row& row : planted.formulation.rows) EXPECT_TRUE(row.sides.intersects(planted.sum(row.entries)));
  });
}

TEST(Estimators, KeepASolutionOfTheirNodeOrOfTheWholeTree) {
  int planes = 0;
  for_planted_programs(Form::convex, [&](Planted& planted) {
    const Formulation& formulation = planted.formulation;
    for (const Inequality& row : first_rows(formulation, {}, model::Stop())) EXPECT_TRUE(planted.keeps(row));
    for (int turn = 0; turn < 6; ++turn) {
      Box box = planted.node();
      const std::vector<double> point = planted.point_in(box);
      const bool is_elsewhere = turn % 3 == 0;  // a node without the solution, whose global planes must keep it still
      for (std::size_t column = 0; column < box.size() && is_elsewhere; ++column)
        box[column] = intersect(box[column], point[column] + Interval(-0.5, 0.25));
      for (const Term& term : formulation.terms) {
        for (const Side side : kSides) {
          const auto plane =
              estimate(term, side, ranges_of(term, box), ranges_of(term, formulation.box),
                       {point[term.w], point[term.x], point[term.y]}, formulation.is_integer[term.x] && !is_elsewhere);
          if (!plane || (is_elsewhere && !plane->is_global)) continue;
          Inequality row = inequality_of(term, *plane);
          EXPECT_TRUE(!condition(row, plane->is_global ? formulation.box : box) || planted.keeps(row)) << term.w;
          ++planes;
        }
      }
    }
  });
  EXPECT_GT(planes, 10'000);
}

TEST(Cuts, OfProductsAndPerspectivesKeepASolution) {
  std::size_t products = 0, perspectives = 0;
  for_planted_programs(Form::convex, [&](Planted& planted) {
    Propagator propagator(planted.formulation);
    ASSERT_TRUE(propagator.propagate_all());
    const Indicators indicators(planted.formulation, propagator);
    const Rlt rlt(planted.formulation);
    for (int turn = 0; turn < 6; ++turn) {
      const Box box = planted.node();
      const std::vector<double> point = planted.point_in(turn % 2 == 0 ? box : propagator.box());
      std::vector<Inequality> cuts;
      rlt.separate(box, point, cuts);
      products += cuts.size();
      for (const Term& term : planted.formulation.terms) {
        for (const Side side : kSides) {
          if (auto cut = indicators.cut(term, side, propagator.box(), point)) cuts.push_back(*cut), ++perspectives;
        }
      }
      for (const Inequality& cut : cuts) EXPECT_TRUE(planted.keeps(cut));
    }
  });
  EXPECT_GT(products, 100U);
  EXPECT_GT(perspectives, 20U);
}

TEST(Cuts, OfIntervalHessiansKeepASolution) {
  int convex = 0, convexified = 0;
  for_planted_programs(Form::convex, [&](Planted& planted) {
    for (const SmoothGroup& group : SmoothGroup::find_all(planted.formulation)) {
      const Box box = planted.node();
      const std::optional<std::vector<double>> weights = group.convexifiers(box);
      const std::optional<Inequality> cut =
          weights ? group.tangent(box, *weights, planted.point_in(box)) : std::nullopt;
      if (!cut) continue;
      EXPECT_TRUE(planted.keeps(*cut));
      ++(std::ranges::max(*weights) == 0 ? convex : convexified);
    }
  });
  EXPECT_GT(convex, 5);
  EXPECT_GT(convexified, 20);
}

TEST(BoundColumns, KeepsASolution) {
  int bounded = 0;
  for_planted_programs(Form::convex, [&](Planted& planted) {
    Box box = planted.formulation.box;
    bound_columns(planted.formulation, first_rows(planted.formulation, {}, model::Stop()), planted.ceiling(), box,
                  model::Stop());
    EXPECT_TRUE(planted.keeps(box));
    bounded += box != planted.formulation.box;
  });
  EXPECT_GT(bounded, 50);
}

TEST(Convexity, HoldsBetweenAnyTwoPoints) {
  for_planted_programs(Form::convex, [](Planted& planted) {
    const Box box = planted.node();
    const std::vector<double> p = planted.point_in(box), q = planted.point_in(box);
    for (const Term& term : planted.formulation.terms) {
      const auto at = [&](double share) {
        const auto between = [&](int column) {
          return share * Interval(p[column]) + (1 - share) * Interval(q[column]);
        };
        return term.image(between(term.x), between(term.y));
      };
      const bool is_defined = term.kind != Term::Kind::perspective || (p[term.y] > 0 && q[term.y] > 0);
      const Interval bulge = at(0) + at(1) - 2 * at(0.5);
      for (const Side side : kSides) {
        if (!is_defined || bulge.is_empty() || !term.is_convex(side, ranges_of(term, box))) continue;
        EXPECT_GE((sign_of(side) * bulge).upper(), 0) << term.w;
      }
    }
  });
}

}  // namespace
}  // namespace subdef::nonlinear
