#include "lp/cuts.hpp"

#include "lp/cuts/pool.hpp"
#include "lp/cuts/separators.hpp"

namespace subdef::lp {
namespace {

constexpr int kSeparatorCount = static_cast<int>(std::size(kSeparators));
/// In one round a separator may do this much work for each entry of the model's rows, beyond a fixed allowance.
constexpr double kSeparationForEachEntry = 60;
constexpr double kSeparationAllowance = 200'000;
/// A round gives so many cuts, and more in a large program.
constexpr std::size_t kMostCutsInRound = 200, kRowsForEachCut = 8;

}  // namespace

struct Cuts::State {
  /// A separator none of whose cuts was chosen pauses for ever more rounds.
  struct Record {
    std::uint64_t work = 0, chosen = 0, chosen_before = 0;
    int failures = 0, pause = 0;
  };

  void run(int index) {
    Record& record = records[index];
    if (round.effort < kSeparators[index].least_effort || record.pause-- > 0) return;
    record.failures = record.chosen > record.chosen_before ? 0 : record.failures + 1;
    record.chosen_before = record.chosen;
    record.pause = record.failures - 2;
    const std::uint64_t before = round.work;
    round.most_work =
        before + static_cast<std::uint64_t>(kSeparationAllowance +
                                            kSeparationForEachEntry * static_cast<double>(round.by_column.size()));
    kSeparators[index].separate(round);
    record.work += round.work - before;
    for (Cut& cut : round.found) pool.add(std::make_shared<const Cut>(std::move(cut)), index);
    round.found.clear();
  }

  CutRound round;
  CutPool pool{round.columns};
  Record records[kSeparatorCount + 1] = {};  ///< the last is for cuts from elsewhere
};

Cuts::Cuts(const Program& program, std::vector<char> is_integer, const model::Stop* stop) {
  const interval::RoundUp rounding;
  is_integer.resize(program.columns());
  state_.reset(new State{{program.columns(), program.rows(), program.matrix.transposed(program.columns()),
                          Implications(program, is_integer), stop, is_integer}});
}

Cuts::~Cuts() = default;

std::vector<SharedCut> Cuts::separate(Simplex& simplex, std::span<const double> lower, std::span<const double> upper,
                                      CutEffort effort, int valid_rows) {
  const interval::RoundUp rounding;
  CutRound& round = state_->round;
  round.effort = effort;
  round.valid_rows = std::min(valid_rows, simplex.program().rows());
  round.load(simplex, lower, upper);
  if (!std::all_of(round.point.begin(), round.point.end(), [](double value) { return std::isfinite(value); }))
    return {};
  if (effort != CutEffort::pool && !round.fractional.empty() && round.valid_rows >= round.model_rows) {
    round.find_variable_bounds();
    for (int index = 0; index < kSeparatorCount; ++index) state_->run(index);
  }
  std::vector<SharedCut> cuts;
  for (CutPool::Member& member :
       state_->pool.select(round.point, kMostCutsInRound + round.model_rows / kRowsForEachCut)) {
    ++state_->records[member.source].chosen;
    cuts.push_back(std::move(member.cut));
  }
  return cuts;
}

void Cuts::add(SharedCut cut) { state_->pool.add(std::move(cut), kSeparatorCount); }

void Cuts::add_implication(int binary, bool value, int column, double lower, double upper) {
  state_->round.implications.add(literal_of(binary, value), {column, lower, upper});
}

std::uint64_t Cuts::work() const { return state_->round.work + state_->pool.work; }

void Cuts::add_statistics(model::Statistics& statistics) const {
  for (int index = 0; index < kSeparatorCount; ++index) {
    const State::Record& record = state_->records[index];
    const std::string name = kSeparators[index].name;
    if (record.chosen > 0) statistics[name + "_cuts"] += static_cast<double>(record.chosen);
    if (record.work > 0) statistics[name + "_cut_work"] += static_cast<double>(record.work);
    statistics["cuts"] += static_cast<double>(record.chosen);
  }
}

}  // namespace subdef::lp
