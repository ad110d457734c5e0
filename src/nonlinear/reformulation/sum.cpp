#include "nonlinear/reformulation/sum.hpp"

namespace subdef::nonlinear {

Fraction Sum::coefficient_of(int column) const {
  const auto before = [](const lp::Entry<Fraction>& entry, int index) { return entry.index < index; };
  const auto found = std::lower_bound(entries.begin(), entries.end(), column, before);
  return found != entries.end() && found->index == column ? found->value : Fraction();
}

void Sum::append(const Sum& other, const Fraction& factor) {
  for (const auto& [column, value] : other.entries) entries.push_back({column, value * factor});
  constant += other.constant * factor;
}

Sum& Sum::tidy() {
  std::sort(entries.begin(), entries.end(), [](const auto& a, const auto& b) { return a.index < b.index; });
  std::size_t kept = 0;
  for (std::size_t next = 0; next < entries.size();) {
    lp::Entry<Fraction> entry = std::move(entries[next]);
    for (++next; next < entries.size() && entries[next].index == entry.index; ++next)
      entry.value += entries[next].value;
    if (!entry.value.is_zero()) entries[kept++] = std::move(entry);
  }
  entries.resize(kept);
  return *this;
}

Sum operator*(Sum sum, const Fraction& factor) {
  if (factor.is_zero()) return {};
  for (lp::Entry<Fraction>& entry : sum.entries) entry.value = entry.value * factor;
  sum.constant = sum.constant * factor;
  return sum;
}

}  // namespace subdef::nonlinear
