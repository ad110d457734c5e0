// AMPL's solver protocol, which Pyomo and JuMP speak too: read STUB.nl and write STUB.sol. See docs/ampl.md.
#include "api/ampl.hpp"

#include <algorithm>
#include <cstdlib>

#include "ampl_options.hpp"
#include "commands.hpp"
#include "json.hpp"
#include "output.hpp"
#include "progress_line.hpp"
#include "request.hpp"

namespace subdef::cli {
namespace {

/// Far above the rounding errors of doubles of ordinary size, and far below what other solvers allow.
constexpr double kUsualTolerance = 1e-8;

struct Verdict {
  int code;  ///< AMPL's solve_result_num. Clients take all below 200 for "optimal", so only a proof gets one
  const char* text;
};

Verdict verdict_on(const Model& model, const Result& result) {
  if (result.status == Status::optimal) return {0, "optimal solution, proved global"};
  if (result.status == Status::unsatisfiable) return {200, "infeasible, proved"};
  if (result.status == Status::unbounded) return {300, "unbounded, proved"};
  if (result.status == Status::satisfied && !model.has_objective()) return {0, "feasible solution, proved"};
  if (result.status == Status::satisfied) return {400, "stopped with a feasible solution that is not proved optimal"};
  if (result.solutions.empty()) return {470, "stopped without a solution"};
  return {471, "stopped with a point that is not proved feasible"};
}

/// On one line, and with the name that the tolerance has here.
std::string in_own_words(std::string note) {
  const std::string flag = "--eq-tolerance ";
  if (const std::size_t at = note.find(flag); at != std::string::npos) note.replace(at, flag.size(), "tolerance=");
  return to_string(Value(note));
}

class AmplSolver {
 public:
  std::vector<Flag> flags() {
    using Text = const std::string&;
    std::vector<Flag> flags = request_.search_flags(nullptr);
    std::erase_if(flags, [](const Flag& flag) {
      return std::string(" file --format -D --data -I --json --set --eq-tolerance ").find(" " + flag.names + " ") !=
             std::string::npos;
    });
    flags.insert(flags.end(),
                 {
                     {"--tolerance", "E",
                      "by which equations, and inequalities with rounded numbers, may be missed (1e-8 where needed)",
                      [this](Text text) { tolerance_ = parse_number("--tolerance", text); }},
                     {"--verify", "", "prove each solution again, by a separate checker",
                      [this](Text) { request_.options.verify = true; }},
                     {"--progress", "", "report a long search's state on standard error",
                      [this](Text) { progress_.log_anywhere(); }},
                     {"--wantsol", "N", "ignored: the .sol file is always written", [](Text) {}},
                 });
    return flags;
  }

  void run(const std::string& stub) {
    stub_ = stub.ends_with(".nl") ? stub.substr(0, stub.size() - 3) : stub;
    request_.file = stub_ + ".nl";
    Model& model = request_.load_or_fail();
    apply_tolerance(model);
    if (model.maximizes()) progress_.expect_maximum();
    request_.options.on_progress = [this](const Progress& progress) {
      const auto held = request_.hard_stop.hold();
      progress_.show(progress);
    };
    request_.hard_stop.expect([this, &model](const std::string& cause) {
      known_.notes = {cause};
      return answer(model, known_), 0;
    });
    answer(model, request_.ask([&] {
      return model.solve(request_.options, [this](const Solution& found) { return keep(found); });
    }));
  }

 private:
  void apply_tolerance(Model& model) {
    const double tolerance = tolerance_.value_or(kUsualTolerance);
    const bool loosens_equations = tolerance > 0 && (tolerance_ || detail::has_inexact_equation(model));
    const bool loosens_inequalities = detail::loosen_rounded_inequalities(model, tolerance);
    request_.options.eq_tolerance = loosens_equations ? tolerance : 0;
    if (!loosens_equations && !loosens_inequalities) return;
    reading_ = std::string(!loosens_inequalities ? "equations"
                           : loosens_equations   ? "equations and rounded inequalities"
                                                 : "rounded inequalities") +
               " may be missed by " + json(tolerance);
  }

  /// For the answer that is given if the search is slow to stop.
  bool keep(const Solution& solution) {
    const auto held = request_.hard_stop.hold();
    known_.solutions = {solution};
    known_.status = solution.proof == Proof::candidate ? Status::unknown : Status::satisfied;
    return true;
  }

  void answer(const Model& model, const Result& result) {
    const Verdict verdict = verdict_on(model, result);
    std::string message = "subdef " + std::string(version()) + ": " + verdict.text + "\n";
    if (result.objective && result.status != Status::unbounded)
      message += "the optimum is in " + json(*result.objective) + "\n";
    message += reading_ + "\n";
    if (result.status == Status::unsatisfiable)
      message += "the option tolerance=1e-6 allows about what other solvers do\n";
    for (const std::string& note : result.notes) message += "note: " + in_own_words(note) + "\n";
    progress_.clear();
    write_file(stub_ + ".sol", detail::ampl_solution(model, result, message, verdict.code));
    print(message);
  }

  Request request_;
  ProgressLine progress_;
  std::string stub_, reading_ = "every constraint is taken exactly";
  std::optional<double> tolerance_;
  Result known_;
};

}  // namespace

std::optional<int> run_as_ampl_solver(int argc, char** argv) {
  const std::vector<std::string> arguments(argv + std::min(argc, 1), argv + argc);
  const bool is_question = arguments.size() == 1 && (arguments[0] == "-v" || arguments[0] == "-=");
  if (!is_question && (arguments.size() < 2 || arguments[1] != "-AMPL")) return std::nullopt;
  return run_reporting_errors([&] {
    if (is_question && arguments[0] == "-v") return print("subdef " + std::string(version()) + "\n");
    AmplSolver solver;
    const std::vector<Flag> flags = solver.flags();
    if (is_question) return print_options(flags);
    if (const char* text = std::getenv("subdef_options")) apply_options(flags, option_words(text));
    std::vector<std::string> words;
    for (auto argument = arguments.begin() + 2; argument != arguments.end(); ++argument) {
      const std::size_t equals = argument->find('=');
      words.push_back(argument->substr(0, equals));
      if (equals != std::string::npos) words.push_back(argument->substr(equals + 1));
    }
    apply_options(flags, words);
    solver.run(arguments[0]);
  });
}

}  // namespace subdef::cli
