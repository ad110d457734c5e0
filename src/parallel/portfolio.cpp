#include "parallel/portfolio.hpp"

#include <utility>

namespace subdef::parallel {
namespace {

using namespace kernel;

/// What is shared is the codec's signature, one of these, and what that says.
enum Topic : std::int64_t { kClauses, kGuide };

/// Only clauses within both are shared. Looser limits prune more in the others, and slow their propagation.
constexpr std::uint32_t kMostSharedLbd = 2;
constexpr std::size_t kLongestClause = 8;
/// Shorter periods share news sooner, and cost more locking and messages.
constexpr std::uint64_t kWorkBetweenReports = 500'000, kWorkBetweenImports = 20'000;
constexpr std::uint32_t kBitsInWord = 62;

}  // namespace

bool conquers(unsigned worker, unsigned workers) {
  return workers >= 4 && (worker < 16 ? worker % 4 >= 2 : worker % 16 >= 2);
}

lowering::Plan vary(lowering::Plan plan, unsigned number, std::uint64_t seed) {
  if (number == 0) return plan;
  if (number > 1) search::Random(seed).shuffle(plan.primary);
  if (number % 2 == 0) return plan;
  if (plan.phases.empty()) {
    const auto values = number % 8 == 1 ? model::ValueChoice::automatic : model::ValueChoice::random;
    plan.phases.push_back({plan.primary, model::VariableChoice::dom_w_deg, values});
  } else {
    plan.phases.clear();
  }
  return plan;
}

PortfolioWorker::PortfolioWorker(search::Search& search, const FactCodec& codec, View objective, Channel& channel)
    : search_(search), solver_(search.solver()), codec_(codec), objective_(objective), channel_(channel) {}

Report PortfolioWorker::start_report() {
  Report report;
  report.work = solver_.work() - std::exchange(reported_work_, solver_.work());
  report.nodes = solver_.counters().decisions - std::exchange(reported_nodes_, solver_.counters().decisions);
  return report;
}

void PortfolioWorker::learned() {
  if (solver_.last_glue() <= kMostSharedLbd && solver_.now() > 1) {
    const Time time = solver_.now() - 1;
    if (const Entry& entry = solver_.entry(time);
        solver_.level() == 0 || entry.reason.kind() != Reason::Kind::decision) {
      facts_ = {~entry.fact()};
      if (solver_.level() > 0) solver_.explain(time, entry.fact(), facts_);
      if (facts_.size() <= kLongestClause) codec_.write(facts_, clauses_);
    }
  }
  if (solver_.work() - reported_work_ >= kWorkBetweenReports) export_clauses();
}

void PortfolioWorker::export_clauses() {
  Report report = start_report();
  // After an overflow, what the solver believes is no longer proved.
  if (!solver_.overflowed() && !solver_.infeasible()) {
    if (solver_.root_lower(objective_) > bound_)
      report.findings = {{bound_ = solver_.root_lower(objective_), kBoundProved}};
    if (!clauses_.empty()) {
      report.shared = {codec_.signature(), kClauses};
      report.shared.insert(report.shared.end(), clauses_.begin(), clauses_.end());
    }
  }
  clauses_.clear();
  channel_.send(std::move(report));
}

void PortfolioWorker::demand_better_than(std::int64_t value) {
  solver_.require(value == kMinInt ? Fact(kFalse) : at_most(objective_, value - 1));
}

std::int64_t PortfolioWorker::report_solution(const search::DiscreteProblem& problem) {
  Words solution;
  problem.read_solution(solution);
  Report report = start_report();
  guide_value_ = solver_.lower(objective_);
  solution.insert(solution.end(), {guide_value_, kSolutionFound});
  report.findings.push_back(std::move(solution));
  Words& shared = report.shared = {codec_.signature(), kGuide, guide_value_};
  for (std::uint32_t i = 0; i < codec_.integers(); ++i) shared.push_back(solver_.lower({2 * i, 0}));
  for (std::uint32_t i = 0; i < codec_.booleans(); ++i) {
    if (i % kBitsInWord == 0) shared.push_back(0);
    shared.back() |= std::int64_t{solver_.is_true(Lit::of(i))} << i % kBitsInWord;
  }
  channel_.send(std::move(report));
  return guide_value_;
}

void PortfolioWorker::at_root() {
  if (solver_.work() - reported_work_ >= kWorkBetweenReports) export_clauses();
  if (imported_at_ != 0 && solver_.work() - imported_at_ < kWorkBetweenImports) return;
  imported_at_ = solver_.work();
  if (const std::optional<Words> news = channel_.announcement()) {
    const std::int64_t best = news->at(0), bound = news->at(1);
    if (best < kMaxInt) demand_better_than(best);
    if (bound > bound_) solver_.require(at_least(objective_, bound_ = bound));
  }
  for (const Words& shared : channel_.shared()) {
    if (shared.at(0) == codec_.signature() && !solver_.infeasible()) import_clauses(shared);
  }
}

void PortfolioWorker::import_clauses(const Words& shared) {
  std::size_t place = 2;
  if (shared.at(1) == kGuide) return import_solution(shared, place);
  std::vector<Lit> clause;
  while (place < shared.size() && !solver_.infeasible()) {
    clause.clear();
    for (const Fact& fact : codec_.read(shared, place)) clause.push_back(~solver_.literal(fact));
    solver_.add_clause(clause);
  }
}

/// A better solution than this search knows becomes the centre of its neighbourhoods.
void PortfolioWorker::import_solution(const Words& shared, std::size_t place) {
  if (shared.at(place) >= guide_value_) return;
  guide_value_ = shared[place++];
  std::vector<std::int64_t> integers(codec_.integers());
  for (std::int64_t& value : integers) value = shared.at(place++);
  std::vector<std::uint8_t> booleans(codec_.booleans());
  for (std::size_t i = 0; i < booleans.size(); ++i)
    booleans[i] = shared.at(place + i / kBitsInWord) >> i % kBitsInWord & 1;
  search_.brancher().adopt(std::move(integers), std::move(booleans));
}

}  // namespace subdef::parallel
