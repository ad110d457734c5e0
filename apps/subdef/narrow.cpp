#include <map>
#include <memory>

#include "commands.hpp"
#include "json.hpp"
#include "output.hpp"
#include "request.hpp"

namespace subdef::cli {
namespace {

NarrowBy method_named(const std::string& name) {
  const std::map<std::string, NarrowBy> methods{{"auto", NarrowBy::automatic},
                                                {"2b", NarrowBy::propagation},
                                                {"3b", NarrowBy::shaving},
                                                {"nc", NarrowBy::nc},
                                                {"hull", NarrowBy::hull}};
  const auto found = methods.find(name);
  if (found == methods.end()) throw InputError("--by takes 2b, 3b, nc, hull or auto, not '" + name + "'");
  return found->second;
}

void narrow(Request& request) {
  const Model* model = request.load(", \"domains\": {}");
  if (model == nullptr) return;
  request.allow_gathering();
  const Narrowing result = request.ask([&] { return model->narrow(request.options); });
  if (request.json) {
    print("{\"status\": " + json(to_string(result.status)) + ", \"domains\": " + json(result.domains) +
          json_ending(result.statistics, result.notes));
    return;
  }
  if (result.status == Status::unsatisfiable) print("unsatisfiable\n");
  std::vector<std::pair<std::string, std::string>> rows;
  for (std::size_t i = 0; i < result.domains.size(); ++i)
    rows.emplace_back(result.domains.name(i), to_string(result.domains[i]));
  print_table(rows);
  print_notes(result.notes);
}

}  // namespace

Command narrow_command() {
  const auto request = std::make_shared<Request>();
  std::vector<Flag> flags = request->question_flags();
  flags.insert(flags.begin() + 1,
               {"--by", "METHOD", "2b, 3b, nc, hull or auto (auto)",
                [request](const std::string& name) { request->options.narrow_by = method_named(name); }});
  return {"narrow", "Show which values each variable can still take", std::move(flags),
          [request] { narrow(*request); }};
}

}  // namespace subdef::cli
