#include "numeric/nc/history.hpp"

namespace subdef::numeric::nc {

Term History::restart(double pinned) {
  vertices_.clear();
  return push({Interval(pinned), Function::argument});
}

Term History::push(Vertex added) {
  for (const Term operand : {added.a, added.b}) {
    if (operand == kNone) continue;
    added.sources |= vertex(operand).sources;
    added.varies = added.varies || vertex(operand).varies;
  }
  added.varies = added.varies || added.function == Function::argument;
  vertices_.push_back(added);
  work_ += 2;
  return static_cast<Term>(2 * (vertices_.size() - 1));
}

bool History::flows_from(Term term, Term bound, std::uint32_t view) {
  if (visited_.size() < vertices_.size()) visited_.resize(2 * vertices_.size());
  ++visit_;
  pending_.assign(1, term);
  while (!pending_.empty()) {
    const Term next = pending_.back();
    pending_.pop_back();
    if (next / 2 == bound / 2) return true;
    if (next == kNone || next < bound || visited_[next / 2] == visit_ || (vertex(next).sources >> view % 64 & 1) == 0)
      continue;
    visited_[next / 2] = visit_;
    ++work_;
    pending_.push_back(vertex(next).a);
    pending_.push_back(vertex(next).b);
  }
  return false;
}

}  // namespace subdef::numeric::nc
