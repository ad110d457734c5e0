#include "relaxation/planted_rows.hpp"

#include "kernel/planted_check.hpp"

namespace subdef::relaxation {
namespace {

Interval planted_range(const kernel::PlantedCheck& planted, const Column& column) {
  if (column.kind == Column::literal)
    return {planted.knows(column.lit) ? 1.0 : 0.0, planted.knows(~column.lit) ? 0.0 : 1.0};
  if (column.kind == Column::own) return column.first_range;
  const Operand x = column.operand();
  return {x.end_at(planted.known_lower(x.view)), -x.end_at(planted.known_lower(-x.view))};
}

}  // namespace

void check_planted_row(const kernel::Solver& solver, std::span<const Column> columns, const Row& row,
                       const char* kind) {
  if (!solver.planted() || !solver.planted()->knows(kernel::kTrue)) return;
  Interval sum;
  for (const auto& [column, value] : row.entries) sum += value * planted_range(*solver.planted(), columns[column]);
  if (sum.lower() > row.upper || sum.upper() < row.lower) model::report_excluded(kind);
}

}  // namespace subdef::relaxation
