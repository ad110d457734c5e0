#include "lp/branch_and_cut.hpp"

#include "lp/cuts.hpp"
#include "lp/integer/divisibility.hpp"
#include "lp/integer/relaxation.hpp"
#include "support/random_programs.hpp"

namespace subdef::lp {
namespace {

/// The first columns are integers from 0 to 2. Reals may lack a bound, and rows are spread over 18 powers of ten.
struct MixedProgram {
  explicit MixedProgram(unsigned seed) {
    RandomPrograms random(seed);
    const int columns = kIntegers + random.between(0, 3);
    for (int column = 0; column < columns; ++column) {
      const bool is_open = column >= kIntegers && random.between(0, 1) == 0;
      program.add_column(0, is_open ? Fraction::infinity() : 2, is_open ? abs(random.number(1)) : random.number(1));
      is_integer.push_back(column < kIntegers);
    }
    for (int row = random.between(1, 4); row > 0; --row) {
      const Fraction scale = abs(random.number(9)) + Fraction(1) / 1'000'000'000;
      Fraction side;
      std::vector<Entry<Fraction>> entries;
      for (int column = 0; column < columns; ++column) {
        const Fraction entry = random.number(seed % 3) * random.between(0, 7) * scale / 3;
        if (!entry.is_zero()) entries.push_back({column, entry});
        side += entry * random.between(0, 20) / 10;
      }
      program.add_row(entries, random.between(0, 4) == 0 ? side : -Fraction::infinity(), side);
    }
  }

  /// Calls `visit` with the program for each assignment of the integers.
  template <class Visit>
  void for_each_assignment(ExactProgram fixed, Visit visit) const {
    for (int code = 0; code < 27; ++code) {
      for (int column = 0, rest = code; column < kIntegers; ++column, rest /= 3) {
        fixed.lower[column] = fixed.upper[column] = rest % 3;
      }
      visit(fixed);
    }
  }

  static constexpr int kIntegers = 3;
  ExactProgram program;
  std::vector<char> is_integer;
};

Fraction exact_optimum(const ExactProgram& program) {
  const ExactAnswer answer = solve_exactly(program, {}, nullptr);
  if (answer.status == Status::infeasible) return Fraction::infinity();
  return answer.status == Status::optimal ? cost_of(program, answer.values).centre : -Fraction::infinity();
}

TEST(BranchAndCut, AgreesWithEnumeration) {
  int answered = 0, feasible = 0;
  for (unsigned seed = 0; seed < 250; ++seed) {
    const MixedProgram mixed(seed);
    Fraction optimum = Fraction::infinity(), found = Fraction::infinity();
    mixed.for_each_assignment(mixed.program,
                              [&](const ExactProgram& fixed) { optimum = std::min(optimum, exact_optimum(fixed)); });
    IntegerQuestion question{mixed.program, mixed.is_integer};
    question.on_solution = [&](const std::vector<Ball>& values) {
      const Fraction cost = cost_of(mixed.program, values).centre;
      EXPECT_TRUE(cost < found && values[0].centre.is_integer());
      found = cost;
      return true;
    };
    const std::optional<IntegerAnswer> answer = branch_and_cut(question);
    if (!answer) continue;
    ASSERT_TRUE(answer->is_complete) << seed;
    ++answered;
    ASSERT_TRUE(found == optimum && answer->bound <= optimum) << seed;
    feasible += optimum.is_finite();
  }
  EXPECT_GT(feasible, 120);
  EXPECT_LT(feasible, answered);
  EXPECT_GT(answered, 240);
}

TEST(Divisibility, NeverRefutesAPlantedPointAndSeesParity) {
  for (unsigned seed = 0; seed < 200; ++seed) {
    RandomPrograms random(seed);
    ExactProgram program;
    std::vector<int> point;
    for (int column = 0; column < 5; ++column) {
      program.add_column(-Fraction::infinity(), Fraction::infinity());
      point.push_back(random.between(-9, 9));
    }
    std::vector<Entry<Fraction>> entries;
    int side = 0;
    for (int row = random.between(1, 4); row > 0; --row) {
      entries.clear();
      side = 0;
      for (int column = 0; column < 5; ++column) {
        const int entry = random.between(-6, 6);
        if (entry != 0) entries.push_back({column, entry});
        side += entry * point[column];
      }
      program.add_row(entries, side, side);
    }
    EXPECT_FALSE(is_refuted_by_divisibility(program, std::vector<char>(5, true), nullptr)) << seed;
    if (entries.empty()) continue;
    entries[0].value = entries[0].value * 3;
    program.add_row(entries, side + 1, side + 1);
    EXPECT_TRUE(is_refuted_by_divisibility(program, std::vector<char>(5, true), nullptr)) << seed;
  }
}

TEST(BranchAndCut, NoCutLosesAPoint) {
  std::size_t cuts = 0;
  for (unsigned seed = 0; seed < 80; ++seed) {
    const MixedProgram mixed(seed);
    Relaxation relaxation = relax(mixed.program, mixed.is_integer).value();
    const Program& program = relaxation.program;
    if (!std::equal(program.lower.begin(), program.lower.end(), program.upper.begin(), std::less_equal())) continue;
    Simplex simplex(program);
    Cuts separators(program, mixed.is_integer, nullptr);
    for (int round = 0; round < 2 && simplex.solve() == Status::optimal; ++round) {
      for (const SharedCut& shared : separators.separate(simplex, program.lower, program.upper, CutEffort::full)) {
        const Cut& cut = *shared;
        ExactProgram furthest = mixed.program;
        furthest.cost.assign(furthest.cost.size(), 0);
        for (const auto& [column, value] : cut.entries) furthest.cost[column] = Fraction::of_double(-value);
        mixed.for_each_assignment(furthest, [&](const ExactProgram& fixed) {
          EXPECT_TRUE(-exact_optimum(fixed) <= Fraction::of_double(cut.side)) << seed;
        });
        simplex.add_row(cut.entries, -kInfinity, cut.side);
        ++cuts;
      }
    }
  }
  EXPECT_GT(cuts, 50U);
}

}  // namespace
}  // namespace subdef::lp
