#include <memory>

#include "answer_form.hpp"
#include "commands.hpp"
#include "csv.hpp"
#include "json.hpp"
#include "output.hpp"
#include "plot.hpp"
#include "progress_line.hpp"
#include "request.hpp"
#include "text_table.hpp"

namespace subdef::cli {
namespace {

std::string explanation_of(Proof proof) {
  switch (proof) {
    case Proof::exact:
      return "exact";
    case Proof::unique:
      return "unique: proved to be the only one in this box";
    case Proof::exists:
      return "exists: proved to lie in this box";
    case Proof::inner:
      return "inner: every point of this box is one";
    default:
      return "candidate: neither proved nor refuted";
  }
}

std::string marginals_json(const std::string& field, const std::vector<Marginal>& marginals) {
  std::string list;
  for (const Marginal& marginal : marginals) {
    list += std::string(list.empty() ? "" : ", ") + "{\"name\": " + json(marginal.name) +
            ", \"value\": " + json(marginal.value) + ", \"binding\": " + json(marginal.binding) + "}";
  }
  return list.empty() ? list : ", " + json(field) + ": [" + list + "]";
}

/// Those that are not zero.
std::string marginals_text(const std::string& heading, const std::vector<Marginal>& marginals) {
  constexpr std::size_t kMostListed = 20;
  Table table;
  std::size_t count = 0;
  for (const Marginal& marginal : marginals) {
    if (marginal.value != Range{0, 0} && ++count <= kMostListed)
      table.rows.push_back({{marginal.name}, {brief(marginal.value)}});
  }
  if (count == 0) return "";
  const std::string rest =
      count > kMostListed ? "  and " + std::to_string(count - kMostListed) + " more, which --json lists\n" : "";
  return heading + "\n" + as_text({table}, "  ", 0) + rest;
}

class Solve {
 public:
  std::vector<Flag> flags(Cluster* cluster) {
    using Text = const std::string&;
    std::vector<Flag> flags = request_.search_flags(cluster);
    Options& options = request_.options;
    flags.insert(
        flags.begin() + 1,
        {
            {"-a,--all", "", "every solution; of an optimisation, every improving one",
             [&options](Text) { options.all = true; }},
            {"-n", "N", "at most so many solutions",
             [&options](Text text) {
               options.max_solutions = parse_count("-n", text);
               options.all = options.all || options.max_solutions == 0;
             }},
            {"--search", "NAME", "how to search (auto)", [&options](Text text) { options.search = text; }},
            {"--no-learning", "", "learn nothing from conflicts, to measure what that gains",
             [&options](Text) { options.learning = false; }},
            {"--verify", "", "prove each solution again, by a separate checker",
             [&options](Text) { options.verify = true; }},
            {"--csv", "", "write the solutions as CSV", [this](Text) { csv_ = true; }},
            {"--plot", "X,Y", "draw the solution set over two reals, as SVG", [this](Text text) { axes_ = text; }},
            {"--progress", "", "report a long search's state even where standard error is no terminal",
             [this](Text) { progress_.log_anywhere(); }},
            {"--statistics", "", "show the work done", [this](Text) { statistics_ = true; }},
        });
    const std::vector<Flag> forms =
        form_.flags(request_, "write the answer to a .xlsx or .csv file, or the plot to an SVG file");
    flags.insert(flags.begin() + 3, forms.begin(), forms.end());
    return flags;
  }

  void run() {
    if (csv_ && request_.json) throw InputError("choose one of --csv and --json");
    if (axes_) return draw();
    if (csv_ && !form_.file.empty()) throw InputError("-o goes with neither --csv nor --json");
    form_.check_file(request_);
    const Model* model = request_.load(", \"solutions\": []");
    if (model == nullptr) return;
    Options& options = request_.options;
    if (model->format() == "minibex" && !model->has_objective() && options.max_solutions == 0) options.all = true;
    if (model->maximizes()) progress_.expect_maximum();
    options.on_progress = [this](const Progress& progress) {
      const auto held = request_.hard_stop.hold();
      progress_.show(progress);
      if (progress.objective != Range{}) last_objective_ = progress.objective;
    };
    request_.hard_stop.expect([this, model](const std::string& cause) { return finish_early(*model, cause), 0; });

    const bool only_best = model->has_objective() && !options.all && options.max_solutions <= 1;
    const auto take = [&](const Solution& solution) {
      const auto held = request_.hard_stop.hold();
      only_best ? void(best_ = solution) : show(solution, *model);
      return true;
    };
    finish(request_.ask([&] { return model->solve(options, take); }), *model, true);
  }

 private:
  /// The solutions so far are all that is known.
  void finish_early(const Model& model, const std::string& cause) {
    Result result;
    if (shown_ > candidates_ || (best_ && best_->proof != Proof::candidate)) result.status = Status::satisfied;
    result.statistics["seconds"] = request_.seconds();
    result.notes = {cause};
    if (model.has_objective()) result.objective = last_objective_;
    if (model.has_objective() && !last_objective_)
      result.notes.emplace_back("there was no time left to tell how good a solution is");
    finish(result, model, !model.has_objective());
  }

