#include "lp/factor/triangle.hpp"

#include <bit>

namespace subdef::lp {
namespace {

/// Marking doubles the cost of an entry, so it ends once the work reaches this share of a plain loop's length.
constexpr int kMarkingShare = 3;

template <bool kForward>
class Substitution {
 public:
  Substitution(const Triangle& triangle, const Diagonal& diagonal, SparseVector& vector, std::uint64_t* marks)
      : triangle_(triangle),
        lines_(diagonal.lines.data()),
        positions_(diagonal.positions.data()),
        inverses_(diagonal.inverses.empty() ? nullptr : diagonal.inverses.data()),
        length_(static_cast<int>(diagonal.lines.size())),
        values_(vector.values.data()),
        places_(vector.places.data()),
        marks_(marks),
        marked_words_(marks + length_ / 64 + 1) {}

  std::uint64_t run(int& count) {
    int position = kForward ? 0 : length_ - 1;
    if (4 * kMarkingShare * count < length_) {
      for (int i = 0; i < count; ++i) mark(places_[i]);
      position = visit_marked();
    }
    work_ += (kForward ? length_ - position : position + 1) / 2 + 10;
    const int lead = triangle_.empty_lead;
    for (; kForward && position < lead; ++position) visit_empty(lines_[position]);
    for (; kForward ? position < length_ : position >= lead; position += kForward ? 1 : -1) {
      if (const int line = lines_[position]; values_[line] != 0) visit<false>(line);
    }
    for (; !kForward && position >= 0; --position) visit_empty(lines_[position]);
    count = count_;
    return work_;
  }

 private:
  static std::uint64_t bit(unsigned number) { return std::uint64_t{1} << number % 64; }
  static int first_bit(std::uint64_t word) { return kForward ? std::countr_zero(word) : 63 - std::countl_zero(word); }

  void mark(int line) {
    const auto position = static_cast<unsigned>(positions_[line]);
    marks_[position / 64] |= bit(position);
    marked_words_[position / 4096] |= bit(position / 64);
  }

  [[gnu::always_inline]] void visit_empty(int line) {
    const double value = values_[line];
    const bool stays = !(std::fabs(value) < kNoise);
    const auto bits = std::bit_cast<std::uint64_t>(inverses_ != nullptr ? value * inverses_[line] : value);
    values_[line] = std::bit_cast<double>(bits & -std::uint64_t{stays});
    places_[count_] = line;
    count_ += stays;
  }

  template <bool kMarking>
  [[gnu::always_inline]] void visit(int line) {
    double value = values_[line];
    if (std::fabs(value) < kNoise) {
      values_[line] = 0;
      return;
    }
    if (inverses_ != nullptr) values_[line] = value *= inverses_[line];
    places_[count_++] = line;
    const auto entries = triangle_[line];
    work_ += entries.size() + 4;
#pragma GCC unroll 2
    for (const Triangle::Element& entry : entries) {
      values_[entry.index] -= value * entry.value;
      if constexpr (kMarking) mark(entry.index);
    }
  }

  /// Returns the position at which the plain loop takes over.
  int visit_marked() {
    const int groups = length_ / 4096 + 1;
    const auto most_work = static_cast<std::uint64_t>(length_ / kMarkingShare);
    for (int step = 0; step < groups; ++step) {
      const int group = kForward ? step : groups - 1 - step;
      while (marked_words_[group] != 0) {
        const int word = 64 * group + first_bit(marked_words_[group]), position = 64 * word + first_bit(marks_[word]);
        if (work_ > most_work) {
          std::fill(marks_, marked_words_ + groups, 0);
          return position;
        }
        if ((marks_[word] ^= bit(position)) == 0) marked_words_[group] ^= bit(word);
        visit<true>(lines_[position]);
      }
    }
    return kForward ? length_ : -1;
  }

  const Triangle& triangle_;
  const int *lines_, *positions_;
  const double* inverses_;
  const int length_;
  double* values_;
  int* places_;
  std::uint64_t *marks_, *marked_words_;  ///< a bit for each position, and one for each word of those
  int count_ = 0;
  std::uint64_t work_ = 0;
};

}  // namespace

void Triangle::reset(std::span<const int> room) {
  lines_.resize(room.size());
  std::size_t begin = 0;
  for (std::size_t line = 0; line < room.size(); begin += room[line++]) lines_[line] = {begin, 0, room[line]};
  entries_.resize(begin);
}

void Triangle::enlarge(int line) {
  Line& moved = lines_[line];
  const std::size_t begin = entries_.size();
  moved.room = 2 * moved.room + 4;
  entries_.resize(begin + moved.room);
  std::copy_n(entries_.data() + moved.begin, moved.size, entries_.data() + begin);
  moved.begin = begin;
}

void Triangle::erase(int line, int index) {
  Triangle::Element* const first = entries_.data() + lines_[line].begin;
  Triangle::Element* const last = first + --lines_[line].size;
  *std::find_if(first, last, [&](const Triangle::Element& entry) { return entry.index == index; }) = *last;
}

std::uint64_t substitute(const Triangle& triangle, const Diagonal& diagonal, Sweep sweep, SparseVector& vector,
                         std::vector<std::uint64_t>& marks) {
  marks.resize(diagonal.lines.size() / 64 + diagonal.lines.size() / 4096 + 2);
  return sweep == Sweep::forward ? Substitution<true>(triangle, diagonal, vector, marks.data()).run(vector.count)
                                 : Substitution<false>(triangle, diagonal, vector, marks.data()).run(vector.count);
}

}  // namespace subdef::lp
