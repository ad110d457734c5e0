// Makes one public expression from others.
#pragma once

#include <stdexcept>

#include "api/state.hpp"

namespace subdef::detail {

inline const model::Node& node_of(const Expr& expr) { return Access::state(expr)->model.dag[Access::id(expr)]; }

/// A constant lives in a scratch model of its own until it meets a variable.
class Builder {
 public:
  using List = std::vector<Expr>;

  explicit Builder(std::initializer_list<const List*> groups) {
    for (const List* group : groups) {
      for (const Expr& expr : *group) {
        if (!state_ && !node_of(expr).constant) state_ = Access::state(expr);
      }
    }
    if (!state_) state_ = std::make_shared<ModelState>();
  }

  model::Dag& dag() { return state_->model.dag; }

  std::vector<model::ExprId> ids(const List& items, model::Type at_most, model::Op op) {
    std::vector<model::ExprId> all;
    all.reserve(items.size());
    for (const Expr& item : items) {
      if (node_of(item).type > at_most) {
        throw InputError("'" + std::string(name_of(op)) + "' needs " +
                         (at_most == model::Type::boolean ? "conditions" : "integers"));
      }
      all.push_back(adopt(*state_, item));
      operands_.add(Access::wording(item));
    }
    operands_.add(items.size());
    return all;
  }

  model::ExprId list(const List& items, model::Type at_most, model::Op op) {
    return dag().list(ids(items, at_most, op));
  }

  /// Makes numbers that are no operands a part of the wording.
  void note(std::initializer_list<std::int64_t> numbers) {
    for (const std::int64_t number : numbers) operands_.add(number);
  }

  Expr make(model::Op op, const std::vector<model::ExprId>& arguments, std::int64_t payload = 0) {
    const std::int64_t wording = wording_of(name_of(op), {operands_.value(), payload});
    try {
      return Access::expr(state_, dag().make(op, arguments, payload), wording);
    } catch (const std::overflow_error& error) {
      throw InputError(error.what());
    }
  }

 private:
  std::shared_ptr<ModelState> state_;
  model::Hash operands_;
};

}  // namespace subdef::detail
