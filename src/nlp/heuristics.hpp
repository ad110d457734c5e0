#pragma once
// Primal heuristics for models with or without integers, built on the local solver. They prove nothing.
// Bonami and Goncalves, "Heuristics for convex mixed integer nonlinear programs".

#include <optional>

#include "nlp/integer/rounding.hpp"
#include "nlp/starts.hpp"

namespace subdef::nlp {

/// Each method gives the best feasible point below the cutoff that it found, with whole integers. Calls go on with the
/// same random sequence and take turns among strategies, so a repeated call tries something new. Any rounding mode will
/// do.
class Heuristics {
 public:
  struct Request {
    std::span<const Interval> ranges;  ///< begins with one for each input
    std::uint64_t work;                ///< the last local solve may go a little beyond it
    double cutoff = interval::kInfinity;
  };
  using Found = std::optional<LocalResult>;

  /// Input `i` of the tape is variable `i`. The model and the tape must outlive it.
  Heuristics(const model::Model& model, const numeric::Tape& tape, const model::Stop& stop, std::uint64_t seed);

  /// Rounds the integers one by one, with propagation, and solves for the reals once.
  Found round(std::span<const double> start, Request request);
  /// Solves with the integers relaxed, fixes some fractional ones, and so on. After a failure it fixes fewer, and at
  /// last takes the other side.
  Found dive(std::span<const double> start, Request request);
  /// The feasibility pump: rounds, and projects the rounding back onto the relaxation, until the two meet.
  Found pump(std::span<const double> start, Request request);
  /// Dives from random points until the work is spent.
  Found multistart(Request request);
  /// Until the work is spent: dives from the best point so far, with a part of its integers freed or a part of its
  /// reals drawn anew.
  Found improve(std::span<const double> incumbent, Request request);

  std::uint64_t work() const { return solver_.work() + rounding_.work(); }

 private:
  bool begin(const Request& request);
  bool has_work() const { return work() < work_limit_ && !stop_.requested(); }
  LocalResult solve(std::span<const double> start, LocalOptions options);
  std::optional<LocalResult> relax(std::span<const double> start);
  void finish(std::span<const double> start);
  void descend(std::span<const double> start);
  void vary(const Point& centre);

  const model::Stop& stop_;
  LocalSolver solver_;
  Rounding rounding_;
  RandomStarts random_;
  std::uint64_t work_limit_ = 0, dives_ = 0;
  double cutoff_ = 0;
  Found best_;
};

}  // namespace subdef::nlp
