#include "model/decompose.hpp"

#include <algorithm>
#include <vector>

#include "model/exact.hpp"
#include "model/rational.hpp"

namespace subdef::model {
namespace {

using List = std::vector<ExprId>;

/// Collects the conditions whose conjunction is the global constraint.
class Decomposer {
 public:
  Decomposer(Dag& dag, ExprId global) : dag_(dag), global_(global), payload_(dag[global].payload) {}

  ExprId run() {
    require_defined_arguments();
    switch (dag_[global_].op) {
      case Op::all_different:
        all_different(list(0));
        break;
      case Op::table:
        table(list(0));
        break;
      case Op::regular:
        regular(list(0));
        break;
      case Op::cumulative:
        cumulative(list(0), list(1), list(2), dag_.argument(global_, 3));
        break;
      case Op::disjunctive:
        for (const ExprId duration : list(1)) parts_.push_back(dag_.le(dag_.integer(0), duration));
        apart({list(0)}, {list(1)});
        break;
      case Op::no_overlap:
        apart({list(0), list(1)}, {list(2), list(3)});
        break;
      case Op::cardinality:
        cardinality(list(0), list(1), list(2), list(3));
        break;
      case Op::circuit:
        circuit(list(0));
        break;
      case Op::subcircuit:
        subcircuit(list(0));
        break;
      case Op::inverse:
        undoes(0, 1);
        undoes(1, 0);
        break;
      case Op::lex_less:
        lex_less(list(0), list(1));
        break;
      default:
        return global_;
    }
    return dag_.make(Op::all, parts_);
  }

 private:
  List list(std::size_t index) const {
    const auto items = dag_.items(global_, index);
    return {items.begin(), items.end()};
  }

  ExprId nth(std::int64_t first, std::size_t offset) { return dag_.integer(first + static_cast<std::int64_t>(offset)); }

  /// Constant terms may add up to more than a node holds.
  ExprId at_most(List terms, ExprId bound) {
    if (!is_beyond_64_bits(terms)) return dag_.le(dag_.make(Op::add, terms), bound);
    if (dag_.is_exact(bound)) return Dag::boolean(total_of(terms) <= exact_value(dag_, bound));
    terms.push_back(dag_.neg(bound));
    return dag_.le(dag_.make(Op::add, terms), dag_.integer(0));
  }

  bool is_beyond_64_bits(const List& terms) const {
    const auto is_integer = [&](ExprId id) { return dag_[id].op == Op::integer; };
    return std::all_of(terms.begin(), terms.end(), is_integer) && !to_integer(total_of(terms));
  }

  mpq_class total_of(const List& constants) const {
    mpq_class total;
    for (const ExprId id : constants) total += exact_value(dag_, id);
    return total;
  }

  ExprId ends_after(ExprId start, ExprId duration, ExprId time) {
    const List end{start, duration};
    return is_beyond_64_bits(end) ? dag_.logical_not(at_most(end, time)) : dag_.lt(time, dag_.make(Op::add, end));
  }

  void require_defined_arguments() {
    for (std::size_t i = 0; i < dag_[global_].arity; ++i) {
      const ExprId argument = dag_.argument(global_, i);
      for (const ExprId item : dag_[argument].op == Op::list ? list(i) : List{argument}) {
        if (!dag_[item].total) parts_.push_back(dag_.eq(item, item));
      }
    }
  }

  void all_different(const List& xs) {
    for (std::size_t i = 0; i < xs.size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) parts_.push_back(dag_.ne(xs[j], xs[i]));
    }
  }

  void table(const List& xs) {
    const Table& rows = dag_.table_of(global_);
    List alternatives, matches(xs.size());
    for (std::size_t row = 0; row < rows.rows(); ++row) {
      for (std::size_t i = 0; i < xs.size(); ++i) matches[i] = dag_.eq(xs[i], rows.cells[row * xs.size() + i]);
      alternatives.push_back(dag_.make(Op::all, matches));
    }
    parts_.push_back(dag_.make(Op::any, alternatives));
  }

  void regular(const List& xs) {
    const Automaton& automaton = dag_.automaton_of(global_);
    List targets;
    for (const std::int64_t target : automaton.next) targets.push_back(dag_.integer(target));
    const ExprId transitions = dag_.list(targets);
    const domain::IntSet symbols(automaton.first_symbol, automaton.first_symbol + automaton.symbols - 1);
    ExprId state = dag_.integer(automaton.start);
    for (const ExprId x : xs) {
      parts_.push_back(dag_.member(x, symbols));
      if (parts_.back() == Dag::kFalse) return;
      // The rejecting state 0 indexes before the first transition, so every later state is undefined.
      const ExprId index = dag_.make(
          Op::add, {dag_.mul(dag_.integer(automaton.symbols), state), x, dag_.integer(-automaton.first_symbol)});
      state = dag_.make(Op::element, {index, transitions}, automaton.symbols);
    }
    parts_.push_back(dag_.member(state, intersect(automaton.accepting, {1, automaton.states})));
  }

