#include "subdef/timeline.hpp"

#include <memory>

#include "commands.hpp"
#include "json.hpp"
#include "output.hpp"
#include "request.hpp"

namespace subdef::cli {
namespace {

constexpr std::size_t kAllRelations = static_cast<std::size_t>(Allen::after) + 1;

void show_pair(const Timeline& timeline, const std::string& first, const std::string& second, bool as_json,
               bool& is_first) {
  std::vector<std::string> names;
  for (const Allen relation : timeline.relations(first, second)) names.push_back(to_string(relation));
  if (names.size() == kAllRelations) return;
  if (as_json) {
    print((is_first ? "\n{\"first\": " : ",\n{\"first\": ") + json(first) + ", \"relations\": " + json(names) +
          ", \"second\": " + json(second) + "}");
  } else {
    std::string line = first;
    for (const std::string& name : names) line += (name == names.front() ? " " : "|") + name;
    print(line + " " + second + "\n");
  }
  is_first = false;
}

void narrow_timeline(Request& request) {
  request.catch_signals();
  Timeline timeline;
  Status status = Status::unknown;
  std::vector<std::string> notes;
  try {
    timeline = Timeline::load(request.file, request.load_options);
    request.options.limits.seconds -= request.seconds();
    if (!timeline.narrow(request.options.limits)) status = Status::unsatisfiable;
  } catch (const Interrupted& stop) {
    notes.emplace_back(stop.what());
  }
  if (request.json) print("{\"status\": " + json(to_string(status)) + ", \"pairs\": [");
  const std::vector<std::string>& events = timeline.events();
  bool is_first = true;
  for (std::size_t a = 0; a < events.size() && status != Status::unsatisfiable; ++a) {
    for (std::size_t b = a + 1; b < events.size(); ++b)
      show_pair(timeline, events[a], events[b], request.json, is_first);
  }
  if (request.json) return print("]" + json_ending({}, notes));
  if (status == Status::unsatisfiable) print("unsatisfiable\n");
  print_notes(notes);
}

}  // namespace

Command timeline_command() {
  const auto request = std::make_shared<Request>();
  std::vector<Flag> flags = request->input_flags();
  std::erase_if(flags, [](const Flag& flag) {
    return flag.names != "file" && flag.names != "--json" && flag.names != "--encoding" &&
           !flag.names.ends_with("-limit");
  });
  flags.front().help = "lines such as 'lunch before|meets walk', or - for standard input";
  return {"timeline", "Narrow Allen's relations between events without times", std::move(flags),
          [request] { narrow_timeline(*request); }};
}

}  // namespace subdef::cli
