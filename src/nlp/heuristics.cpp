#include "nlp/heuristics.hpp"

#include <algorithm>
#include <utility>

namespace subdef::nlp {
namespace {

/// A relaxation only guides the rounding, so it is solved roughly.
constexpr LocalOptions kRoughly = {.iterations = 80, .tolerance = 1e-6};
constexpr double kRoughlyFeasible = 1e-3;
/// A dive goes back so many times before it gives up, and a pump rounds so many times.
constexpr int kMostBacktracks = 2, kMostPumpRounds = 40;

}  // namespace

Heuristics::Heuristics(const model::Model& model, const numeric::Tape& tape, const model::Stop& stop,
                       std::uint64_t seed)
    : stop_(stop), solver_(tape, stop), rounding_(model, tape), random_(seed) {}

bool Heuristics::begin(const Request& request) {
  work_limit_ = work() + std::min(request.work, std::uint64_t{1} << 62);
  cutoff_ = request.cutoff;
  best_.reset();
  return rounding_.reset(request.ranges);
}

LocalResult Heuristics::solve(std::span<const double> start, LocalOptions options) {
  options.work = std::max(work_limit_, work()) - work();
  return solver_.minimize(start, rounding_.ranges(), options);
}

std::optional<LocalResult> Heuristics::relax(std::span<const double> start) {
  LocalOptions options = kRoughly;
  options.cutoff = cutoff_;
  LocalResult result = solve(start, options);
  const bool is_open =
      result.is_feasible() || (result.status == LocalStatus::unfinished && result.violation < kRoughlyFeasible);
  return is_open && result.objective < cutoff_ ? std::optional(std::move(result)) : std::nullopt;
}

/// All integers are fixed. This solve is what the others were for, so it runs to its end.
void Heuristics::finish(std::span<const double> start) {
  LocalResult result = solver_.minimize(start, rounding_.ranges(), {.cutoff = cutoff_});
  if (!result.is_feasible() || !(result.objective < cutoff_)) return;
  cutoff_ = result.objective - 1e-7 * (1 + std::fabs(result.objective));
  best_ = std::move(result);
}

void Heuristics::descend(std::span<const double> start) {
  if (rounding_.is_complete()) return finish(start);
  struct Level {
    numeric::Box box;
    Point point;
    Rounding::Choice first;
  };
  std::vector<Level> levels;
  const auto rule = static_cast<Rounding::Rule>(dives_++ % Rounding::kRules);
  std::optional<LocalResult> relaxed = relax(start);
  double share = 0.25;
  for (int backtracks = 0; relaxed && has_work();) {
    std::vector<Rounding::Choice> choices =
        rounding_.choices(relaxed->point, rule, dives_ > Rounding::kRules ? 0.1 : 0, random_);
    const auto fractional = std::ranges::count_if(choices, &Rounding::Choice::is_fractional);
    if (fractional == 0) {
      if (rounding_.take(choices)) finish(relaxed->point);
      return;
    }
    std::erase_if(choices, [](const Rounding::Choice& choice) { return !choice.is_fractional; });
    choices.resize(1 + static_cast<std::size_t>(share * static_cast<double>(fractional - 1)));
    Level level{rounding_.box(), relaxed->point, choices[0]};
    if (std::optional<LocalResult> next = rounding_.take(choices) ? relax(level.point) : std::nullopt) {
      relaxed = std::move(next);
      levels.push_back(std::move(level));
      share = std::min(2 * share, 0.5);
    } else if (choices.size() > 1) {
      rounding_.restore(level.box);
      share /= 4;
    } else {
      levels.push_back(std::move(level));
      for (relaxed.reset(); !relaxed && !levels.empty() && has_work(); levels.pop_back()) {
        rounding_.restore(levels.back().box);
        if (rounding_.refuse(levels.back().first)) relaxed = relax(levels.back().point);
        if (!relaxed && ++backtracks > kMostBacktracks) return;
      }
    }
  }
  // Out of work, the rest is rounded at once.
  if (relaxed && rounding_.take(rounding_.choices(relaxed->point, rule, 0, random_))) finish(relaxed->point);
}

auto Heuristics::round(std::span<const double> start, Request request) -> Found {
  if (begin(request) && rounding_.take(rounding_.choices(start, Rounding::Rule::nearest, 0, random_))) finish(start);
  return std::move(best_);
}

auto Heuristics::dive(std::span<const double> start, Request request) -> Found {
  if (begin(request)) descend(start);
  return std::move(best_);
}

auto Heuristics::pump(std::span<const double> start, Request request) -> Found {
  if (!begin(request)) return std::nullopt;
  const numeric::Box whole = rounding_.box();
  Point point(start.begin(), start.begin() + rounding_.ranges().size());
  std::vector<Point> seen;
  for (int round = 0, repeats = 0; round < kMostPumpRounds && !best_ && has_work(); ++round) {
    const std::vector<Rounding::Choice> choices =
        rounding_.choices(point, Rounding::Rule::nearest, std::min(0.2 * repeats, 0.7), random_);
    const bool is_consistent = rounding_.take(choices);
    Point rounded(point.size(), NAN);
    for (const Rounding::Choice& choice : choices) rounded[choice.input] = rounding_.value_for(choice);
    const auto is_same = [&](const Point& old) {
      return std::ranges::all_of(choices,
                                 [&](const auto& choice) { return old[choice.input] == rounded[choice.input]; });
    };
    const bool is_new = std::ranges::none_of(seen, is_same);
    repeats = is_new ? 0 : repeats + 1;
    if (is_new && is_consistent) finish(point);
    rounding_.restore(whole);
    if (choices.empty()) break;
    if (best_ || !is_new) continue;
    LocalOptions options = kRoughly;
    options.nearest = seen.emplace_back(std::move(rounded));
    point = solve(point, options).point;
  }
  return std::move(best_);
}

auto Heuristics::multistart(Request request) -> Found {
  if (!begin(request)) return std::nullopt;
  const numeric::Box whole = rounding_.box();
  do {
    descend(random_.next(rounding_.ranges()));
    rounding_.restore(whole);
  } while (has_work());
  return std::move(best_);
}

void Heuristics::vary(const Point& centre) {
  const double share = 0.1 + 0.5 * random_.uniform();
  Point start = centre;
  if (rounding_.is_complete() || random_.uniform() < 0.3) {
    const Point other = random_.next(rounding_.ranges());
    for (std::size_t input = 0; input < start.size(); ++input) {
      if (random_.uniform() < share) start[input] = other[input];
    }
  }
  if (rounding_.keep_most_of(centre, share, random_)) descend(start);
}

auto Heuristics::improve(std::span<const double> incumbent, Request request) -> Found {
  if (!begin(request)) return std::nullopt;
  const numeric::Box whole = rounding_.box();
  const Point given(incumbent.begin(), incumbent.begin() + rounding_.ranges().size());
  do {
    vary(best_ ? Point(best_->point) : given);
    rounding_.restore(whole);
  } while (has_work());
  return std::move(best_);
}

}  // namespace subdef::nlp
