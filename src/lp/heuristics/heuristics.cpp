#include "lp/heuristics/heuristics.hpp"

namespace subdef::lp {
namespace {

/// So many failures in a row halve a heuristic's share.
constexpr double kFailuresToHalve = 8;
/// A run may take this much work, and this share of all so far.
constexpr double kRunAllowance = 1e6;
constexpr double kRunShare = 0.5;

}  // namespace

Heuristics::Heuristics()
    : records_{{{"rounding", round_and_propagate, 0.02}},
               {{"diving", dive, 0.08}},
               {{"feasibility_jump", jump_to_feasibility, 0.03, true}}} {}

std::vector<double> solve_for_reals(Workspace& w) {
  const double threshold = w.incumbent.threshold();
  double least = 0;
  bool is_settled = true;
  for (int column = 0; column < w.domains.columns(); ++column) {
    const double cost = w.question.program.cost[column];
    if (cost != 0) least += cost * (cost > 0 ? w.domains.lower[column] : w.domains.upper[column]);
    is_settled = is_settled && w.domains.is_fixed(column);
  }
  if (least >= threshold) return {};
  if (is_settled) return w.domains.lower;
  if (w.lp.solve(threshold) != Status::optimal || w.lp.objective() >= threshold) return {};
  return w.rounded(w.lp.point());
}

void Heuristics::run(Workspace& w, const std::vector<double>& point,
                     const std::function<void(std::span<const double>)>& complete) {
  std::optional<WarmStart> start;
  for (Record& record : records_) {
    const auto before = static_cast<double>(w.work());
    const bool has_solution = w.incumbent.cost < kInfinity;
    const double share = record.heuristic.share / (1 + record.failures / kFailuresToHalve / (has_solution ? 1 : 4));
    if (record.work > share * before || (has_solution && record.heuristic.is_for_first_solution)) continue;
    if (!start) start = w.lp.save(1, false);
    const std::size_t length = w.domains.trail().size();
    const double allowed = kRunAllowance + (record.heuristic.is_for_first_solution ? 2 * share : kRunShare) * before;
    const std::vector<double> found = record.heuristic.search(w, point, static_cast<std::uint64_t>(before + allowed));
    w.domains.undo(length);
    w.lp.resume(*start);
    const double cost = w.incumbent.cost;
    if (!found.empty()) complete(found);
    if (w.lp.added_rows().size() != start->rows->size()) start.reset();
    record.work += static_cast<double>(w.work()) - before;
    record.solutions += w.incumbent.cost < cost;
    record.failures = w.incumbent.cost < cost ? 0 : record.failures + 1;
  }
}

void Heuristics::add_statistics(model::Statistics& statistics) const {
  for (const Record& record : records_) {
    if (record.work == 0) continue;
    statistics[std::string(record.heuristic.name) + "_solutions"] += record.solutions;
    statistics[std::string(record.heuristic.name) + "_work"] += record.work;
  }
}

}  // namespace subdef::lp
