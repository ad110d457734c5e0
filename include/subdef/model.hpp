#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "subdef/cancellation.hpp"
#include "subdef/error.hpp"
#include "subdef/explanation.hpp"
#include "subdef/expr.hpp"
#include "subdef/options.hpp"
#include "subdef/result.hpp"

namespace subdef {

/// What is known: variables, constraints and perhaps an objective. Bad input throws InputError and changes nothing.
/// Several threads may ask questions of one model while none changes it.
class Model {
 public:
  Model();
  Model(Model&&) noexcept;
  Model& operator=(Model&&) noexcept;
  ~Model();

  /// Reads a file in any of LoadOptions' formats; "-" is standard input. Throws Interrupted if it reaches a limit.
  static Model load(const std::string& path, const LoadOptions& options = {});
  /// The same from text. `name` stands in messages, gives the format, and is what imports are relative to.
  static Model parse(std::string text, const LoadOptions& options = {}, const std::string& name = "model.sd");

  Expr boolean(const std::string& name);
  Expr integer(const std::string& name, std::int64_t lower = -std::numeric_limits<std::int64_t>::max(),
               std::int64_t upper = std::numeric_limits<std::int64_t>::max());
  Expr real(const std::string& name, double lower = -std::numeric_limits<double>::infinity(),
            double upper = std::numeric_limits<double>::infinity());
  /// The same with exact ends, such as `decimal("0.1")`, or none.
  Expr real(const std::string& name, const std::optional<Expr>& lower, const std::optional<Expr>& upper);
  /// A number or a Boolean that the model already has, named as in answers.
  Expr variable(std::string_view name) const;

  /// `name` is what explanations call it.
  void require(const Expr& condition, const std::string& name = {});
  /// Propagation filters the constraints of greatest priority first; the default is 0. The solutions stay the same.
  void require(const Expr& condition, const std::string& name, int priority);
  /// A soft constraint. The broken weight of level 1 is minimised, then that of level 2, ..., and then the objective.
  void prefer(const Expr& condition, const std::string& name = {}, std::int64_t level = 1, std::int64_t weight = 1);
  /// Restricts a variable to a value as people type it: `3`, `0.1`, `true`, `red`, `{1, 4}`, or a range `2..5`.
  void set(std::string_view name, std::string_view value);
  void minimize(const Expr& objective);
  void maximize(const Expr& objective);

  /// The format that the model was read from, as in LoadOptions::format; empty if it was built.
  const std::string& format() const;
  /// What was read but is likely a slip, such as a constant index out of range. Answers repeat these in their notes.
  const std::vector<Diagnostic>& warnings() const;
  bool has_objective() const;
  /// Whether it has an objective that is to be as great as possible.
  bool maximizes() const;
  /// The output arrays of a FlatZinc model, empty ones too, in declaration order.
  std::vector<Array> arrays() const;

  /// Finds one solution, the best one, or as many as the options ask for.
  Result solve(const Options& options = {}) const;
  /// Hands over each solution as it is found (of an optimisation, each improving one), until `on_solution` returns
  /// false. The result keeps only the last.
  Result solve(const Options& options, const std::function<bool(const Solution&)>& on_solution) const;
  /// An expression's value in a solution of this model. Throws InputError if it is undefined or undecided there.
  Value evaluate(const Expr& expr, const Solution& solution) const;
  /// Finds what each variable can still be. No solution is lost.
  Narrowing narrow(const Options& options = {}) const;
  /// Finds a minimal set of constraints that cannot hold together, if there is no solution.
  Explanation explain(const Options& options = {}) const;
  /// Finds the constraints that force what `narrow` says of a variable.
  Explanation why(std::string_view name, const Options& options = {}) const;

 private:
  friend struct detail::Access;

  std::shared_ptr<detail::ModelState> state_;
};

/// The condition that the user's own filter accepts these arguments. It needs no explanation code to take part in a
/// learning search. `name` stands in messages.
Expr relation(const std::string& name, Filter filter, const std::vector<Expr>& arguments);

std::string_view version();

}  // namespace subdef
