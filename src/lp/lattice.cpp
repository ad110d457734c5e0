#include "lp/lattice.hpp"

#include <utility>

#include "lp/exact/solve.hpp"
#include "lp/lattice/basis.hpp"

namespace subdef::lp {
namespace {

/// The new program is dense, so it may have only so many columns and rows.
constexpr int kMostLatticeColumns = 100, kMostLatticeRows = 200;
/// Ordinary branching does well enough on rows whose entries are below the first of these multiples of their common
/// divisor, unless a column is wider than the second.
constexpr int kLargeLatticeEntry = 50, kWideLatticeColumn = 10'000;
/// What an unbounded coordinate's width is taken for.
constexpr double kOpenWidth = 1e9;

bool is_lattice_row(const ExactProgram& program, const std::vector<char>& is_integer, int row) {
  const auto entries = program.matrix[row];
  return program.lower[program.columns() + row].is_finite() && program.upper[program.columns() + row].is_finite() &&
         entries.size() > 1 && std::all_of(entries.begin(), entries.end(), [&](const Entry<Fraction>& entry) {
           return is_integer[entry.index];
         });
}

class LatticeReformulation {
 public:
  LatticeReformulation(const IntegerProgram& problem, const model::Stop* stop)
      : problem_(problem), program_(problem.program), stop_(stop), meter_(stop), coordinates_(program_.columns(), -1) {}

  std::optional<Reformulation> run() {
    choose_coordinates();
    if (!solve_equations()) return std::nullopt;
    add_columns();
    add_rows();
    if (!bound_multiples()) return std::nullopt;
    made_.work += 4 * meter_.steps();
    return std::move(made_);
  }

 private:
  /// The lattice's coordinates are the columns of its rows, and then those rows' sums.
  void choose_coordinates() {
    std::vector<int> rows;
    for (int row = 0; row < program_.rows(); ++row) {
      if (!is_lattice_row(program_, problem_.is_integer, row)) continue;
      rows.push_back(row);
      for (const Entry<Fraction>& entry : program_.matrix[row]) {
        if (coordinates_[entry.index] >= 0) continue;
        coordinates_[entry.index] = static_cast<int>(variables_.size());
        variables_.push_back(entry.index);
      }
    }
    const std::size_t columns = variables_.size();
    lattice_.origin.resize(columns + rows.size());
    lattice_.vectors.assign(columns, lattice_.origin);
    for (std::size_t i = 0; i < columns; ++i) lattice_.vectors[i][i] = 1;
    for (const int row : rows) {
      for (const auto& [column, value] : program_.matrix[row])
        lattice_.vectors[coordinates_[column]][variables_.size()] = value;
      variables_.push_back(program_.columns() + row);
    }
  }

  bool solve_equations() {
    std::vector<double> weights, centre;
    for (const int variable : variables_) {
      const double lower = program_.lower[variable].to_double(), upper = program_.upper[variable].to_double();
      const bool is_column = variable < program_.columns(), is_closed = std::isfinite(upper - lower);
      weights.push_back(is_column       ? 1 / (1 + std::min(upper - lower, kOpenWidth))
                        : upper > lower ? 1 / (upper - lower)
                                        : 0);
      centre.push_back(is_closed ? lower / 2 + upper / 2 : std::min(std::max(0.0, lower), upper));
    }
    for (std::size_t i = 0; i < variables_.size(); ++i) {
      if (program_.lower[variables_[i]] != program_.upper[variables_[i]]) continue;
      if (!lattice_.intersect(i, program_.lower[variables_[i]], meter_)) return false;
      lattice_.reduce(weights, centre, meter_);
    }
    lattice_.reduce(weights, centre, meter_);
    return true;
  }

  /// A sum of old columns in the new ones. Returns its constant.
  Fraction translate(std::span<const Entry<Fraction>> entries, std::vector<Entry<Fraction>>& translated) {
    Fraction constant;
    std::vector<Fraction> multiples(lattice_.vectors.size());
    translated.clear();
    for (const auto& [column, value] : entries) {
      const int coordinate = coordinates_[column];
      if (coordinate < 0) translated.push_back({numbers_[column], value});
      if (coordinate >= 0) constant += value * lattice_.origin[coordinate];
      for (std::size_t i = 0; i < multiples.size() && coordinate >= 0; ++i)
        multiples[i] += value * lattice_.vectors[i][coordinate];
    }
    for (int i = 0; i < std::ssize(multiples); ++i) {
      if (!multiples[i].is_zero()) translated.push_back({first_multiple_ + i, multiples[i]});
    }
    meter_.count(entries.size() * multiples.size());
    return constant;
  }

