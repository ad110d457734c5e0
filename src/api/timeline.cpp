#include "subdef/timeline.hpp"

#include <algorithm>

#include "api/watchdog.hpp"
#include "formats/text.hpp"
#include "model/source.hpp"
#include "structure/allen.hpp"
#include "subdef/cancellation.hpp"

namespace subdef {
namespace {

using structure::AllenSet;

constexpr std::size_t kMostEvents = 5000;
constexpr const char* kNames[] = {"before",     "meets",  "overlaps", "finished_by",   "contains", "starts", "equals",
                                  "started_by", "during", "finishes", "overlapped_by", "met_by",   "after"};

std::string suggestion(std::string_view name, const std::vector<std::string>& known) {
  const std::string nearest = model::nearest_name(name, known);
  return nearest.empty() ? nearest : "; did you mean '" + nearest + "'?";
}

std::string with_plain_blanks(std::string text) {
  constexpr std::string_view kNoBreakSpace = "\xc2\xa0";
  for (std::size_t at = 0; (at = text.find(kNoBreakSpace, at)) != std::string::npos;) text.replace(at, 2, "  ");
  return text;
}

/// Separated by blanks or bars, up to a comment.
std::vector<std::string_view> words_of(std::string_view line) {
  constexpr std::string_view kSeparators = " \t|;";
  line = line.substr(0, line.find("//"));
  std::vector<std::string_view> words;
  for (std::size_t at = line.find_first_not_of(kSeparators); at != std::string_view::npos;) {
    words.push_back(line.substr(at, line.find_first_of(kSeparators, at) - at));
    at = line.find_first_not_of(kSeparators, at + words.back().size());
  }
  return words;
}

Timeline read_timeline(const std::string& path, const std::string& encoding, const model::Stop& stop) {
  model::Sources sources;
  const std::uint32_t file =
      sources.add(path == "-" ? "<stdin>" : path, with_plain_blanks(formats::read_text(path, encoding, stop)));
  const std::string_view text = sources.text(file);
  const auto place = [&](std::string_view word) {
    return model::Position{file, static_cast<std::uint32_t>(word.data() - text.data())};
  };
  const std::vector<std::string> names(std::begin(kNames), std::end(kNames));
  Timeline timeline;
  for (std::size_t start = 0, end = 0; start < text.size(); start = end + 1) {
    if (stop.requested()) throw model::Interrupted{};
    end = std::min(text.find('\n', start), text.size());
    const std::vector<std::string_view> words = words_of(text.substr(start, end - start));
    if (words.empty()) continue;
    if (words.size() < 3)
      sources.fail(place(words[0]), "expected an event, relations and an event, as in: lunch before|meets walk");
    std::vector<Allen> relations;
    for (std::size_t i = 1; i + 1 < words.size(); ++i) {
      const auto known = std::find(names.begin(), names.end(), words[i]);
      if (known == names.end()) {
        const std::string hint = suggestion(words[i], names);
        sources.fail(place(words[i]), "unknown relation '" + std::string(words[i]) + "'" +
                                          (hint.empty() ? "; an event's name has no blanks" : hint));
      }
      relations.push_back(static_cast<Allen>(known - names.begin()));
    }
    if (std::find(names.begin(), names.end(), words.back()) != names.end()) {
      sources.fail(place(words.back()), "expected an event after this relation");
    }
    timeline.relate(std::string(words.front()), relations, std::string(words.back()));
  }
  return timeline;
}

}  // namespace

std::string to_string(Allen relation) { return kNames[static_cast<int>(relation)]; }

Timeline Timeline::load(const std::string& path, const LoadOptions& options) {
  return detail::within(options.limits,
                        [&](const model::Stop& stop) { return read_timeline(path, options.encoding, stop); });
}

std::size_t Timeline::add(const std::string& event) {
  if (const auto known = places_.find(event); known != places_.end()) return known->second;
  if (events_.size() == kMostEvents) throw InputError("a timeline holds at most 5,000 events");
  for (auto& row : relations_) row.push_back(structure::kAnyRelation);
  relations_.emplace_back(events_.size(), structure::kAnyRelation).push_back(1 << static_cast<int>(Allen::equals));
  events_.push_back(event);
  return places_[event] = events_.size() - 1;
}

void Timeline::relate(const std::string& first, const std::vector<Allen>& any_of, const std::string& second) {
  AllenSet allowed = 0;
  for (const Allen relation : any_of) allowed |= 1 << static_cast<int>(relation);
  const std::size_t a = add(first), b = add(second);
  relations_[a][b] &= allowed;
  relations_[b][a] &= structure::converse(allowed);
}

bool Timeline::narrow(const Limits& limits) {
  return detail::within(limits,
                        [&](const model::Stop& stop) { return structure::make_path_consistent(relations_, stop); });
}

std::vector<Allen> Timeline::relations(const std::string& first, const std::string& second) const {
  for (const std::string* event : {&first, &second}) {
    if (!places_.contains(*event)) throw InputError("there is no event '" + *event + "'" + suggestion(*event, events_));
  }
  const AllenSet allowed = relations_[places_.at(first)][places_.at(second)];
  std::vector<Allen> left;
  for (int bit = 0; bit < structure::kAllenRelations; ++bit) {
    if ((allowed >> bit & 1) != 0) left.push_back(static_cast<Allen>(bit));
  }
  return left;
}

}  // namespace subdef
