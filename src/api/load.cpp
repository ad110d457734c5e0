#include <algorithm>
#include <cctype>

#include "api/planted.hpp"
#include "api/state.hpp"
#include "api/watchdog.hpp"
#include "formats/cplex_lp/reader.hpp"
#include "formats/flatzinc/reader.hpp"
#include "formats/gzip.hpp"
#include "formats/minibex/reader.hpp"
#include "formats/mps/reader.hpp"
#include "formats/text.hpp"
#include "interval/rounding.hpp"
#include "language/compile.hpp"

namespace subdef {
namespace {

std::string format_of(const std::string& name, const std::string& given) {
  if (given.empty() && name == "-") throw InputError("standard input needs --format sd, fzn, minibex, mps or lp");
  std::string word = given.empty() ? name : given;
  std::transform(word.begin(), word.end(), word.begin(), [](unsigned char c) { return std::tolower(c); });
  if (word.ends_with(".gz")) word.resize(word.size() - 3);
  if (given.empty()) word.erase(0, word.find_last_of("./") + 1);
  if (word == "sd" || word == "fzn" || word == "mps" || word == "lp") return word;
  if (word == "qps") return "mps";
  if (word == "minibex" || word == "bch" || word == "mbx") return "minibex";
  if (word == "flatzinc" || (word == "json" && given.empty())) return "fzn";
  if (!given.empty()) throw InputError("unknown format '" + given + "'; the formats are sd, fzn, minibex, mps and lp");
  if (word == "mzn")
    throw InputError("'" + name + "' is a MiniZinc model; run it as: minizinc --solver subdef " + name);
  throw InputError("'" + name + "' does not end in .sd, .fzn, .bch, .mbx, .mps or .lp; name its format with --format");
}

model::Model read(const std::string& format, const std::string& name, std::string text, const LoadOptions& options,
                  const model::Stop& stop) {
  if (format == "sd") {
    std::vector<model::Native> natives;
    for (const auto& [relation, filter] : options.natives) natives.push_back({relation, filter});
    return language::compile(name, std::move(text), options, natives, stop);
  }
  if (!options.parameters.empty() || !options.data_files.empty()) throw InputError("only .sd models take parameters");
  if (!options.tables.empty()) throw InputError("only .sd models take tables");
  if (format == "mps") return formats::read_mps(name, std::move(text), stop);
  if (format == "lp") return formats::read_cplex_lp(name, std::move(text), stop);
  return format == "fzn" ? formats::read_flatzinc(name, std::move(text), stop)
                         : formats::read_minibex(name, std::move(text), stop);
}

template <class GetBytes>
Model build(const std::string& name, const LoadOptions& options, GetBytes get_bytes) {
  const interval::RoundNearest rounding;
  const detail::Watchdog watchdog(options.limits);
  Model loaded;
  detail::ModelState& state = *detail::Access::state(loaded);
  state.format = format_of(name, options.format);
  try {
    const std::string shown = name == "-" ? "<stdin>" : name;
    std::string bytes = formats::unpack_gzip(get_bytes(watchdog.stop()), shown, watchdog.stop());
    state.model = read(state.format, shown, formats::decode_text(std::move(bytes), shown, options.encoding), options,
                       watchdog.stop());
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
  return build(path, options, [&](const model::Stop& stop) { return formats::read_bytes(path, stop); });
}

Model Model::parse(std::string text, const LoadOptions& options, const std::string& name) {
  return build(name, options, [&](const model::Stop&) { return std::move(text); });
}

}  // namespace subdef
