// The solver's own paving is tried first, with the precision halved until the undecided boxes are as small as pixels.
// That precision holds for every variable, so with many of them, or unlike scales, the paving grows too large. Then the
// window itself is quartered instead, and the solver is asked about each cell. Either way the boxes are always a cover.
#include "plot.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <deque>

#include "subdef/inspection.hpp"

namespace subdef::cli {
namespace {

constexpr std::uint64_t kMostBoxes = 20'000, kMostBoxesOfManyVariables = 1000, kMostCells = 4000;
/// How many undecided boxes span the window in a sharp picture, and in a coarse one.
constexpr double kSharp = 200, kCoarse = 40;
constexpr double kUsualSeconds = 30, kSecondsPerCell = 0.25;
constexpr double kFarthest = 1e300;

double width(Range range) { return range.upper - range.lower; }
bool is_finite(Range range) { return range.lower >= -kFarthest && range.upper <= kFarthest; }

Range hull_of(const Narrowing& narrowing, const std::string& name) {
  const auto* pieces = std::get_if<std::vector<Range>>(&narrowing.domains[name]);
  if (pieces == nullptr) throw InputError("a plot needs two reals, but '" + name + "' is not one");
  return {pieces->front().lower, pieces->back().upper};
}

/// An open end is put a little beyond the solutions that are known.
Range closed(Range range, const std::string& name, const Result& samples) {
  if (is_finite(range)) return range;
  double least = HUGE_VAL, most = -HUGE_VAL;
  const auto include = [&](double value) {
    if (std::abs(value) > kFarthest / 4) return;
    least = std::min(least, value);
    most = std::max(most, value);
  };
  include(range.lower);
  include(range.upper);
  for (const Solution& sample : samples) include(sample.real(name).lower);
  if (least > most) least = most = 0;
  const double reach = std::max({10.0, most - least, std::abs(most) / 2});
  return {range.lower >= -kFarthest ? range.lower : least - reach,
          range.upper <= kFarthest ? range.upper : most + reach};
}

Range padded(Range range) {
  const double size = std::max(std::abs(range.lower), std::abs(range.upper));
  const double margin = width(range) > 1e-7 * (1 + size) ? width(range) / 16 : std::max(size / 8, 1.0);
  return {range.lower - margin, range.upper + margin};
}

Plot::Kind kind_of(Proof proof) {
  return proof == Proof::inner       ? Plot::Kind::inner
         : proof == Proof::candidate ? Plot::Kind::boundary
                                     : Plot::Kind::proved;
}

std::string exactly(Range range) {
  char text[64];
  std::snprintf(text, sizeof text, "%a..%a", range.lower, range.upper);
  return text;
}

class Paver {
 public:
  Paver(const Model& model, Plot& plot, Options options)
      : model_(without_goals(model)), plot_(plot), options_(std::move(options)) {
    if (std::isinf(options_.limits.seconds)) options_.limits.seconds = kUsualSeconds;
    options_.all = false;
    options_.max_solutions = 0;
    options_.narrow_by = NarrowBy::propagation;
  }

  void run(bool choose_window, const std::function<void(const Plot&)>& on_sketch) {
    for (const std::string& name : {plot_.x, plot_.y}) model_.variable(name);  // reports a misspelt name
    Options options = for_share(0.25);
    options.narrow_by = NarrowBy::shaving;
    const Narrowing narrowing = model_.narrow(options);
    if (narrowing.status == Status::unsatisfiable) return;
    const Rectangle hull = hull_in(narrowing);
    if (choose_window) plot_.window = window_around(hull);
    for (const Range range : {plot_.window.x, plot_.window.y}) {
      if (!std::isfinite(width(range)) || !(width(range) > 0)) throw InputError("the plot's window is empty");
    }
    if (!pave(narrowing.domains.size() > 2 ? kMostBoxesOfManyVariables : kMostBoxes)) quarter(on_sketch);
  }

 private:
  double seconds_left() const {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    const Cancellation* cancellation = options_.limits.cancellation;
    if (cancellation != nullptr && cancellation->requested()) return 0;
    return std::max(0.0, options_.limits.seconds - spent.count());
  }

  Options for_share(double share) const {
    Options options = options_;
    options.limits.seconds = share * seconds_left();
    return options;
  }

  Rectangle hull_in(const Narrowing& narrowing) const {
    return {hull_of(narrowing, plot_.x), hull_of(narrowing, plot_.y)};
  }
  Rectangle box_of(const Solution& solution) const { return {solution.real(plot_.x), solution.real(plot_.y)}; }

  Rectangle window_around(const Rectangle& hull) {
    Result samples;
    if (!is_finite(hull.x) || !is_finite(hull.y)) {
      samples = model_.solve(for_share(0.25));
      plot_.notes.emplace_back("there may be solutions beyond the edges; bounds on both variables choose the window");
    }
    return {padded(closed(hull.x, plot_.x, samples)), padded(closed(hull.y, plot_.y, samples))};
  }

  Model within(const Rectangle& box) const {
    Model part = without_goals(model_);
    part.set(plot_.x, exactly(box.x));
    part.set(plot_.y, exactly(box.y));
    return part;
  }

  bool is_done(const Plot::Box& box, double across) const {
    return box.kind == Plot::Kind::inner ||
           (width(box.at.x) * across <= width(plot_.window.x) && width(box.at.y) * across <= width(plot_.window.y));
  }

  bool all_are_done(double across) const {
    return std::all_of(plot_.boxes.begin(), plot_.boxes.end(),
                       [&](const Plot::Box& box) { return is_done(box, across); });
  }

