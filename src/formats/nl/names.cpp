#include "formats/nl/names.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace subdef::formats::nl {
namespace {

void add_numbered(std::vector<std::string>& names, std::string_view stem, std::size_t count) {
  for (std::size_t i = 1; i <= count; ++i) names.push_back(fmt::format("{}[{}]", stem, i));
}

/// Returns false unless the text has a name of its own for each.
bool rename_all(std::vector<std::string>& names, std::string_view text) {
  std::vector<std::string> given;
  NameTable<bool> taken;
  for (std::size_t at = 0, end = 0; at < text.size(); at = end + 1) {
    end = std::min(text.find('\n', at), text.size());
    std::string_view name = text.substr(at, end - at);
    name = name.substr(0, name.find_last_not_of(" \t") + 1);
    if (name.empty()) continue;
    if (!taken.add(name, true)) return false;
    given.emplace_back(name);
  }
  if (given.size() != names.size()) return false;
  names = std::move(given);
  return true;
}

}  // namespace

Labels labels_of(const Header& header, const NlNames& names, model::Model& model) {
  Labels labels;
  add_numbered(labels.variables, "_svar", header.variables.size());
  add_numbered(labels.rows, "_scon", header.rows);
  add_numbered(labels.rows, "_slogcon", header.logical_rows);
  add_numbered(labels.rows, "_sobj", header.objectives);
  const auto take = [&](std::vector<std::string>& list, const std::optional<std::string>& text, const char* extension) {
    if (!text || rename_all(list, *text)) return;
    Diagnostic& warning = model.warnings.emplace_back();
    warning.file = model.sources.name(0);
    warning.message =
        fmt::format("its {} file is ignored, since it does not hold {} different names", extension, list.size());
  };
  take(labels.variables, names.columns, ".col");
  take(labels.rows, names.rows, ".row");
  return labels;
}

}  // namespace subdef::formats::nl
