#pragma once

#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

namespace subdef::flow {

/// A refused operation. The model is as it was before.
class Error : public std::runtime_error {
 public:
  enum class Kind {
    ill_formed,     ///< a constraint breaks a rule of form
    conflict,       ///< required constraints have too few variables to write
    cycle,          ///< required constraints can only be computed from each other
    method_failed,  ///< a method threw; its exception is nested in this one
    reentrant,      ///< the model was changed from inside a method or a callback
    in_use,         ///< a variable to remove still has constraints
    bad_handle,     ///< the handle is empty, another model's, or of something removed
  };

  Error(Kind kind, const std::string& message, std::vector<std::string> constraints = {})
      : std::runtime_error(message), kind_(kind), constraints_(std::move(constraints)) {}

  Kind kind() const { return kind_; }
  /// The names of the constraints at fault.
  const std::vector<std::string>& constraints() const { return constraints_; }

 private:
  Kind kind_;
  std::vector<std::string> constraints_;
};

}  // namespace subdef::flow
