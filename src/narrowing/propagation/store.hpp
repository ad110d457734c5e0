#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "domain/subdefinite.hpp"
#include "narrowing/propagation/network.hpp"

namespace subdef::narrowing {

using domain::kInfinity;
using domain::Piece;
using domain::Pieces;
using domain::RealSet;
using domain::Wide;
using domain::WideSet;

/// The subdefinite values of a network's cells, with a trail.
/// A cell's value holds what the cell is in each solution *where it is defined*, so it may become empty without harm.
/// Only a cell known to be defined in every solution says anything about its arguments, and fails when it is empty.
class Store {
 public:
  /// A cell that has changed, and the share of its value that it lost.
  struct Change {
    CellId cell;
    double gain;
  };
  using Rows = std::shared_ptr<const std::vector<std::uint32_t>>;

  Store(const Network& network, model::Poller poller);

  const Network& network() const { return network_; }
  bool failed() const { return failed_; }
  void fail() { failed_ = true; }

  template <class T>
  const Pieces<T>& get(CellId id) const {
    return std::get<Column<T>>(columns_).values[network_[id].slot].set();
  }
  domain::Structure::Field field(CellId id) const;
  bool is_empty(CellId id) const { return network_[id].real ? get<double>(id).is_empty() : get<Wide>(id).is_empty(); }
  bool is_defined(CellId id) const { return defined_[id] != 0; }
  bool is(CellId boolean, bool value) const { return get<Wide>(boolean).hull() == Piece<Wide>{value, value}; }

  /// Intersects, as far as the cell's kind can hold the result.
  template <class T>
  void narrow(CellId id, const Pieces<T>& allowed) {
    const Piece<T> hull = get<T>(id).hull();
    if (allowed.has_gaps() || hull.lower < allowed.min() || hull.upper > allowed.max()) intersect(id, allowed, false);
  }
  /// Intersects whatever the kind.
  void impose(CellId id, const domain::Structure::Field& allowed);
  void decide(CellId boolean, bool value) { narrow(boolean, WideSet(value, value)); }
  void define(CellId id) {
    if (!is_defined(id)) set_defined(id);
  }

  /// The rows of a table that may still match; null for all of them.
  const Rows& live_rows(CellId table) const { return live_rows_[network_[table].payload]; }
  void set_live_rows(CellId table, Rows rows);

  /// Forgets all that was inferred about a cell.
  void reset(CellId id);
  void forget_failure() { failed_ = false; }

  /// Sets a word so that `restore` undoes it.
  void assign(std::uint32_t& word, std::uint32_t value);
  void save();
  void restore();
  /// The cells whose values have changed since the last `save`, some perhaps twice.
  std::vector<CellId> changed_since_save() const;

  /// Whoever runs the queue takes these and clears them.
  std::vector<Change>& changes() { return changes_; }

  /// Notes that gaps were filled in to bound memory or time.
  void note_capping() { capped_ = true; }
  /// Whether they were since the last call.
  bool take_capping() { return std::exchange(capped_, false); }

 private:
  template <class T>
  struct Column {
    std::vector<domain::Subdefinite<T>> values;
    std::vector<std::pair<CellId, domain::Subdefinite<T>>> trail;
  };
  struct Level {
    std::size_t integers, reals, words, rows;
    std::uint64_t epoch;
    bool failed;
  };

  template <class T>
  void intersect(CellId id, const Pieces<T>& allowed, bool whatever_the_kind);
  template <class T>
  void write(CellId id, Pieces<T> set);
  template <class T>
  void unwind(std::size_t size);
  void set_defined(CellId id);

  const Network& network_;
  std::tuple<Column<Wide>, Column<double>> columns_;
  std::vector<std::uint32_t> defined_;
  std::vector<Rows> live_rows_;
  std::vector<Change> changes_;
  bool failed_ = false;
  bool capped_ = false;

  // A value goes on the trail once in each epoch, which is the life of one saved level.
  std::vector<std::uint64_t> trailed_in_;
  std::uint64_t epochs_ = 0;
  std::vector<Level> levels_;
  std::vector<std::pair<std::uint32_t*, std::uint32_t>> word_trail_;
  std::vector<std::pair<Rows*, Rows>> row_trail_;
};

}  // namespace subdef::narrowing