  /// Returns whether the picture is good enough.
  bool pave(std::uint64_t most_boxes) {
    const Model part = within(plot_.window);
    const auto [narrower, wider] = std::minmax({width(plot_.window.x), width(plot_.window.y)});
    plot_.boxes = {{plot_.window, Plot::Kind::boundary}};
    for (double precision = wider / 4; precision > narrower / kSharp / 4 && !all_are_done(kSharp); precision /= 2) {
      Options options = for_share(0.5);
      options.all = true;
      options.max_solutions = most_boxes;
      options.precision = precision;
      std::vector<Plot::Box> boxes;
      const Result result = part.solve(options, [&](const Solution& solution) {
        boxes.push_back({box_of(solution), kind_of(solution.proof)});
        return true;
      });
      if (!result.complete) break;
      plot_.boxes = std::move(boxes);
    }
    return all_are_done(kCoarse);
  }

  /// The part of the cell that may hold solutions.
  std::optional<Plot::Box> examine(const Rectangle& cell) const {
    const Model part = within(cell);
    Options options = options_;
    options.limits.seconds = std::min(kSecondsPerCell, seconds_left());
    const Narrowing narrowing = part.narrow(options);
    if (narrowing.status == Status::unsatisfiable) return std::nullopt;
    const auto common = [](Range a, Range b) { return Range{std::max(a.lower, b.lower), std::min(a.upper, b.upper)}; };
    const Rectangle hull = hull_in(narrowing), left{common(hull.x, cell.x), common(hull.y, cell.y)};

    const Status status = part.solve(options).status;
    if (status == Status::unsatisfiable) return std::nullopt;
    if (status == Status::unknown) return Plot::Box{left, Plot::Kind::boundary};
    options.all = true;
    options.max_solutions = 1;
    options.precision = kFarthest;
    for (const Solution& unsplit : part.solve(options)) {
      const Rectangle box = box_of(unsplit);
      if (unsplit.proof == Proof::inner && common(box.x, left.x) == left.x && common(box.y, left.y) == left.y)
        return Plot::Box{left, Plot::Kind::inner};
    }
    return Plot::Box{left, Plot::Kind::proved};
  }

  void quarter(const std::function<void(const Plot&)>& on_sketch) {
    const auto halves = [](Range range, Range window) {
      const double middle = range.lower + width(range) / 2;
      if (width(range) * kSharp <= width(window)) return std::vector{range};
      return std::vector<Range>{{range.lower, middle}, {middle, range.upper}};
    };
    plot_.boxes.clear();
    std::deque<Plot::Box> waiting{{plot_.window, Plot::Kind::boundary}};
    // A level is begun only if it can be finished, so that the picture is even.
    for (std::size_t cells = 0; !waiting.empty() && cells + 4 * waiting.size() <= kMostCells && seconds_left() > 0;) {
      if (on_sketch && cells > 0) {
        Plot sketch = plot_;
        sketch.boxes.insert(sketch.boxes.end(), waiting.begin(), waiting.end());
        on_sketch(sketch);
      }
      for (std::size_t level = waiting.size(); level > 0 && seconds_left() > 0; --level, waiting.pop_front()) {
        const Rectangle parent = waiting.front().at;
        for (const Range x : halves(parent.x, plot_.window.x)) {
          for (const Range y : halves(parent.y, plot_.window.y)) {
            ++cells;
            const std::optional<Plot::Box> box = examine({x, y});
            if (box) is_done(*box, kSharp) ? plot_.boxes.push_back(*box) : waiting.push_back(*box);
          }
        }
      }
    }
    plot_.boxes.insert(plot_.boxes.end(), waiting.begin(), waiting.end());
    if (seconds_left() == 0) plot_.notes.emplace_back("time ran out, so the picture is coarse");
  }

  const Model model_;
  Plot& plot_;
  Options options_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

std::size_t Plot::count(Kind kind) const {
  return std::count_if(boxes.begin(), boxes.end(), [&](const Box& box) { return box.kind == kind; });
}

std::pair<std::string, std::string> split_axes(const std::string& text) {
  int depth = 0;
  for (std::size_t i = 1; i + 1 < text.size(); ++i) {
    depth += (text[i] == '[') - (text[i] == ']');
    if (text[i] != ',' || depth != 0) continue;
    return {text.substr(0, i), text.substr(std::min(text.find_first_not_of(' ', i + 1), text.size()))};
  }
  throw InputError("--plot takes two names, as in x,y, not '" + text + "'");
}

Plot pave(const Model& model, const std::string& x, const std::string& y, std::optional<Rectangle> window,
          Options options, const std::function<void(const Plot&)>& on_sketch) {
  if (x == y) throw InputError("a plot needs two different reals");
  Plot plot{x, y, window.value_or(Rectangle{{-1, 1}, {-1, 1}}), {}, {}};
  if (model.has_objective()) plot.notes.emplace_back("this is the feasible set; the objective is left aside");
  Paver(model, plot, std::move(options)).run(!window, on_sketch);
  return plot;
}

std::string describe(const Plot& plot) {
  if (plot.boxes.empty()) return "there is no solution in the window";
  return std::to_string(plot.count(Plot::Kind::inner)) + " inner, " + std::to_string(plot.count(Plot::Kind::proved)) +
         " proved and " + std::to_string(plot.count(Plot::Kind::boundary)) + " boundary boxes";
}

}  // namespace subdef::cli
