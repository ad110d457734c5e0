#include "helpers.hpp"

#include <cstdlib>
#include <fstream>
#include <functional>
#include <stdexcept>

#include "model/evaluate.hpp"

namespace subdef::testing {
namespace {

std::string describe(const model::Model& model, const model::Evaluator& evaluator) {
  std::string text;
  for (const model::Output& output : model.outputs) {
    const auto label = [&](std::int64_t code) {
      return output.labels ? model.labels[*output.labels][code] : std::to_string(code);
    };
    std::string value;
    for (const auto& [member, belongs] : output.members) {
      if (evaluator.truth(belongs) == model::Truth::yes) value += (value.empty() ? "" : ",") + label(member);
    }
    text += (text.empty() ? "" : " ") + output.name + "=" +
            (output.is_set ? "{" + value + "}" : label(*evaluator.integer(output.expr)));
  }
  return text;
}

}  // namespace

model::Model compile(const std::string& text, const LoadOptions& options, const std::string& name) {
  const model::Stop stop;
  return language::compile(name, text, options, {}, stop);
}

Solutions solutions_of(const model::Model& model) {
  constexpr std::uint64_t kLargestDomain = 1000;
  Solutions found;
  model::Evaluator evaluator(model);
  model::Solution point;
  point.integers.resize(model.variables.size());
  const std::function<void(std::size_t)> assign = [&](std::size_t variable) {
    if (variable == model.variables.size()) {
      evaluator.load(point);
      if (evaluator.verdict() == model::Truth::maybe) throw std::logic_error("the evaluator cannot decide");
      if (evaluator.verdict() == model::Truth::yes) found.insert(describe(model, evaluator));
      return;
    }
    const model::Variable& declared = model.variables[variable];
    if (declared.type == model::Type::real || declared.values.size() > kLargestDomain)
      throw std::logic_error("too many values to try");
    for (const std::int64_t value : declared.values.values()) {
      point.integers[variable] = value;
      assign(variable + 1);
    }
  };
  assign(0);
  return found;
}

std::string errors_of(const std::string& text, const LoadOptions& options, const std::string& name) {
  std::string lines;
  try {
    compile(text, options, name);
  } catch (const InputError& error) {
    for (const Diagnostic& diagnostic : error.diagnostics()) {
      lines +=
          std::to_string(diagnostic.line) + ":" + std::to_string(diagnostic.column) + " " + diagnostic.message + "\n";
      for (const std::string& note : diagnostic.notes) lines += "  " + note + "\n";
    }
  }
  return lines;
}

Folder::Folder() {
  std::string pattern = (std::filesystem::temp_directory_path() / "subdef-XXXXXX").string();
  if (mkdtemp(pattern.data()) == nullptr) throw std::runtime_error("cannot make a temporary folder");
  root_ = pattern;
}

Folder::~Folder() {
  std::error_code ignored;
  std::filesystem::remove_all(root_, ignored);
}

std::string Folder::write(const std::string& name, const std::string& bytes) const {
  std::filesystem::create_directories((root_ / name).parent_path());
  std::ofstream(root_ / name, std::ios::binary) << bytes;
  return path(name);
}

}  // namespace subdef::testing
