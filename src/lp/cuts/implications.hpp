// What each value of a 0-1 column implies for the others: variable bounds and conflicts. They are read from rows of two
// columns, and found by probing (Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
// problems") when a separator first asks. Needs upward rounding.
#pragma once

#include <array>

#include "lp/integer/domains.hpp"

namespace subdef::lp {

/// A literal is twice a 0-1 column, plus its value.
inline int literal_of(int binary, bool value) { return 2 * binary + value; }

class Implications {
 public:
  /// For each value of `binary`, an upper bound on a column, or on its negation.
  struct Bounds {
    int binary;
    std::array<double, 2> ends;
  };

  Implications(const Program& program, const std::vector<char>& is_integer);

  /// Takes bounds that hold for good.
  void narrow(std::span<const double> lower, std::span<const double> upper);
  void add(int literal, Domains::Change change);
  /// Does nothing the second time, or once the conflicts fill their memory.
  void probe(int binary);

  bool is_impossible(int literal) const { return is_impossible_[literal]; }
  /// Some of the literals that cannot hold with this one, in order.
  const std::vector<int>& conflicts(int literal) const { return conflicts_[literal]; }
  /// Of a column that is not 0-1.
  const std::vector<Bounds>& bounds(int column, bool is_upper) const { return bounds_[2 * column + is_upper]; }
  std::uint64_t work() const { return domains_.work; }

 private:
  void read_pair(Entry<double> binary, Entry<double> other, double lower, double upper);
  void add_bound(int literal, int column, bool is_upper, double end);

  Domains domains_;
  std::vector<char> is_probed_, is_impossible_;
  std::vector<std::vector<int>> conflicts_;
  std::vector<std::vector<Bounds>> bounds_;
  std::size_t stored_ = 0;
  bool is_alive_;
};

}  // namespace subdef::lp
