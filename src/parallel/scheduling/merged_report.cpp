#include "parallel/scheduling/merged_report.hpp"

#include <utility>

namespace subdef::parallel {

std::size_t words_in(const std::vector<Words>& findings) {
  std::size_t words = 0;
  for (const Words& finding : findings) words += 1 + finding.size();
  return words;
}

void MergedReport::add(Report report) {
  has_any_ = true;
  for (const std::int64_t id : report.finished) {
    if (opened_.erase(id) == 0) sum_.finished.push_back(id);
  }
  for (Subproblem& subproblem : report.rest) opened_[subproblem.id] = std::move(subproblem);
  words_ += words_in(report.findings);
  for (Words& finding : report.findings) sum_.findings.push_back(std::move(finding));
  sum_.tally += report.tally;
  sum_.doubted = sum_.doubted || report.doubted;
  sum_.work += report.work;
  sum_.nodes += report.nodes;
  sum_.microseconds += report.microseconds;
  const bool is_new_error = report.exit > Report::Exit::left && report.exit > sum_.exit;
  if (is_new_error || sum_.text.empty()) sum_.text = std::move(report.text);
  sum_.exit = std::max(sum_.exit, report.exit);
}

Report MergedReport::take() {
  for (auto& each : opened_) sum_.rest.push_back(std::move(each.second));
  opened_.clear();
  words_ = 0;
  has_any_ = false;
  return std::exchange(sum_, {});
}

}  // namespace subdef::parallel