  void add_columns() {
    IntegerProgram& made = made_.problem;
    made_.way_back.original_columns = program_.columns();
    std::vector<Entry<Fraction>> costs, translated;
    for (int column = 0; column < program_.columns(); ++column) {
      costs.push_back({column, program_.cost[column]});
      numbers_.push_back(made.program.columns());
      if (coordinates_[column] >= 0) continue;
      made.program.add_column(program_.lower[column], program_.upper[column]);
      made.is_integer.push_back(problem_.is_integer[column]);
      made_.way_back.columns.push_back(column);
    }
    first_multiple_ = made.program.columns();
    for (int i = 0; i < std::ssize(lattice_.vectors); ++i) {
      made.program.add_column(-Fraction::infinity(), Fraction::infinity());
      made.is_integer.push_back(true);
      made_.way_back.columns.push_back(program_.columns() + i);
    }
    made.offset = problem_.offset + translate(costs, translated);
    for (auto& [column, cost] : translated) made.program.cost[column] = std::move(cost);
  }

  /// The replaced columns' bounds become rows.
  void add_rows() {
    std::vector<Entry<Fraction>> entries;
    for (int variable = 0; variable < program_.variables(); ++variable) {
      const int row = variable - program_.columns();
      if (row < 0 && coordinates_[variable] < 0) continue;
      const Entry<Fraction> itself{variable, 1};
      const Fraction constant = translate(row < 0 ? std::span(&itself, 1) : program_.matrix[row], entries);
      made_.problem.program.add_row(entries, program_.lower[variable] - constant, program_.upper[variable] - constant);
      if (row >= 0) continue;
      for (Entry<Fraction>& entry : entries) entry.index = made_.way_back.columns[entry.index];
      made_.way_back.define(variable, constant, entries);
    }
  }

  /// Safe bounds need bounded columns. The last multiples have the narrowest ranges, and so come first.
  bool bound_multiples() {
    ExactProgram& program = made_.problem.program;
    const std::vector<Fraction> costs = std::exchange(program.cost, std::vector<Fraction>(program.variables()));
    Basis basis;
    for (int column = program.columns() - 1; column >= first_multiple_; --column) {
      for (const int sign : {1, -1}) {
        program.cost[column] = sign;
        const ExactAnswer answer = solve_exactly(program, basis, stop_);
        made_.work += answer.effort.work + 100 * program.matrix.size();
        if (answer.status == Status::stopped) throw model::Interrupted{};
        if (answer.status == Status::infeasible) return false;
        if (answer.status != Status::optimal) continue;
        basis = answer.basis;
        const Ball& value = answer.values[column];
        sign > 0 ? program.lower[column] = (value.centre - value.radius).ceil()
                 : program.upper[column] = (value.centre + value.radius).floor();
      }
      program.cost[column] = 0;
    }
    program.cost = costs;
    return true;
  }

  const IntegerProgram& problem_;
  const ExactProgram& program_;
  const model::Stop* stop_;
  model::Poller meter_;
  std::vector<int> coordinates_, numbers_;  ///< of each column, in the lattice and in the new program
  std::vector<int> variables_;              ///< of each coordinate
  int first_multiple_ = 0;
  Lattice lattice_;
  Reformulation made_;
};

}  // namespace

bool suits_lattice(const ExactProgram& program, const std::vector<char>& is_integer) {
  if (program.columns() > kMostLatticeColumns || program.rows() > kMostLatticeRows) return false;
  for (int row = 0; row < program.rows(); ++row) {
    if (!is_lattice_row(program, is_integer, row)) continue;
    Fraction divisor, largest, widest;
    for (const auto& [column, value] : program.matrix[row]) {
      divisor = gcd(divisor, value);
      largest = std::max(largest, abs(value));
      widest = std::max(widest, program.upper[column] - program.lower[column]);
    }
    const bool is_narrow = program.upper[program.columns() + row] - program.lower[program.columns() + row] < largest;
    if (is_narrow && (largest >= divisor * kLargeLatticeEntry || (widest > kWideLatticeColumn && largest > divisor) ||
                      !widest.is_finite()))
      return true;
  }
  return false;
}

std::optional<Reformulation> reformulate_over_lattice(const IntegerProgram& problem, const model::Stop* stop) {
  return LatticeReformulation(problem, stop).run();
}

}  // namespace subdef::lp
