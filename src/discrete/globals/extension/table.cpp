// The table constraint. Two columns get the support encoding (Gent, "Arc consistency in SAT"). A small table gets a
// literal for each row, which learned clauses can name (Bacchus, "GAC via unit propagation"). A large one is filtered
// by Compact-Table.
#include <algorithm>

#include "discrete/globals/extension/compact_table.hpp"

namespace subdef::discrete {
namespace {

using kernel::Lit;
using Row = std::span<const std::int64_t>;

// Clauses learn better, while Compact-Table needs less memory and handles 64 rows in one step. Two columns need no new
// literals, so they stay clauses for longer.
constexpr std::size_t kMaxRowsAsClauses = 200;
constexpr std::size_t kMaxPairsAsClauses = 200'000;

std::vector<Row> possible_rows(const kernel::Solver& solver, Views xs, std::span<const std::int64_t> cells) {
  std::vector<Row> rows;
  for (std::size_t first = 0; first < cells.size(); first += xs.size()) {
    const Row row = cells.subspan(first, xs.size());
    std::size_t column = 0;
    while (column < xs.size() && solver.contains(xs[column], row[column])) ++column;
    if (column == xs.size()) rows.push_back(row);
  }
  const auto less = [](Row a, Row b) { return std::lexicographical_compare(a.begin(), a.end(), b.begin(), b.end()); };
  if (!std::is_sorted(rows.begin(), rows.end(), less)) std::sort(rows.begin(), rows.end(), less);
  rows.erase(std::unique(rows.begin(), rows.end(), [&](Row a, Row b) { return !less(a, b); }), rows.end());
  return rows;
}

TableColumn make_column(kernel::Solver& solver, kernel::View x, const std::vector<Row>& rows, std::size_t index) {
  std::vector<std::int64_t> values;
  values.reserve(rows.size());
  for (const Row row : rows) values.push_back(row[index]);
  const auto allowed = domain::IntSet::of_values(values);
  solver.restrict(x, allowed);
  TableColumn column;
  if (solver.infeasible()) return column;
  solver.encode_values(x);
  values = allowed.values();
  for (const std::int64_t value : values) column.literals.push_back(solver.equals(x, value));
  column.cells.reserve(rows.size());
  for (const Row row : rows) {
    column.cells.push_back(std::lower_bound(values.begin(), values.end(), row[index]) - values.begin());
  }
  return column;
}

/// Support clauses: a value implies one of the `witnesses`, which are literals by row, of the rows that hold it.
void post_supports(kernel::Solver& solver, const TableColumn& column, const std::vector<Lit>& witnesses,
                   std::size_t witness_count) {
  std::vector<std::vector<Lit>> clauses;
  for (const Lit value : column.literals) clauses.push_back({~value});
  for (std::size_t row = 0; row < witnesses.size(); ++row) clauses[column.cells[row]].push_back(witnesses[row]);
  for (const std::vector<Lit>& clause : clauses) {
    if (clause.size() <= witness_count) solver.add_clause(clause);  // or else every witness will do
  }
}

std::vector<Lit> literals_by_row(const TableColumn& column) {
  std::vector<Lit> literals;
  for (const std::uint32_t cell : column.cells) literals.push_back(column.literals[cell]);
  return literals;
}

/// A row with a value of its own shares that value's literal.
std::vector<Lit> make_row_literals(kernel::Solver& solver, const std::vector<TableColumn>& columns) {
  std::vector<Lit> rows(columns[0].cells.size(), kernel::kTrue);
  for (const TableColumn& column : columns) {
    std::vector<std::uint32_t> uses(column.literals.size());
    for (const std::uint32_t cell : column.cells) ++uses[cell];
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (uses[column.cells[row]] == 1) rows[row] = column.literals[column.cells[row]];
    }
  }
  for (Lit& row : rows) {
    if (row == kernel::kTrue) row = solver.add_boolean();
  }
  return rows;
}

void post_row_clauses(kernel::Solver& solver, const std::vector<TableColumn>& columns) {
  const std::vector<Lit> rows = make_row_literals(solver, columns);
  for (const TableColumn& column : columns) {
    std::vector<std::vector<Lit>> holders(column.literals.size());
    for (std::size_t row = 0; row < rows.size(); ++row) holders[column.cells[row]].push_back(rows[row]);
    for (std::size_t i = 0; i < holders.size(); ++i) solver.outline().add_partition(column.literals[i], holders[i]);
    const kernel::Outline::Recording spelled_out(solver.outline(), false);
    for (std::size_t row = 0; row < rows.size(); ++row)
      solver.add_clause({~rows[row], column.literals[column.cells[row]]});
    post_supports(solver, column, rows, rows.size());
  }
}

}  // namespace

void post_table(kernel::Solver& solver, Views xs, std::span<const std::int64_t> cells) {
  if (solver.infeasible()) return;
  const std::vector<Row> rows = xs.empty() ? std::vector<Row>() : possible_rows(solver, xs, cells);
  if (rows.empty()) return solver.require(kernel::kFalse);
  std::vector<TableColumn> columns;
  for (std::size_t index = 0; index < xs.size(); ++index) {
    TableColumn column = make_column(solver, xs[index], rows, index);
    if (column.literals.size() > 1) columns.push_back(std::move(column));
  }
  if (columns.size() < 2 || solver.infeasible()) return;
  const auto is_key = [&](const TableColumn& column) { return column.literals.size() == rows.size(); };
  if (columns.size() == 2 && rows.size() <= kMaxPairsAsClauses) {
    post_supports(solver, columns[0], literals_by_row(columns[1]), columns[1].literals.size());
    post_supports(solver, columns[1], literals_by_row(columns[0]), columns[0].literals.size());
  } else if (rows.size() <= kMaxRowsAsClauses || std::any_of(columns.begin(), columns.end(), is_key)) {
    post_row_clauses(solver, columns);
  } else {
    post_compact_table(solver, columns);
  }
}

}  // namespace subdef::discrete
