#pragma once
// Rank 0's account of a shared search: which subproblems are open, wherever they are, and the journal of it.

#include <map>
#include <unordered_map>

#include "model/model.hpp"
#include "parallel/journal.hpp"
#include "parallel/process.hpp"

namespace subdef::parallel {

class Recorder;

struct Job {
  /// One solution or the best, every solution, or their number.
  enum class Goal { find, list, count };

  const model::Model& model;
  Work work;
  Goal goal;
  decltype(Team::takes_orders) takes_orders = Team().takes_orders;
};

/// The leader's side of a search. It lives on the thread that asked, where all callbacks are made.
class Coordinator {
 public:
  Coordinator(const Job& job, const Team& team, const model::Run& run, const Fingerprint& question);

  /// The next report to take effect: first those of the journal, then the workers'. Nothing once no subproblem is left,
  /// or after a stop once all have left. Throws what a worker threw.
  std::optional<Report> next();
  /// Subproblems with a bound above the cutoff are given up.
  void announce(Words news, double cutoff = std::numeric_limits<double>::infinity()) {
    process_.scheduler.announce(std::move(news), cutoff);
  }

  /// Whether the reports so far cover the whole space.
  bool is_exhausted() const { return open_.empty(); }
  /// The least bound of an open subproblem.
  double least_bound() const;
  std::uint64_t nodes() const { return nodes_; }
  /// Adds statistics, and the notes of workers that gave up.
  void describe(model::Outcome& outcome) const;

 private:
  /// The journal numbers subproblems in the order in which it opens them.
  struct Open {
    std::int64_t number;
    double bound;
  };

  std::optional<Report> replay();
  void schedule_what_is_open();
  void apply(Report& report);
  void handle_exit(const Report& report);

  const model::Run& run_;
  const Job::Goal goal_;
  const unsigned workers_;
  Recorder* const recorder_;
  Process process_;
  std::optional<Journal> journal_;
  bool has_scheduled_ = false;

  std::unordered_map<std::int64_t, Open> open_;  ///< by id
  std::map<double, std::size_t> bounds_;         ///< how many of them have each
  std::map<std::int64_t, Words> replayed_;       ///< their words until they are scheduled; an id is then the number
  std::int64_t next_number_ = 0;
  std::uint64_t work_ = 0, nodes_ = 0, finished_ = 0, resumed_ = 0;
  std::vector<std::string> notes_;
};

/// Options::threads, with 0 resolved.
unsigned threads_of(const Options& options);

/// Leads the job, or in a process that does not lead, works for it and returns `unknown`.
model::Outcome share(const Job& job, const model::Run& run, const std::function<model::Outcome(Coordinator&)>& lead);

}  // namespace subdef::parallel
