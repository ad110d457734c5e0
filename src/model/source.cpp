#include "model/source.hpp"

#include <algorithm>
#include <numeric>

namespace subdef::model {
namespace {

/// Generated files have lines of megabytes; a diagnostic keeps this much on either side of its place.
constexpr std::size_t kContextBytes = 2000;

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0) != 0x80; }

char lowered(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

std::vector<std::uint32_t> characters(std::string_view text) {
  std::vector<std::uint32_t> all;
  for (const char byte : text) {
    if (all.empty() || starts_character(byte)) all.push_back(0);
    all.back() = all.back() << 8 | static_cast<unsigned char>(lowered(byte));
  }
  return all;
}

/// Insertions, deletions, replacements and swaps of neighbours.
std::size_t edit_distance(const std::vector<std::uint32_t>& a, const std::vector<std::uint32_t>& b) {
  std::vector<std::size_t> older(b.size() + 1), previous(b.size() + 1), row(b.size() + 1);
  std::iota(row.begin(), row.end(), std::size_t{0});
  for (std::size_t i = 1; i <= a.size(); ++i) {
    older.swap(previous);
    previous.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      row[j] = std::min({previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] != b[j - 1])});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) row[j] = std::min(row[j], older[j - 2] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::uint32_t Sources::add(std::string name, std::string text, bool is_built_in) {
  if (text.size() >= Position::kNoFile) throw InputError(name + " is larger than 4 GiB");
  files_.push_back(std::make_shared<const File>(File{std::move(name), std::move(text), is_built_in}));
  return static_cast<std::uint32_t>(files_.size() - 1);
}

Diagnostic Sources::diagnose(Position position, std::string message) const {
  Diagnostic diagnostic;
  diagnostic.message = std::move(message);
  if (position.file >= files_.size()) return diagnostic;

  const std::string_view all = text(position.file);
  const std::string_view before = all.substr(0, position.offset);
  const std::size_t start = before.rfind('\n') + 1;
  const std::string_view line = all.substr(start, all.find('\n', before.size()) - start);
  diagnostic.file = name(position.file);
  diagnostic.line = 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'));
  diagnostic.column = 1 + static_cast<int>(std::count_if(before.begin() + start, before.end(), starts_character));
  std::size_t end = std::min(line.size(), before.size() - start + kContextBytes);
  while (end < line.size() && !starts_character(line[end])) ++end;
  diagnostic.source_line = line.substr(0, end);
  return diagnostic;
}

void Sources::fail(Position position, std::string message) const {
  throw InputError(std::vector{diagnose(position, std::move(message))});
}

std::string nearest_name(std::string_view name, const std::vector<std::string>& candidates) {
  constexpr std::size_t kLongestName = 200;
  if (name.size() > kLongestName) return {};
  const std::vector<std::uint32_t> written = characters(name);
  std::size_t best_distance = (written.size() + 1) / 3 + 1;
  std::string best;
  for (const std::string& candidate : candidates) {
    if (candidate == name || candidate.size() > kLongestName) continue;
    const std::size_t distance = edit_distance(written, characters(candidate));
    if (distance < best_distance || (distance == best_distance && !best.empty() && candidate < best)) {
      best_distance = distance;
      best = candidate;
    }
  }
  return best;
}

}  // namespace subdef::model
