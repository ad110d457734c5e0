// Each question, and loading, as a job. A plain model is copied for it, so Python may go on changing the original.
#include <map>

#include "job.hpp"
#include "models.hpp"
#include "subdef/inspection.hpp"

namespace subdef::python {
namespace {

using Text = const std::string&;

template <class Value>
bool take_option(const nb::dict& given, const char* key, Value& target) {
  if (!given.contains(key)) return false;
  if (!nb::try_cast(given[key], target))
    throw nb::value_error(("the option '" + std::string(key) + "' cannot be " + nb::repr(given[key]).c_str()).c_str());
  return true;
}

Options options_of(const nb::dict& given) {
  Options options;
  take_option(given, "all", options.all);
  take_option(given, "max_solutions", options.max_solutions);
  take_option(given, "time_limit", options.limits.seconds);
  take_option(given, "memory_limit", options.limits.memory_mib);
  options.absolute_precision = take_option(given, "precision", options.precision);
  take_option(given, "rel_gap", options.rel_gap);
  options.absolute_gap = take_option(given, "abs_gap", options.abs_gap);
  take_option(given, "eq_tolerance", options.eq_tolerance);
  take_option(given, "seed", options.seed);
  take_option(given, "search", options.search);
  take_option(given, "threads", options.threads);
  take_option(given, "checkpoint", options.checkpoint);
  take_option(given, "verify", options.verify);
  if (std::string by; take_option(given, "by", by)) {
    const std::map<std::string, NarrowBy> methods{{"auto", NarrowBy::automatic},
                                                  {"propagation", NarrowBy::propagation},
                                                  {"shaving", NarrowBy::shaving},
                                                  {"hull", NarrowBy::hull}};
    if (!methods.contains(by)) throw nb::value_error("'by' is 'auto', 'propagation', 'shaving' or 'hull'");
    options.narrow_by = methods.at(by);
  }
  return options;
}

/// `work` takes the options, and the job.
Job start_job(const nb::dict& given, std::function<Job::Answer(const Options&, Job::Shared&)> work) {
  return Job([options = options_of(given), task = std::move(work)](Job::Shared& job) mutable {
    options.limits.cancellation = &job.cancellation;
    return task(options, job);
  });
}

template <class Reply>
Job::Answer as_fields(Reply reply) {
  return [kept = std::move(reply)] { return nb::object(fields_of(kept)); };
}

template <class Bound>
Job::Answer as_object(Bound bound) {
  return [kept = std::move(bound)]() mutable { return nb::cast(std::move(kept)); };
}

std::shared_ptr<const Model> copy_for_job(const Handle& self) {
  return std::make_shared<const Model>(with_objective_shown(self.owner->model));
}

Job start_solve(const Handle& self, const nb::dict& given, bool waits) {
  return start_job(given,
                   [owner = self.owner, model = copy_for_job(self), waits](const Options& options, Job::Shared& job) {
                     const bool only_best = model->has_objective() && !options.all && options.max_solutions <= 1;
                     return as_fields(model->solve(options, [&](const Solution& solution) {
                       job.deliver({owner, solution}, only_best, waits);
                       return !job.cancellation.requested();
                     }));
                   });
}

Job start_question(const Handle& self, Text question, const nb::dict& given, Text variable) {
  return start_job(given, [owner = self.owner, model = copy_for_job(self), question, variable](const Options& options,
                                                                                               Job::Shared&) {
    if (question == "narrow") return as_object(Narrowed{owner, model->narrow(options)});
    if (question == "count") return as_fields(count(*model, options));
    return as_fields(question == "why" ? model->why(variable, options) : model->explain(options));
  });
}

std::map<std::string, std::string> texts_of(const nb::dict& given) {
  std::map<std::string, std::string> texts;
  for (const auto& [key, value] : given) texts[nb::cast<std::string>(key)] = nb::cast<std::string>(value);
  return texts;
}

Job start_load(Text name, nb::handle text, const nb::dict& given) {
  LoadOptions options;
  take_option(given, "format", options.format);
  take_option(given, "encoding", options.encoding);
  take_option(given, "data_files", options.data_files);
  take_option(given, "import_folders", options.import_folders);
  options.parameters = texts_of(given["parameters"]);
  options.tables = texts_of(given["tables"]);
  const std::optional<std::string> source = text.is_none() ? std::nullopt : std::optional(nb::cast<std::string>(text));
  return Job([name, source, options](Job::Shared& job) mutable {
    options.limits.cancellation = &job.cancellation;
    return as_object(
        Handle{std::make_shared<Owner>(source ? Model::parse(*source, options, name) : Model::load(name, options))});
  });
}

/// Jobs take turns at an open model.
struct Opened {
  struct State {
    State(const Model& model, OpenModel::Check check) : open(model, check) {}
    std::mutex turn;
    OpenModel open;
  };

  std::shared_ptr<Owner> owner;
  std::shared_ptr<State> state;
};

Job::Answer as_change(OpenModel::Change change) {
  return [kept = std::move(change)] { return kept.accepted ? nb::none() : nb::object(fields_of(kept.explanation)); };
}

Job::Answer ask_open(const Opened& self, Text request, Text name, Text value, const Options& options,
                     Job::Shared& job) {
  const std::lock_guard turn(self.state->turn);
  OpenModel& open = self.state->open;
  if (request == "set") return as_change(open.set(name, value, options));
  if (request == "restore") return as_change(open.restore(name, options));
  if (request == "unset") return open.unset(name), Job::Answer();
  if (request == "retract") return open.retract(name), Job::Answer();
  if (request == "narrow") return as_object(Narrowed{self.owner, open.narrow(options)});
  if (request != "solve") return as_fields(request == "why" ? open.why(name, options) : open.explain(options));
  Result result = open.solve(options);
  for (Solution& solution : result.solutions) job.deliver({self.owner, std::move(solution)}, false, false);
  return as_fields(std::move(result));
}

/// The job copies the condition out of its model, which therefore must not change until the job is done.
Job start_require(const Opened& self, nb::handle condition, Text name, const nb::dict& given) {
  const Term term = to_term(condition);
  Options options = options_of(given);
  self.owner->check_owns(term);
  const Expr& expr = term.expr();
  ++self.owner->readers;
  std::shared_ptr<Owner> reading(self.owner.get(), [kept = self.owner](Owner* owner) { --owner->readers; });
  return Job([self, expr, name, options, claim = std::move(reading)](Job::Shared& job) mutable {
    const std::shared_ptr<Owner> until_done = std::move(claim);
    options.limits.cancellation = &job.cancellation;
    const std::lock_guard turn(self.state->turn);
    return as_change(self.state->open.require(expr, name, options));
  });
}

}  // namespace

void bind_questions(nb::module_& module) {
  module.def("solve", &start_solve);
  module.def("ask", &start_question);
  module.def("load", &start_load, nb::arg(), nb::arg().none(), nb::arg());
  nb::class_<Opened>(module, "OpenModel")
      .def("__init__",
           [](Opened* self, const Handle& model, bool searches) {
             const auto check = searches ? OpenModel::Check::search : OpenModel::Check::propagation;
             new (self) Opened{model.owner, std::make_shared<Opened::State>(model.owner->model, check)};
           })
      .def("require", &start_require)
      .def("ask", [](const Opened& self, Text request, const nb::dict& given, Text name, Text value) {
        return start_job(given, [=](const Options& options, Job::Shared& job) {
          return ask_open(self, request, name, value, options, job);
        });
      });
}

}  // namespace subdef::python