  void finish(const Result& result, const Model& model, bool knows_broken) {
    if (best_) show(*best_, model);
    progress_.clear();
    if (request_.json) {
      finish_json(result, knows_broken);
    } else if (csv_) {
      print_beside(csv(rows_), summary(result, model));
    } else if (!form_.file.empty()) {
      save(summary(result, model), model);
    } else {
      print(summary(result, model));
    }
  }

  /// The grids are those of the last solution, which is the best.
  void save(const std::string& summary, const Model& model) const {
    const std::string which = rows_.empty() ? "" : "shown: " + heading(rows_.back()) + "\n";
    form_.save(summary + which, rows_.empty() ? std::vector<Table>() : tables(model, rows_.back(), form_.options),
               tidy_table(model, rows_));
    print("written to " + form_.file + "\n" + summary);
  }

  std::string heading(const Solution& solution) const {
    const char* verdict = !solution.verified ? "" : *solution.verified ? ", verified" : ", not verified";
    return "solution " + std::to_string(shown_) + " (" + explanation_of(solution.proof) + ")" + verdict;
  }

  void draw() {
    if (csv_ || request_.json) throw InputError("--plot goes with neither --csv nor --json");
    const Options& options = request_.options;
    if (options.threads != 1 || !options.checkpoint.empty() || options.cluster != nullptr) {
      throw InputError("--plot takes neither threads, a checkpoint nor a cluster");
    }
    const auto [x, y] = split_axes(*axes_);
    const Model& model = request_.load_or_fail();
    request_.hard_stop.expect({});  // a stopped paving is still drawn
    const Plot plot = pave(model, x, y, std::nullopt, options);
    if (form_.file.empty()) return print(svg(plot));
    write_file(form_.file, svg(plot));
    print(form_.file + ": " + describe(plot) + "\n");
    print_notes(plot.notes);
  }

  void show(const Solution& solution, const Model& model) {
    progress_.clear();
    ++shown_;
    candidates_ += solution.proof == Proof::candidate;
    if (request_.json) {
      print((shown_ == 1 ? "{\"solutions\": [\n" : ",\n") + json(solution));
    } else if (csv_ || !form_.file.empty()) {
      rows_.push_back(solution);
    } else {
      print(heading(solution) + "\n");
      form_.print_tables(tables(model, solution, form_.options), "  ");
    }
  }

  void finish_json(const Result& result, bool knows_broken) const {
    std::string text = shown_ == 0 ? "{\"solutions\": [" : "\n";
    text += "], \"status\": " + json(to_string(result.status)) + ", \"complete\": " + json(result.complete);
    if (result.objective)
      text +=
          ", \"objective\": " + (result.integer_objective ? json(*result.integer_objective) : json(*result.objective));
    if (knows_broken) text += ", \"broken\": " + json(result.broken);
    text += marginals_json("duals", result.duals) + marginals_json("reduced_costs", result.reduced_costs);
    print(text + json_ending(result.statistics, result.notes));
  }

  std::string summary(const Result& result, const Model& model) const {
    std::string text = to_string(result.status);
    if (!model.has_objective() && shown_ > 0) {
      text += ": " + counted(shown_ - candidates_, "solution");
      if (candidates_ > 0) text += " and " + counted(candidates_, "candidate");
      text += result.complete        ? ", and there is none elsewhere"
              : request_.options.all ? ", and there may be more"
                                     : " (--all looks for more)";
    } else if (result.objective && result.status != Status::unbounded) {
      const std::string bounds = result.integer_objective ? to_string(Domain(std::vector{*result.integer_objective}))
                                 : form_.options.full     ? json(*result.objective)
                                                          : brief(*result.objective);
      const bool is_range = bounds.starts_with('[') || bounds.find("..") != std::string::npos;
      text += (is_range ? ": the optimum lies in " : ": the optimum is ") + bounds;
    }
    if (result.status == Status::unsatisfiable) text += " ('subdef explain' shows why)";
    text += "\n";
    for (const std::string& name : result.broken) text += "given up: " + to_string(Value(name)) + "\n";
    if (!result.duals.empty()) {
      text += marginals_text("binding rules, with the optimum's change per unit of their right side", result.duals);
      text +=
          marginals_text("variables at a bound, with the optimum's change per unit of theirs", result.reduced_costs);
    }
    text += as_lines(result.notes);
    if (statistics_) {
      for (const auto& [name, value] : result.statistics) text += name + ": " + json(value) + "\n";
    }
    return text;
  }

  Request request_;
  ProgressLine progress_;
  std::optional<std::string> axes_;
  AnswerForm form_;
  bool csv_ = false;
  bool statistics_ = false;
  std::size_t shown_ = 0;
  std::size_t candidates_ = 0;
  std::vector<Solution> rows_;
  std::optional<Solution> best_;
  std::optional<Range> last_objective_;  ///< from the reports of progress
};

}  // namespace

Command solve_command(Cluster* cluster) {
  const auto solve = std::make_shared<Solve>();
  return {"solve", "Find one solution, the best one, or all", solve->flags(cluster), [solve] { solve->run(); }};
}

}  // namespace subdef::cli
