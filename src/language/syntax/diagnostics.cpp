#include "language/syntax/diagnostics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <tuple>

#include "language/limits.hpp"

namespace subdef::language {

void Diagnostics::report(model::Position position, std::string message, std::vector<std::string> notes) {
  for (const model::Position place : places_) {
    if (place.file == position.file && place.offset == position.offset && place.file != model::Position::kNoFile)
      return;
  }
  places_.push_back(position);
  Diagnostic diagnostic = sources_.diagnose(position, std::move(message));
  diagnostic.notes = std::move(notes);
  report(std::move(diagnostic));
}

void Diagnostics::report(Diagnostic diagnostic) {
  errors_.push_back(std::move(diagnostic));
  if (errors_.size() >= kMaxErrors) throw_if_any();
}

void Diagnostics::fail(model::Position position, std::string message, std::vector<std::string> notes) {
  report(position, std::move(message), std::move(notes));
  throw Abandoned{};
}

void Diagnostics::throw_if_any() {
  if (errors_.empty()) return;
  std::stable_sort(errors_.begin(), errors_.end(), [](const Diagnostic& a, const Diagnostic& b) {
    return std::tie(a.file, a.line, a.column) < std::tie(b.file, b.line, b.column);
  });
  if (errors_.size() >= kMaxErrors) errors_.back().notes.push_back(fmt::format("stopped after {} errors", kMaxErrors));
  throw InputError(std::move(errors_));
}

std::string Diagnostics::place(model::Position position) const {
  const Diagnostic located = sources_.diagnose(position, {});
  return fmt::format("{}:{}:{}", located.file, located.line, located.column);
}

std::string suggest(const std::string& name, std::vector<std::string> candidates) {
  constexpr std::size_t kMostCompared = 20000;
  if (candidates.size() > kMostCompared) candidates.resize(kMostCompared);
  const std::string nearest = model::nearest_name(name, candidates);
  return nearest.empty() ? nearest : fmt::format("; did you mean '{}'?", nearest);
}

std::string counted(std::size_t count, const std::string& noun) {
  return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

}  // namespace subdef::language
