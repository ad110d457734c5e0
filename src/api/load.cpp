#include <algorithm>
#include <cctype>
#include <filesystem>

#include "api/planted.hpp"
#include "api/state.hpp"
#include "api/watchdog.hpp"
#include "formats/cplex_lp/reader.hpp"
#include "formats/flatzinc/reader.hpp"
#include "formats/gzip.hpp"
#include "formats/minibex/reader.hpp"
#include "formats/mps/reader.hpp"
#include "formats/nl/reader.hpp"
#include "formats/text.hpp"
#include "interval/rounding.hpp"
#include "language/compile.hpp"

namespace subdef {
namespace {

std::string format_of(const std::string& name, const std::string& given) {
  if (given.empty() && name == "-") throw InputError("standard input needs --format sd, fzn, minibex, mps, lp or nl");
  std::string word = given.empty() ? name : given;
  std::transform(word.begin(), word.end(), word.begin(), [](unsigned char c) { return std::tolower(c); });
  if (word.ends_with(".gz")) word.resize(word.size() - 3);
  if (given.empty()) word.erase(0, word.find_last_of("./") + 1);
  if (word == "sd" || word == "fzn" || word == "mps" || word == "lp" || word == "nl") return word;
  if (word == "qps") return "mps";
  if (word == "minibex" || word == "bch" || word == "mbx") return "minibex";
  if (word == "flatzinc" || (word == "json" && given.empty())) return "fzn";
  if (!given.empty())
    throw InputError("unknown format '" + given + "'; the formats are sd, fzn, minibex, mps, lp and nl");
  if (word == "mzn")
    throw InputError("'" + name + "' is a MiniZinc model; run it as: minizinc --solver subdef " + name);
  throw InputError("'" + name +
                   "' does not end in .sd, .fzn, .bch, .mbx, .mps, .lp or .nl; name its format with --format");
}

model::Model read(const std::string& format, const std::string& name, std::string text, const LoadOptions& options,
                  const model::Stop& stop) {
  if (format == "sd") {
    std::vector<model::Native> natives;
    for (const auto& [relation, filter] : options.natives) natives.push_back({relation, filter});
    return language::compile(name, std::move(text), options, natives, stop);
  }
  if (format == "mps") return formats::read_mps(name, std::move(text), stop);
  if (format == "lp") return formats::read_cplex_lp(name, std::move(text), stop);
  return format == "fzn" ? formats::read_flatzinc(name, std::move(text), stop)
                         : formats::read_minibex(name, std::move(text), stop);
}

/// The names that go with `STUB.nl` are in `STUB.col` and `STUB.row`.
formats::NlNames names_beside(std::filesystem::path path, const LoadOptions& options, const model::Stop& stop) {
  if (path.extension() == ".gz") path.replace_extension();
  const auto text_of = [&](const char* extension) -> std::optional<std::string> {
    std::error_code unreadable;
    if (!is_regular_file(path.replace_extension(extension), unreadable)) return std::nullopt;
    return formats::read_text(path, options.encoding, stop);
  };
  return {text_of(".col"), text_of(".row")};
}

/// `path` is empty unless the bytes come from a file.
void fill(detail::ModelState& state, const std::string& name, std::string bytes, const std::string& path,
          const LoadOptions& options, const model::Stop& stop) {
  if (state.format != "sd" && (!options.parameters.empty() || !options.data_files.empty()))
    throw InputError("only .sd models take parameters");
  if (state.format != "sd" && !options.tables.empty()) throw InputError("only .sd models take tables");
  const bool is_nl = state.format == "nl";
  if (!is_nl || !formats::is_binary_nl(bytes)) bytes = formats::decode_text(std::move(bytes), name, options.encoding);
  if (!is_nl) {
    state.model = read(state.format, name, std::move(bytes), options, stop);
    return;
  }
  const formats::NlNames names = path.empty() ? formats::NlNames{} : names_beside(path, options, stop);
  formats::NlProblem problem = formats::read_nl(name, std::move(bytes), names, stop);
  state.model = std::move(problem.model);
  state.nl_layout = std::make_shared<const formats::NlLayout>(std::move(problem.layout));
}

template <class GetBytes>
Model build(const std::string& name, bool is_file, const LoadOptions& options, GetBytes get_bytes) {
  const interval::RoundNearest rounding;
  const detail::Watchdog watchdog(options.limits);
  Model loaded;
  detail::ModelState& state = *detail::Access::state(loaded);
  state.format = format_of(name, options.format);
  try {
    const std::string shown = name == "-" ? "<stdin>" : name;
    std::string bytes = formats::unpack_gzip(get_bytes(watchdog.stop()), shown, watchdog.stop());
    fill(state, shown, std::move(bytes), is_file ? name : "", options, watchdog.stop());
    for (const model::Output& output : state.model.outputs) {
      if (watchdog.stop().requested()) throw model::Interrupted{};
      state.names->add(output.name);
    }
  } catch (const model::Interrupted&) {
    throw Interrupted(watchdog.cause() + " while loading");
  }
  detail::plant_from_environment(state);
  state.history.add_text(state.format);
  for (const auto& parameter : options.parameters) state.history.add_text(parameter.first);
  return loaded;
}

}  // namespace

Model Model::load(const std::string& path, const LoadOptions& options) {
  return build(path, path != "-", options, [&](const model::Stop& stop) { return formats::read_bytes(path, stop); });
}

Model Model::parse(std::string text, const LoadOptions& options, const std::string& name) {
  return build(name, false, options, [&](const model::Stop&) { return std::move(text); });
}

}  // namespace subdef
