#pragma once

#include <new>
#include <type_traits>
#include <utility>

namespace subdef::flow::detail {

struct Box {
  virtual ~Box() = default;
};

template <class T>
struct BoxOf final : Box {
  explicit BoxOf(T&& initial) : value(std::move(initial)) {}
  T value;
};

/// One word that holds a small plain value, or points to any other. Either way, keeping an old value for an undo is
/// copying the word, so it cannot fail and asks nothing of the type.
union Cell {
  Box* box;
  alignas(8) unsigned char bytes[8];
};

template <class T>
inline constexpr bool kBoxed = !std::is_trivially_copyable_v<T> || sizeof(T) > sizeof(Cell) || alignof(T) > 8;

template <class T>
Cell make_cell(T value) {
  Cell cell{};
  if constexpr (kBoxed<T>) {
    cell.box = new BoxOf<T>(std::move(value));
  } else {
    ::new (static_cast<void*>(cell.bytes)) T(std::move(value));
  }
  return cell;
}

template <class T>
const T& peek(const Cell& cell) {
  if constexpr (kBoxed<T>) {
    return static_cast<const BoxOf<T>*>(cell.box)->value;
  } else {
    return *std::launder(reinterpret_cast<const T*>(cell.bytes));
  }
}

/// Owns a cell until a model takes it.
class OwnedCell {
 public:
  OwnedCell(Cell cell, bool boxed) : cell_(cell), boxed_(boxed) {}
  OwnedCell(OwnedCell&& other) noexcept : cell_(other.cell_), boxed_(std::exchange(other.boxed_, false)) {}
  OwnedCell& operator=(OwnedCell&& other) noexcept {
    std::swap(cell_, other.cell_);
    std::swap(boxed_, other.boxed_);
    return *this;
  }
  ~OwnedCell() {
    if (boxed_) delete cell_.box;
  }

  const Cell& cell() const { return cell_; }
  bool boxed() const { return boxed_; }
  Cell release() {
    boxed_ = false;
    return cell_;
  }

 private:
  Cell cell_;
  bool boxed_;
};

template <class T>
OwnedCell own(T value) {
  return {make_cell<T>(std::move(value)), kBoxed<T>};
}

}  // namespace subdef::flow::detail
