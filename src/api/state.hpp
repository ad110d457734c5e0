// What lies behind the public classes.
#pragma once

#include <memory>
#include <string>

#include "api/names.hpp"
#include "model/hash.hpp"
#include "model/model.hpp"
#include "subdef/model.hpp"

namespace subdef::formats {
struct NlLayout;
}

namespace subdef::detail {

class OwnNetwork;

struct ModelState {
  model::Model model;
  std::string format;
  /// Shared with answers, so it is copied before it changes while one of those lives.
  std::shared_ptr<Names> names = std::make_shared<Names>();
  /// The unknowns of the user's own types, if there are any.
  std::shared_ptr<OwnNetwork> own;
  /// Of all that the user asked for besides the texts in `model.sources`. A journal knows its model by these two, so
  /// what goes into this may not change from release to release.
  model::Hash history;
  /// Of a model that was read from a `.nl` file.
  std::shared_ptr<const formats::NlLayout> nl_layout;
  /// What Variable::planted points to.
  std::vector<std::shared_ptr<const model::Rational>> planted;
};

/// A hash of a word, such as a variable's name, and some numbers.
inline std::int64_t wording_of(std::string_view word, std::initializer_list<std::int64_t> numbers = {}) {
  model::Hash hash;
  hash.add_text(word);
  for (const std::int64_t number : numbers) hash.add(number);
  return hash.value();
}

struct Access {
  static const std::shared_ptr<ModelState>& state(const Model& model) { return model.state_; }
  static const std::shared_ptr<ModelState>& state(const Expr& expr) { return expr.state_; }
  static model::ExprId id(const Expr& expr) { return expr.id_; }
  /// A hash of the calls that built it.
  static std::int64_t wording(const Expr& expr) { return expr.wording_; }
  static Expr expr(std::shared_ptr<ModelState> state, model::ExprId id, std::int64_t wording) {
    return {std::move(state), id, wording};
  }

  template <class Entry>
  static ByName<Entry> by_name(const ModelState& state, std::vector<Entry> entries) {
    return by_name(state.names, std::move(entries));
  }
  template <class Entry>
  static ByName<Entry> by_name(const std::shared_ptr<Names>& names, std::vector<Entry> entries) {
    ByName<Entry> named;
    named.names_ = names;
    named.entries_ = std::move(entries);
    return named;
  }
  template <class Named>
  static auto& own_values(Named& named) {
    return named.own_;
  }
};

/// For the questions that know nothing of the user's own types.
inline const ModelState& plain_state(const Model& model) {
  const ModelState& state = *Access::state(model);
  if (state.own) throw InputError("a model with values of your own types can only be solved, narrowed and explained");
  return state;
}

/// The expression's node in this model, where a constant is copied to. Throws InputError for another model's variable.
model::ExprId adopt(ModelState& state, const Expr& expr);

}  // namespace subdef::detail
