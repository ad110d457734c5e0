// For each assignment of the declared discrete variables, every least set of true atoms is handed to the numeric solver
// and then ruled out, together with the larger sets, whose solutions it includes.
#include <algorithm>

#include "kernel/planted_check.hpp"
#include "mixed/listing.hpp"
#include "mixed/searches.hpp"

namespace subdef::mixed {
namespace {

using namespace kernel;
using search::Answer;

class AllSearch {
 public:
  explicit AllSearch(Workspace& workspace)
      : workspace_(workspace),
        solver_(workspace.solver),
        search_(solver_, workspace.theory.lowering().plan(), workspace.run),
        listing_(workspace.original, report_) {
    workspace.attach(search_);
    search_.on_tick = [this] { workspace_.run.on_progress({solver_.counters().decisions, proved_, {}}); };
  }

  model::Outcome run() {
    Answer answer = search_.solve();
    while (answer == Answer::found && list_assignment()) answer = search_.solve();
    model::Outcome outcome;
    outcome.complete = answer == Answer::refuted && covered_;
    workspace_.conclude(outcome, search_);
    if (proved_ > 0) outcome.status = Status::satisfied;
    if (listed_ == 0 && outcome.complete) outcome.status = Status::unsatisfiable;
    return outcome;
  }

 private:
  /// Returns whether to go on.
  bool list_assignment() {
    const Facts assignment = search_.plan().assignment(solver_);
    Answer answer = Answer::found;
    while (answer == Answer::found && !ended_) {
      answer = drop_needless_atoms(assignment);
      if (answer == Answer::found)
        answer = workspace_.needs_splitting() ? list_box(assignment) : list_problem(assignment);
    }
    ended_ = ended_ || answer != Answer::refuted || workspace_.run.stop.requested();
    if (wanted_) listing_.finish(!ended_ && covered_ && !solver_.overflowed());
    rule_out(assignment);
    return !ended_;
  }

  /// Leaves the solver at a full assignment from which no true atom can be taken.
  Answer drop_needless_atoms(const Facts& assignment) {
    const std::vector<Atom>& atoms = workspace_.theory.comparisons();
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const Lit condition = atoms[i].condition;
      if (!solver_.is_true(condition) || solver_.time_of(condition) == 0) continue;
      Facts assumptions = assignment;
      for (const Atom& atom : atoms) {
        if (solver_.is_false(atom.condition) && solver_.time_of(atom.condition) != 0)
          assumptions.push_back(~atom.condition);
      }
      assumptions.push_back(~condition);
      Answer answer = search_.solve(assumptions);
      assumptions.pop_back();
      if (answer == Answer::refuted) answer = search_.solve(assumptions);
      // The relaxation is not always checked, so an assignment that passed once may be refuted now.
      if (answer == Answer::refuted) answer = search_.solve(assignment);
      if (answer != Answer::found) return answer;
    }
    return Answer::found;
  }

  Answer list_problem(const Facts& assignment) {
    Residual residual = residual_of(workspace_.theory, solver_, true);
    const model::Solution discrete = workspace_.discrete_part();
    listing_.begin_problem();
    const model::Outcome outcome = workspace_.refuter.solve(
        residual.model, ~std::uint64_t{0}, true,
        [&](const model::Solution& reals) { return listing_.add(Workspace::joined(discrete, residual, reals)); });
    covered_ = covered_ && outcome.complete;
    if (outcome.status == Status::unsatisfiable) {
      learn(workspace_.refuter.reason(std::move(residual), boxes_of(outcome) + 1));
    } else {
      residual.facts.insert(residual.facts.end(), assignment.begin(), assignment.end());
      rule_out(residual.facts);
    }
    return search_.solve(assignment);
  }

  Answer list_box(const Facts& assignment) {
    while (const std::optional<Fact> half = workspace_.split()) {
      solver_.decide(*half);
      const bool consistent = solver_.propagate();
      if (solver_.interrupted()) return Answer::stopped;
      if (consistent) continue;
      rule_out(workspace_.box_facts());
      return search_.solve(assignment);
    }
    model::Solution box = workspace_.kernel_box();
    if (const std::optional<model::Solution> point = workspace_.proved_point())
      box.proof = point->reals == box.reals ? point->proof : Proof::exists;
    listing_.begin_problem();
    listing_.add(std::move(box));
    rule_out(workspace_.box_facts());
    return search_.solve(assignment);
  }

  /// For what has been listed.
  void rule_out(const Facts& facts) {
    if (solver_.planted()) solver_.planted()->excuse(facts);
    learn(facts);
  }

  void learn(const Facts& facts) {
    solver_.backtrack(0);
    std::vector<Lit> clause;
    for (const Fact& fact : facts) clause.push_back(~solver_.literal(fact));
    solver_.add_clause(clause);
  }

  Workspace& workspace_;
  Solver& solver_;
  search::Search search_;
  const std::function<bool(const model::Solution&)> report_ = [this](const model::Solution& box) {
    ++listed_;
    proved_ += box.proof != Proof::candidate;
    wanted_ = workspace_.run.on_solution(box);
    ended_ = ended_ || !wanted_;
    return wanted_;
  };
  Listing listing_;
  std::uint64_t listed_ = 0, proved_ = 0;
  bool covered_ = true, wanted_ = true, ended_ = false;
};

}  // namespace

model::Outcome list_all(Workspace& workspace) { return AllSearch(workspace).run(); }

}  // namespace subdef::mixed
