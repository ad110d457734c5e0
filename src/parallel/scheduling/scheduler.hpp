#pragma once
// Hierarchical work stealing, as in Eckstein, Hart and Phillips, "PEBBL: an object-oriented framework for scalable
// parallel branch and bound". Every rank runs one scheduler, which feeds its own workers from its own queue. A worker
// searches a subproblem for a bounded amount of work and reports what is left as new subproblems, so a straggler is
// split again without being interrupted. A rank that runs dry asks its parent, who steals from its other children or
// asks its own.
//
// Reports are merged on their way up. Subproblems move only along the tree's edges, and upward only behind the report
// that opened them. So whenever rank 0 takes a report, its findings and its open subproblems cover the whole space
// exactly once. That is what ends the search, and what the journal keeps.
//
// A scheduler has no thread, clock or socket of its own, so that a simulation can run a thousand of them.

#include <deque>
#include <limits>
#include <set>

#include "parallel/scheduling/merged_report.hpp"
#include "parallel/scheduling/queue.hpp"
#include "parallel/scheduling/team.hpp"

namespace subdef::parallel {

class Scheduler {
 public:
  /// All that it does to the world. Threads are numbered within the rank.
  class Links {
   public:
    virtual void order(unsigned thread, Order order) = 0;
    virtual void share(unsigned thread, const Words& shared) = 0;
    virtual void announce(const Words& news) = 0;
    virtual void dismiss_workers() = 0;
    virtual void send(unsigned rank, const Message& message) = 0;
    /// At rank 0.
    virtual void deliver(Report report) = 0;

   protected:
    ~Links() = default;
  };

  Scheduler(const Team& team, Links& links);

  // For rank 0.
  /// Returns its id.
  std::int64_t open(Subproblem subproblem);
  /// To all workers; it replaces the one before. Subproblems with a bound above the cutoff count as finished.
  void announce(Words news, double cutoff);
  void dismiss();

  void take(Report from_worker);
  void take(Message message);
  /// Acts on all that was taken. Call it after that, and now and then.
  void step(double seconds);

  /// Every worker here and below has left, and nothing more will be sent or received.
  bool has_ended() const { return has_ended_; }

 private:
  struct Child {
    std::uint64_t need = 0;  ///< what it has asked for and not got
    std::size_t unacknowledged = 0;
    bool is_stolen_from = false, is_idle = true;
  };
  struct Shared {
    unsigned source;  ///< the rank that it came from
    Words words;
  };

  void take_status(Message message);
  void record(Report report);
  void spread(Words shared, unsigned source, unsigned first_listener, unsigned listeners);
  void send_down(const Message& message);

  void drop_hopeless();
  void give_orders(unsigned most_held);
  void grant();
  void steal();
  void acknowledge();
  void share_downward();
  void report_upward(bool is_due);

  std::uint64_t lack() const;
  std::size_t batch() const { return std::max(1U, workers_below_ / 4); }
  bool is_congested() const;
  bool is_idle() const { return queue_.empty() && orders_out_ == 0 && busy_children_ == 0; }

  const Team team_;
  Links& links_;
  const unsigned workers_below_;
  Queue queue_;
  double cutoff_ = std::numeric_limits<double>::infinity(), next_report_ = 0;
  std::int64_t opened_ = 0;
  bool is_dismissed_ = false, has_ended_ = false;
  unsigned present_;  ///< the workers and children that have not left

  // The rank's own workers.
  std::vector<std::deque<std::uint32_t>> held_;      ///< for each, the depths of its orders
  std::set<std::pair<unsigned, unsigned>> by_load_;  ///< how many each holds, and which it is
  unsigned orders_out_ = 0, idle_workers_ = 0;
  std::uint64_t work_ = 0;

  // Its children.
  std::vector<Child> children_;
  std::deque<unsigned> hungry_;
  std::uint64_t needs_ = 0;
  unsigned busy_children_ = 0, stolen_from_ = 0;
  bool owes_acknowledgement_ = false;
  std::deque<Shared> shared_;  ///< since they were last sent
  std::size_t shared_words_ = 0;

  // Its parent.
  MergedReport unsent_;
  std::vector<Words> unsent_shared_;
  std::size_t unsent_shared_words_ = 0, unacknowledged_ = 0;
  bool awaits_grant_ = false, is_stolen_from_ = false, told_idle_ = true;
};

}  // namespace subdef::parallel
