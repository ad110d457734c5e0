#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "binding.hpp"
#include "subdef/model.hpp"

namespace subdef::python {

class Term;

/// A model, which lives as long as any of its expressions or answers.
struct Owner {
  explicit Owner(Model built);

  /// Throws unless the model may be changed now.
  void check_free() const;
  /// Throws if the term is of another model.
  void check_owns(const Term& term) const;

  Model model;
  std::size_t size = 0;            ///< of its answers
  std::vector<std::string> names;  ///< of the variables that terms stand for
  std::atomic<int> readers = 0;    ///< jobs that read the model itself, and not a copy
};

/// What Python calls an `Expr`. A sum is only a list until it is used, and `a + b` extends the list of `a` in place,
/// which `a` does not notice since it knows its own length. So Python's `sum` takes linear time.
class Term {
 public:
  Term(std::shared_ptr<Owner> owner, Expr expr, bool is_natural = false)
      : owner_(std::move(owner)), expr_(std::move(expr)), is_natural_(is_natural) {}
  static Term variable(std::shared_ptr<Owner> owner, Expr expr, std::string name, bool is_natural);
  static Term sum(const Term& a, const Term& b);

  /// Null for a constant.
  const std::shared_ptr<Owner>& owner() const { return owner_; }
  const Expr& expr() const;
  /// Null unless it is a variable.
  const std::string* name() const { return name_ < 0 ? nullptr : &owner_->names[name_]; }
  /// Whether it is plain to see that it is never negative.
  bool is_natural() const { return is_natural_; }

 private:
  Term() = default;

  std::shared_ptr<Owner> owner_;
  mutable std::optional<Expr> expr_;
  mutable std::shared_ptr<std::vector<Expr>> addends_;
  std::size_t length_ = 0;
  std::ptrdiff_t name_ = -1;
  bool is_natural_ = false;
};

/// An expression or a number. Converting may run Python code, and so other threads: do it before touching a model.
std::optional<Term> try_term(nb::handle value);
Term to_term(nb::handle value);

/// The model in which both can be used, which is then free to change. Throws if there is none.
const std::shared_ptr<Owner>& common_owner(const std::shared_ptr<Owner>& a, const std::shared_ptr<Owner>& b);

}  // namespace subdef::python
