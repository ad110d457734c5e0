#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "subdef/model.hpp"

namespace subdef {

/// A model that stays open while values are tried and constraints come and go, in any order. Each question starts from
/// what earlier ones found out and is still valid. Bad input throws InputError and changes nothing.
class OpenModel {
 public:
  /// Which changes are rejected: those that propagation refutes, or all that leave no solution.
  enum class Check { propagation, search };

  struct [[nodiscard]] Change {
    bool accepted = false;
    Explanation explanation;  ///< of a rejected change, which has left the model as it was

    explicit operator bool() const { return accepted; }
  };

  /// Keeps a copy of the model. Expressions over the original's present variables serve for both.
  explicit OpenModel(const Model& model, Check check = Check::propagation);
  OpenModel(OpenModel&&) noexcept;
  OpenModel& operator=(OpenModel&&) noexcept;
  ~OpenModel();

  /// Fixes or bounds a variable as Model::set does, in place of its earlier setting.
  Change set(std::string_view variable, std::string_view value, const Options& options = {});
  void unset(std::string_view variable);

  /// Adds a constraint, in place of any others with that name.
  Change require(const Expr& condition, const std::string& name, const Options& options = {});
  /// Switches off the constraints with this name: added ones, or the model's own rules. `gap (i = 3)` is one of the
  /// rules `gap`, and `plan.sd:7` is a constraint without a name.
  void retract(std::string_view name);
  Change restore(std::string_view name, const Options& options = {});

  /// By propagation, at the cost of what has changed.
  Narrowing narrow();
  /// By the method that the options name.
  Narrowing narrow(const Options& options);
  Result solve(const Options& options = {});
  Explanation explain(const Options& options = {}) const;
  Explanation why(std::string_view variable, const Options& options = {}) const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace subdef
