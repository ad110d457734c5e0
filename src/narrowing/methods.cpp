#include "narrowing/methods.hpp"

#include "narrowing/board.hpp"
#include "narrowing/shaving.hpp"
#include "numeric/nc/contractor.hpp"

namespace subdef::narrowing {

model::Narrowing by_propagation(const model::Model& model, const model::Run& run) {
  Propagation propagation(model, run.stop, {.eq_tolerance = run.options.eq_tolerance, .interruptible = true});
  propagation.propagate();
  return propagation.result();
}

model::Narrowing by_shaving(const model::Model& model, const model::Run& run) {
  const interval::RoundUp guard;
  Board board(model, run, PropagationSettings().patience);
  board.propagation().set_patience(Board::kPatienceInTrials);
  Shaving shaving(model, board.propagation(), run.stop, run.options.precision);
  if (board.is_open()) board.record(shaving.run());
  model::Narrowing result = board.result();
  result.statistics["trials"] = static_cast<double>(shaving.trials());
  if (shaving.skipped_values() && board.is_open()) {
    result.notes.push_back("of an integer with more than " + std::to_string(Shaving::kMostValues) +
                           " values, only the bounds were tried");
  }
  return result;
}

model::Narrowing by_nc(const model::Model& model, const model::Run& run) {
  const interval::RoundUp guard;
  Board board(model, run, Board::kPatienceAtFirst);
  numeric::nc::Contractor nc(model, run.stop, {run.options.precision, run.options.eq_tolerance});
  // Propagation knows integers and logic, so it may open the way for NC again.
  Board::Box left;
  do {
    left = board.lend([&](Board::Box& box) { return nc.contract(box); });
  } while (board.gained_on(left, 0.01));
  model::Narrowing result = board.result();
  result.statistics["trials"] = static_cast<double>(nc.trials());
  if (nc.history_filled() && board.is_open())
    result.notes.emplace_back("some trials gave up when their history was full");
  return result;
}

}  // namespace subdef::narrowing