  // The load is greatest at some task's start.
  void cumulative(const List& starts, const List& durations, const List& demands, ExprId capacity) {
    const ExprId zero = dag_.integer(0);
    List load(starts.size());
    for (std::size_t j = 0; j < starts.size(); ++j) {
      for (std::size_t i = 0; i < starts.size(); ++i) {
        const ExprId running =
            i == j
                ? dag_.lt(zero, durations[i])
                : dag_.make(Op::all, {dag_.le(starts[i], starts[j]), ends_after(starts[i], durations[i], starts[j])});
        load[i] = dag_.mul(demands[i], running);
      }
      parts_.push_back(dag_.le(zero, durations[j]));
      parts_.push_back(dag_.le(zero, demands[j]));
      parts_.push_back(at_most(load, capacity));
    }
  }

  /// Each two boxes are apart along some axis.
  void apart(const std::vector<List>& origins, const std::vector<List>& sizes) {
    for (std::size_t i = 0; i < origins[0].size(); ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        List ways;
        for (std::size_t axis = 0; axis < origins.size(); ++axis) {
          for (const auto& [a, b] : {std::pair(i, j), std::pair(j, i)}) {
            ways.push_back(at_most({origins[axis][a], sizes[axis][a]}, origins[axis][b]));
            if (payload_ == 0) ways.push_back(dag_.eq(sizes[axis][a], dag_.integer(0)));
          }
        }
        parts_.push_back(dag_.make(Op::any, ways));
      }
    }
  }

  void cardinality(const List& xs, const List& values, const List& lows, const List& highs) {
    List hits(xs.size());
    for (std::size_t v = 0; v < values.size(); ++v) {
      for (std::size_t i = 0; i < xs.size(); ++i) hits[i] = dag_.eq(xs[i], values[v]);
      const ExprId count = dag_.make(Op::add, hits);
      parts_.push_back(dag_.le(lows[v], count));
      parts_.push_back(dag_.le(count, highs[v]));
    }
  }

  /// The nodes that follow `start`, as many as there are nodes.
  List walk(const List& next, ExprId start) {
    const ExprId successors = dag_.list(next);
    List path;
    for (std::size_t step = 0; step < next.size(); ++step) {
      path.push_back(dag_.make(Op::element, {path.empty() ? start : path.back(), successors}, payload_));
    }
    return path;
  }

  void circuit(const List& next) {
    if (next.empty()) return;
    const ExprId start = dag_.integer(payload_);
    const List path = walk(next, start);
    parts_.push_back(dag_.ne(next[0], start));
    for (std::size_t step = 0; step + 1 < path.size(); ++step) parts_.push_back(dag_.ne(path[step], start));
    parts_.push_back(dag_.eq(path.back(), start));
  }

  void subcircuit(const List& next) {
    if (next.empty()) return;
    all_different(next);
    ExprId start = dag_.integer(payload_);
    for (std::size_t i = 1; i < next.size(); ++i) {
      start = dag_.make(Op::select, {dag_.eq(next[i], nth(payload_, i)), start, nth(payload_, i)});
    }
    const List path = walk(next, start);
    for (std::size_t i = 0; i < next.size(); ++i) {
      parts_.push_back(dag_.member(next[i], {payload_, payload_ + std::ssize(next) - 1}));
      List ways{dag_.eq(next[i], nth(payload_, i))};
      for (const ExprId visited : path) ways.push_back(dag_.eq(visited, nth(payload_, i)));
      parts_.push_back(dag_.make(Op::any, ways));
    }
  }

  void undoes(std::size_t f, std::size_t g) {
    const List values = list(f);
    const std::int64_t first_of_f = dag_[dag_.argument(global_, 2 + f)].payload;
    const std::int64_t first_of_g = dag_[dag_.argument(global_, 2 + g)].payload;
    List numbers = list(g);
    for (ExprId& item : numbers) item = dag_.make(Op::add, {item});  // an index out of range must be undefined
    const ExprId other = dag_.list(numbers);
    for (std::size_t i = 0; i < values.size(); ++i) {
      parts_.push_back(dag_.eq(dag_.make(Op::element, {values[i], other}, first_of_g), nth(first_of_f, i)));
    }
  }

  void lex_less(const List& xs, const List& ys) {
    ExprId rest = Dag::boolean(payload_ != 0 ? xs.size() < ys.size() : xs.size() <= ys.size());
    for (std::size_t i = std::min(xs.size(), ys.size()); i-- > 0;) {
      rest = dag_.make(Op::all, {dag_.le(xs[i], ys[i]), dag_.make(Op::any, {dag_.lt(xs[i], ys[i]), rest})});
    }
    parts_.push_back(rest);
  }

  Dag& dag_;
  ExprId global_;
  std::int64_t payload_;
  List parts_;
};

}  // namespace

ExprId decompose(Dag& dag, ExprId global) {
  return dag[global].op == Op::native ? global : Decomposer(dag, global).run();
}

}  // namespace subdef::model
