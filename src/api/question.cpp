#include "api/question.hpp"

#include "subdef/error.hpp"

namespace subdef::detail {
namespace {

const Options& checked(const Options& options) {
  const auto require_size = [](double value, const char* name) {
    if (!(value >= 0 && value < interval::kInfinity))
      throw InputError(std::string(name) + " must be a finite number, 0 or more");
  };
  require_size(options.precision, "the precision");
  require_size(options.rel_gap, "the relative gap");
  require_size(options.abs_gap, "the absolute gap");
  require_size(options.eq_tolerance, "the tolerance of equations");
  if (!(options.limits.seconds >= 0)) throw InputError("the time limit must be 0 or more");
  if (options.threads > 1024) throw InputError("at most 1024 threads can be used");
  return options;
}

}  // namespace

Question::Question(const Options& options) : watchdog_(checked(options).limits), run_{options, watchdog_.stop()} {
  run_.options.checkpoint.clear();
  run_.options.cluster = nullptr;
  if (!options.on_progress) return;
  run_.on_progress = [this](const Progress& progress) {
    const interval::RoundNearest for_the_user;
    run_.options.on_progress(progress);
  };
}

Question::Question(const Options& options, const ModelState& state) : Question(options) {
  run_.options.checkpoint = options.checkpoint;
  run_.options.cluster = options.cluster;
  if (options.checkpoint.empty()) return;
  model::Hash wording = state.history;
  const model::Sources& sources = state.model.sources;
  for (std::uint32_t file = 0; file < sources.size(); ++file) {
    if (!sources.is_built_in(file)) wording.add_text(sources.text(file));
  }
  run_.wording = wording.value();
}

void Question::finish(model::Statistics& statistics, std::vector<std::string>& notes, bool complete) const {
  statistics["seconds"] = watchdog_.seconds();
  if (!complete && !watchdog_.cause().empty()) notes.push_back(watchdog_.cause());
}

}  // namespace subdef::detail
