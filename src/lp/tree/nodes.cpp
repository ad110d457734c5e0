#include "lp/tree/nodes.hpp"

namespace subdef::lp {
namespace {

/// Among equals the shallower goes first, so that no endless branch starves the others.
bool comes_later(const Node& a, const Node& b) {
  return a.estimate != b.estimate ? a.estimate > b.estimate : a.depth > b.depth;
}

}  // namespace

bool PathWalker::enter(const std::shared_ptr<const Path>& path) {
  std::vector<const std::shared_ptr<const Path>*> missing;
  const std::shared_ptr<const Path>* common = &path;
  for (; *common && ((*common)->length > steps_.size() || steps_[(*common)->length - 1].first != *common);
       common = &(*common)->parent)
    missing.push_back(common);
  steps_.resize(*common ? (*common)->length : 0);
  domains_.undo(steps_.empty() ? 0 : steps_.back().second);
  for (auto next = missing.rbegin(); next != missing.rend(); ++next) {
    for (const Domains::Change change : (**next)->changes) {
      if (!domains_.restrict(change)) return false;
    }
    if (!clauses_.propagate()) return false;
    extend(**next);
  }
  return true;
}

void OpenNodes::put_off(Node node) {
  heap_.push_back(std::move(node));
  std::push_heap(heap_.begin(), heap_.end(), comes_later);
}

void OpenNodes::end_plunge_above(double limit) {
  for (; !plunge_.empty() && !(plunge_.back().estimate <= limit); plunge_.pop_back())
    put_off(std::move(plunge_.back()));
}

void OpenNodes::end_plunge() {
  for (; !plunge_.empty(); plunge_.pop_back()) put_off(std::move(plunge_.back()));
}

Node OpenNodes::pop() {
  std::vector<Node>& source = plunge_.empty() ? heap_ : plunge_;
  if (plunge_.empty()) std::pop_heap(heap_.begin(), heap_.end(), comes_later);
  Node node = std::move(source.back());
  source.pop_back();
  return node;
}

double OpenNodes::least_bound() const {
  double least = kInfinity;
  for (const std::vector<Node>* nodes : {&plunge_, &heap_}) {
    for (const Node& node : *nodes) least = std::min(least, node.bound);
  }
  return least;
}

}  // namespace subdef::lp
