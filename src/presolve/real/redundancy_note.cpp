#include "presolve/real/redundancy_note.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "model/label.hpp"
#include "presolve/real/restatement.hpp"

namespace subdef::presolve {
namespace {

constexpr std::string_view kRedundant = "Redundant, given the other equations: ";
/// A note is worth a few milliseconds. These are the nodes of a model, and words of exact arithmetic.
constexpr std::size_t kMostNodesForNote = 30'000;
constexpr std::int64_t kMostWorkForNote = 50'000;

}  // namespace

std::string name_rules(const model::Model& model, const std::vector<std::size_t>& constraints) {
  constexpr std::size_t kMostNamed = 8;
  std::vector<std::string> labels;
  std::size_t seen = 0;
  for (; seen < constraints.size() && labels.size() < kMostNamed; ++seen) {
    std::string label = label_of(model, model.constraints[constraints[seen]].origin);
    if (std::ranges::find(labels, label) == labels.end()) labels.push_back(std::move(label));
  }
  const std::string list = fmt::format("{}", fmt::join(labels, ", "));
  return seen < constraints.size() ? fmt::format("{} and {} more", list, constraints.size() - seen) : list;
}

std::string redundancy_note(const model::Model& model, const std::vector<std::size_t>& constraints) {
  return fmt::format("{}{}.", kRedundant, name_rules(model, constraints));
}

void note_linear_combinations(const model::Model& model, std::vector<std::string>& notes) {
  const auto is_real = [](const model::Variable& variable) { return variable.type == model::Type::real; };
  const auto is_that_note = [](const std::string& note) { return note.starts_with(kRedundant); };
  if (model.dag.size() > kMostNodesForNote || std::ranges::none_of(model.variables, is_real) ||
      std::ranges::any_of(notes, is_that_note))
    return;
  Restatement restatement(model);
  drop_linear_combinations(restatement, kMostWorkForNote);
  if (!restatement.redundant.empty()) notes.push_back(redundancy_note(model, restatement.redundant));
}

}  // namespace subdef::presolve
