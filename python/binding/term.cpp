#include "term.hpp"

#include <charconv>
#include <cmath>
#include <stdexcept>
#include <utility>

#include "subdef/shape.hpp"

namespace subdef::python {
namespace {

/// Making a constant costs several times as much as using one, and models repeat theirs. One is kept only once it has
/// come twice, since keeping those that never return is slower than making all anew.
template <class Number, class Make>
Term remembered(Number value, Make make) {
  constexpr std::size_t kSlots = 4093;  // each kept constant holds about 2 KiB
  static std::vector<std::pair<Number, std::optional<Expr>>> slots(kSlots);
  auto& [latest, kept] = slots[std::hash<Number>()(value) % kSlots];
  if (std::exchange(latest, value) != value) {
    kept.reset();
    return {nullptr, make(), value >= 0};
  }
  if (!kept) kept = make();
  return {nullptr, *kept, value >= 0};
}

Term of_integer(std::int64_t value) {
  return remembered(value, [&] { return Expr(value); });
}

/// The decimal that Python prints for it.
Term of_float(double value) {
  if (!std::isfinite(value)) throw InputError("a constant must be finite");
  if (std::abs(value) <= 0x1p53 && value == std::trunc(value)) return of_integer(static_cast<std::int64_t>(value));
  return remembered(value, [&] {
    char text[32];
    return decimal({text, std::to_chars(text, std::end(text), value, std::chars_format::scientific).ptr});
  });
}

/// An integer beyond 64 bits becomes a real.
Term of_int(nb::handle value) {
  if (std::int64_t small = 0; nb::try_cast(value, small, false) && small != INT64_MIN) return of_integer(small);
  return {nullptr, decimal(nb::str(value).c_str())};
}

}  // namespace

Owner::Owner(Model built) : model(std::move(built)) {
  for (const Shape& shape : shapes(model)) size += shape.size();
}

void Owner::check_owns(const Term& term) const {
  if (term.owner() && term.owner().get() != this) throw InputError("the expression belongs to another model");
}

void Owner::check_free() const {
  if (readers > 0) throw std::runtime_error("the model cannot change while OpenModel.require runs in another thread");
}

Term Term::variable(std::shared_ptr<Owner> owner, Expr expr, std::string name, bool is_natural) {
  Term term(std::move(owner), std::move(expr), is_natural);
  term.name_ = std::ssize(term.owner_->names);
  term.owner_->names.push_back(std::move(name));
  return term;
}

Term Term::sum(const Term& a, const Term& b) {
  Term total;
  total.owner_ = common_owner(a.owner_, b.owner_);
  total.is_natural_ = a.is_natural_ && b.is_natural_;
  const Expr last = b.expr();
  const bool is_extensible = a.addends_ && a.addends_->size() == a.length_;
  total.addends_ = is_extensible ? a.addends_ : std::make_shared<std::vector<Expr>>(1, a.expr());
  total.addends_->push_back(last);
  total.length_ = total.addends_->size();
  return total;
}

const Expr& Term::expr() const {
  if (!expr_) {
    if (owner_) owner_->check_free();
    const auto first = addends_->begin();
    expr_ = length_ == addends_->size() ? subdef::sum(*addends_)
                                        : subdef::sum({first, first + static_cast<std::ptrdiff_t>(length_)});
    addends_.reset();
  }
  return *expr_;
}

std::optional<Term> try_term(nb::handle value) {
  if (const Term* term = nullptr; nb::isinstance<Term>(value) && nb::try_cast(value, term, false)) return *term;
  if (PyBool_Check(value.ptr())) return Term(nullptr, value.is(Py_True), true);
  if (PyLong_CheckExact(value.ptr())) return of_int(value);
  if (PyFloat_Check(value.ptr())) return of_float(PyFloat_AS_DOUBLE(value.ptr()));
  const nb::object plain = nb::module_::import_("subdef._numbers").attr("plain")(value);
  if (plain.is_none()) return std::nullopt;
  if (!nb::isinstance<nb::tuple>(plain)) return try_term(plain);
  return Term(nullptr, of_int(plain[0]).expr() / of_int(plain[1]).expr());
}

Term to_term(nb::handle value) {
  if (std::optional<Term> term = try_term(value)) return std::move(*term);
  throw nb::type_error(
      ("expected an expression or a number, not " + std::string(nb::inst_name(value).c_str())).c_str());
}

const std::shared_ptr<Owner>& common_owner(const std::shared_ptr<Owner>& a, const std::shared_ptr<Owner>& b) {
  if (a && b && a != b) throw InputError("the expression belongs to another model");
  const std::shared_ptr<Owner>& owner = a ? a : b;
  if (owner) owner->check_free();
  return owner;
}

}  // namespace subdef::python
