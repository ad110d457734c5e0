#pragma once

#include "lp/integer/relaxation.hpp"
#include "support/random_programs.hpp"

namespace subdef::lp {

/// `--gtest_random_seed=N` tries other programs, among which a rare technique need not fire.
inline unsigned first_seed() { return 10'000 * static_cast<unsigned>(GTEST_FLAG_GET(random_seed)); }

/// Programs made of the rows that cuts and reductions look for, around a planted point that nearly always keeps them.
/// In half of them the rows and the reals are scaled by 1e-9 to 1e9, and some entries are off by a part in 1e18.
class RandomIntegerProgram {
 public:
  RandomIntegerProgram(unsigned seed, int integers, int reals, int rows)
      : random_(seed), integers_(integers), is_scaled_(seed % 2 == 1) {
    for (int column = 0; column < integers + reals; ++column) add_column(column < integers);
    for (int row = 0; row < rows; ++row) add_row();
    if (chance(30)) copy_column();
    for (int column = 0; column < std::ssize(planted); ++column) {
      if (column >= integers) scale_column(column, scale());
    }
    for (const Row& row : rows_) finish(row, scale());
  }

  IntegerProgram problem;
  std::vector<Fraction> planted;
  bool is_planted = true;

 private:
  struct Row {
    std::vector<Fraction> entries;
    Fraction below = Fraction::infinity(), above = Fraction::infinity();  ///< the room on each side of the planted sum
  };

  bool chance(int percent) { return random_.between(1, 100) <= percent; }
  int integer() { return random_.between(0, integers_ - 1); }
  int real() {
    return std::ssize(planted) > integers_ ? random_.between(integers_, static_cast<int>(planted.size()) - 1)
                                           : integer();
  }
  Fraction scale() {
    Fraction factor = 1;
    const int exponent = is_scaled_ && chance(60) ? random_.between(-9, 9) : 0;
    for (int i = 0; i < std::abs(exponent); ++i) factor = exponent > 0 ? factor * 10 : factor / 10;
    return factor;
  }

  void add_column(bool is_integer) {
    const int lower = chance(88) ? 0 : random_.between(-2, 1);
    const int upper = lower + (is_integer ? (chance(85) ? 1 : 2) : random_.between(3, 12));
    const bool is_open = !is_integer && chance(35);
    problem.program.add_column(lower, is_open ? Fraction::infinity() : upper,
                               chance(10) ? 0 : random_.between(is_open ? 0 : -9, is_integer ? 3 : 9));
    problem.is_integer.push_back(is_integer);
    planted.push_back(is_integer ? (chance(30) ? lower : random_.between(lower, upper))
                                 : Fraction(random_.between(2 * lower, 2 * upper)) / 2);
  }

  Fraction planted_sum(const Row& row) const {
    Fraction sum;
    for (std::size_t column = 0; column < planted.size(); ++column) sum += row.entries[column] * planted[column];
    return sum;
  }
  /// Gives the row this upper side, or the planted sum if that is more.
  void limit(Row& row, const Fraction& side) const { row.above = std::max<Fraction>(0, side - planted_sum(row)); }

  void add_row() {
    Row row{std::vector<Fraction>(planted.size())};
    switch (random_.between(0, 11)) {
      case 0:
      case 1:  // a knapsack
        for (int count = random_.between(3, 8); count > 0; --count) row.entries[integer()] = random_.between(-3, 20);
        row.above = random_.between(0, 9);
        break;
      case 2:  // a cycle of exclusions
        for (int length = random_.between(3, 5), first = integer(), i = 0; i < length; ++i) {
          row.entries.assign(planted.size(), 0);
          row.entries[(first + i) % integers_] = row.entries[(first + (i + 1) % length) % integers_] = 1;
          limit(row, 1);
          if (i + 1 < length) rows_.push_back(row);
        }
        break;
      case 3:  // a packing, a covering or a partition
        for (int count = random_.between(2, 4); count > 0; --count) row.entries[integer()] = 1;
        if (chance(70)) limit(row, 1);
        if (!row.above.is_finite() || chance(30)) row.below = std::max<Fraction>(0, planted_sum(row) - 1);
        break;
      case 4:
      case 5:
        add_flows(row);
        break;
      case 6:  // an equation
        for (int count = random_.between(2, 4); count > 0; --count)
          row.entries[chance(50) ? real() : integer()] = random_.between(-2, 3);
        row.above = row.below = 0;
        break;
      case 10:  // a chain of implications, perhaps closed
        for (int length = random_.between(2, 4), first = integer(), i = 0; i < length; ++i) {
          row.entries.assign(planted.size(), 0);
          row.entries[(first + i) % integers_] = 1;
          row.entries[(first + (i + 1) % (length + first % 2)) % integers_] = -1;
          limit(row, 0);
          if (i + 1 < length) rows_.push_back(row);
        }
        break;
      case 7:
      case 11:  // an earlier row again, perhaps longer
        if (!rows_.empty()) row = rows_[std::max(0, static_cast<int>(rows_.size()) - random_.between(1, 3))];
        for (int count = random_.between(0, 2); count > 0; --count) row.entries[integer()] += 1;
        break;
      default:
        for (Fraction& entry : row.entries)
          entry = chance(50) ? Fraction(random_.between(-9, 9)) / random_.between(1, 3) : 0;
        row.below = Fraction(random_.between(0, 8)) / 3;
        if (chance(25)) row.above = 1;
    }
    if (chance(2) && row.above.is_finite()) row.above -= 1, is_planted = false;
    rows_.push_back(std::move(row));
  }

  /// Reals that need their switches, and a demand for them.
  void add_flows(Row& demand) {
    for (int count = random_.between(2, 4); count > 0; --count) {
      Row bound{std::vector<Fraction>(planted.size())};
      int on = integer();
      for (int tries = 0; tries < 5 && planted[on] < 1; ++tries) on = integer();
      const int flow = real();
      bound.entries[flow] = 1;
      bound.entries[on] -= random_.between(6, 20);
      limit(bound, 0);
      rows_.push_back(std::move(bound));
      demand.entries[flow] = chance(80) ? 1 : -1;
    }
    demand.below = 0;
    if (chance(50)) demand.above = 0;
  }

  void copy_column() {
    const bool is_integer = chance(60);
    const int from = is_integer ? integer() : real(), to = is_integer ? integer() : real();
    for (Row& row : rows_) row.entries[to] = row.entries[from];
    if (problem.program.upper[to].is_finite())
      problem.program.cost[to] = problem.program.cost[from] + random_.between(0, 1);
  }

  void scale_column(int column, const Fraction& factor) {
    ExactProgram& program = problem.program;
    for (Fraction* value : {&program.lower[column], &program.upper[column], &planted[column]}) *value = *value / factor;
    program.cost[column] = program.cost[column] * factor;
    for (Row& row : rows_) row.entries[column] = row.entries[column] * factor;
  }

  void finish(Row row, const Fraction& factor) {
    const Fraction hair = Fraction(1) / 1'000'000'000 / 1'000'000'000;
    std::vector<Entry<Fraction>> entries;
    for (int column = 0; column < std::ssize(planted); ++column) {
      if (is_scaled_ && chance(2)) row.entries[column] += row.entries[column] * hair;
      if (!row.entries[column].is_zero()) entries.push_back({column, row.entries[column] * factor});
    }
    problem.program.add_row(entries, (planted_sum(row) - row.below) * factor, (planted_sum(row) + row.above) * factor);
  }

  RandomPrograms random_;
  int integers_;
  bool is_scaled_;
  std::vector<Row> rows_;
};

/// Infinity if there is no solution.
inline Fraction exact_optimum(const ExactProgram& program) {
  const ExactAnswer answer = solve_exactly(program, {}, nullptr);
  if (answer.status == Status::infeasible) return Fraction::infinity();
  return answer.status == Status::optimal ? cost_of(program, answer.values).centre : -Fraction::infinity();
}

/// Whether the bounds leave each row a chance.
inline bool may_be_feasible(const ExactProgram& program) {
  for (int row = 0; row < program.rows(); ++row) {
    Fraction least, most;
    for (const auto& [column, value] : program.matrix[row]) {
      least += value * (value.sign() > 0 ? program.lower : program.upper)[column];
      most += value * (value.sign() > 0 ? program.upper : program.lower)[column];
    }
    if (least > program.upper[program.columns() + row] || most < program.lower[program.columns() + row]) return false;
  }
  return true;
}

/// Calls `visit` with the program for each assignment of the integers that may be feasible.
template <class Visit>
void for_each_assignment(ExactProgram& program, const std::vector<char>& is_integer, Visit&& visit, int column = 0) {
  if (!may_be_feasible(program)) return;
  while (column < program.columns() && !is_integer[column]) ++column;
  if (column == program.columns()) return visit(program);
  const Fraction lower = program.lower[column], upper = program.upper[column];
  for (Fraction value = lower; value <= upper; value += 1) {
    program.lower[column] = program.upper[column] = value;
    for_each_assignment(program, is_integer, visit, column + 1);
  }
  program.lower[column] = lower, program.upper[column] = upper;
}

inline Fraction enumerated_optimum(IntegerProgram problem) {
  Fraction best = Fraction::infinity();
  for_each_assignment(problem.program, problem.is_integer,
                      [&](const ExactProgram& fixed) { best = std::min(best, exact_optimum(fixed)); });
  return best + problem.offset;
}

}  // namespace subdef::lp
