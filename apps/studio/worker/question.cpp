#include "studio/worker/question.hpp"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>

#include "studio/descriptor.hpp"

namespace subdef::studio {
namespace {

constexpr std::uint64_t kMemoryMib = 2048;

}  // namespace

Question Question::parse(const std::string& line) try {
  const nlohmann::json fields = nlohmann::json::parse(line);
  Question question;
  fields.at("kind").get_to(question.kind);
  fields.at("revision").get_to(question.revision);
  fields.at("path").get_to(question.path);
  fields.at("text").get_to(question.text);
  for (const nlohmann::json& entry : fields.at("entries"))
    question.entries.push_back({entry.at("name"), entry.at("value"), entry.contains("flow")});
  question.all = fields.value("all", false);
  question.x = fields.value("x", "");
  question.y = fields.value("y", "");
  question.width = std::clamp(fields.value("width", 0.0), 360.0, 10'000.0);
  question.height = std::clamp(fields.value("height", 0.0), 180.0, 10'000.0);
  if (const auto found = fields.find("window"); found != fields.end())
    question.window = {{found->at(0), found->at(1)}, {found->at(2), found->at(3)}};
  return question;
} catch (const nlohmann::json::exception&) {
  throw InputError("the question is malformed");
}

Model Question::compile() const {
  LoadOptions options;
  options.confine_to = ".";
  options.limits = within(HUGE_VAL).limits;
  return Model::parse(text, options, path);
}

Model Question::compile_with_entries() const {
  Model model = compile();
  for (const Entry& entry : entries) model.set(entry.name, entry.value);
  return model;
}

Options Question::within(double seconds) const {
  Options options;
  options.limits = {seconds, kMemoryMib, cancellation};
  return options;
}

void say(const Object& message) {
  if (!write_all(STDOUT_FILENO, message.text() + "\n")) _exit(0);
}

Object object_of(const Rule& rule) {
  return Object()
      .add("name", rule.name)
      .add("scope", rule.scope)
      .add("file", rule.file)
      .add("line", rule.line)
      .add("source", rule.source_line.substr(0, 200));
}

}  // namespace subdef::studio
