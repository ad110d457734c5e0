// A table leaves each argument the entries of the rows that still match. Rows that have failed are dropped from a list
// on the trail. (J. R. Ullmann, "Partition search for non-binary constraint satisfaction".)
#include <numeric>

#include "model/evaluate.hpp"
#include "narrowing/propagation/relations.hpp"

namespace subdef::narrowing {
namespace {

template <class T>
Piece<T> entry(const model::Dag& dag, model::ExprId cell) {
  if constexpr (domain::kIsInteger<T>) {
    return {dag[cell].payload, dag[cell].payload};
  } else {
    const std::optional<Range> range = dag.is_exact(cell) ? dag.enclosure(cell) : model::enclose_constant(dag, cell);
    return range ? Piece<T>{range->lower, range->upper} : Piece<T>{1, 0};
  }
}

}  // namespace

template <class T>
const std::vector<Piece<T>>& Tables::column(const Network& network, CellId id, std::size_t index) {
  const model::Table& table = network.dag().table_of(network[id].expr);
  std::vector<Piece<T>>& entries = std::get<Columns<T>>(columns_)[{&table, index}];
  for (std::size_t row = entries.size(); row < table.rows(); ++row) {
    entries.push_back(entry<T>(network.dag(), table.cells[row * table.columns + index]));
  }
  return entries;
}

void Tables::interpret(Store& store, CellId id) {
  const Network& network = store.network();
  const auto arguments = network.arguments(id);
  const auto for_each_column = [&](auto visit) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      if (network[arguments[i]].real) {
        visit(arguments[i], store.get<double>(arguments[i]), column<double>(network, id, i));
      } else {
        visit(arguments[i], store.get<Wide>(arguments[i]), column<Wide>(network, id, i));
      }
    }
  };

  const Store::Rows& listed = store.live_rows(id);
  std::vector<std::uint32_t> rows =
      listed ? *listed : std::vector<std::uint32_t>(network.dag().table_of(network[id].expr).rows());
  if (!listed) std::iota(rows.begin(), rows.end(), 0);
  const std::size_t before = rows.size();
  std::size_t open = 0;
  for_each_column([&](CellId argument, const auto& value, const auto& entries) {
    std::erase_if(rows, [&](std::uint32_t row) { return !value.meets(entries[row]); });
    open += !value.is_point() || !store.is_defined(argument);
  });
  if (2 * rows.size() < before) store.set_live_rows(id, std::make_shared<const std::vector<std::uint32_t>>(rows));
  if (rows.empty()) return store.decide(id, false);

  const bool holds = store.is(id, true);
  if (holds) {
    define_arguments(store, id);
  } else {
    // A row surely matches only where its entries are exact.
    if (open > 1) return;
    for_each_column([&](CellId, const auto&, const auto& entries) {
      std::erase_if(rows, [&](std::uint32_t row) { return entries[row].lower != entries[row].upper; });
    });
    if (open == 0 && !rows.empty()) return store.decide(id, true);
    if (!store.is(id, false)) return;
  }
  for_each_column([&]<class T>(CellId argument, const Pieces<T>& value, const std::vector<Piece<T>>& entries) {
    if (value.is_point() && store.is_defined(argument)) return;
    Union<T> left(!holds || network[argument].keeps_gaps() || value.has_gaps());
    for (const std::uint32_t row : rows) left.add(entries[row]);
    if (holds) return store.narrow(argument, left.take());
    if constexpr (domain::kIsInteger<T>) store.narrow(argument, complement(left.take()));
  });
}

}  // namespace subdef::narrowing
