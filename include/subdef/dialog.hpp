#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "subdef/model.hpp"

namespace subdef {

/// A loaded model's `flow`s, running: each variable has one value, and an edit moves those edited least recently.
/// A change that cannot be made throws InputError, which points at the flows at fault, and leaves all as it was.
class Dialog {
 public:
  struct Flow {
    std::string name;  ///< with its object or loop indices, as in `square (a)`
    std::int64_t priority = 0;
    bool enabled = true;
    bool satisfied = true;
  };

  /// Starts from the initial values. It keeps a copy of the model.
  explicit Dialog(const Model& model);
  Dialog(Dialog&&) noexcept;
  Dialog& operator=(Dialog&&) noexcept;
  ~Dialog();

  /// Edits a variable with a value as people type it: `3`, `0.1`, `true`, `red`. Returns false if flows leave the
  /// variable no freedom, so that it was computed anew.
  bool set(std::string_view name, std::string_view value);
  /// A name without its object or loop indices stands for every flow so named.
  void enable(std::string_view flow);
  void disable(std::string_view flow);

  /// A real is a range of one number. It is rounded, and is no enclosure.
  ByName<Value> values() const;
  /// Whether a flow computes the variable at present.
  bool is_derived(std::string_view name) const;
  /// Whether an edit of the variable would be kept.
  bool is_editable(std::string_view name) const;
  /// The variables that this one's value comes from, the latest edit first.
  std::vector<std::string> sources(std::string_view name) const;
  std::vector<Flow> flows() const;
  /// The enabled flows that lost to stronger ones, and then the ordinary constraints that the values break.
  std::vector<std::string> unsatisfied() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace subdef
