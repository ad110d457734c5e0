#pragma once

#include <cstdint>

namespace subdef::flow {

namespace detail {

class Core;

/// A slot of one model. The generation tells a removed occupant from the next one.
struct Key {
  const Core* owner = nullptr;
  std::uint32_t index = 0;
  std::uint32_t generation = 0;

  friend bool operator==(const Key&, const Key&) = default;
};

}  // namespace detail

/// A variable of any type. Handles are cheap to copy, and stay valid when their model is built or moved.
class AnyVariable {
 public:
  AnyVariable() = default;
  friend bool operator==(const AnyVariable&, const AnyVariable&) = default;

 private:
  friend class detail::Core;
  detail::Key key_;
};

/// A variable that holds a T.
template <class T>
class Variable : public AnyVariable {
 public:
  Variable() = default;

 protected:
  friend class Declarations;
  explicit Variable(AnyVariable untyped) : AnyVariable(untyped) {}
};

/// A variable that only methods write.
template <class T>
class Output : public Variable<T> {
 public:
  Output() = default;

 private:
  friend class Declarations;
  explicit Output(AnyVariable untyped) : Variable<T>(untyped) {}
};

class Constraint {
 public:
  Constraint() = default;
  friend bool operator==(const Constraint&, const Constraint&) = default;

 private:
  friend class detail::Core;
  detail::Key key_;
};

/// A registered callback.
class Subscription {
 public:
  Subscription() = default;

 private:
  friend class detail::Core;
  AnyVariable variable_;
  std::uint64_t serial_ = 0;
};

}  // namespace subdef::flow
