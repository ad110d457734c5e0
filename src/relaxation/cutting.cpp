#include "relaxation/cutting.hpp"

#include "lp/cuts.hpp"
#include "relaxation/planted_rows.hpp"

namespace subdef::relaxation {

Cutting::Cutting(const kernel::Solver& solver, const model::Stop* stop, Program& program,
                 std::vector<std::unique_ptr<Separator>> separators)
    : solver_(solver), stop_(stop), program_(program), separators_(std::move(separators)) {}

Cutting::~Cutting() = default;

std::uint64_t Cutting::work() const { return work_ + (general_ ? general_->work() : 0); }

void Cutting::add(const Row& cut) {
  check_planted_row(solver_, program_.columns(), cut, "a cut of the relaxation");
  work_ += 10 * cut.entries.size();
  ++added_;
  program_.add_cut(cut);
}

bool Cutting::cut_by_globals() {
  std::vector<Form> forms;
  for (const auto& separator : separators_)
    work_ += separator->separate(program_.point(), program_.root_ranges(), forms);
  const std::uint64_t before = added_;
  for (Form& form : forms) {
    std::optional<Row> cut = row_of(std::move(form), program_.root_ranges());
    if (cut && !cut->entries.empty() && cut->violation(program_.point()) > 1e-5) add(*cut);
  }
  return added_ > before;
}

bool Cutting::cut_at_root() {
  std::vector<double> lower, upper;
  for (const Interval range : program_.root_ranges()) {
    lower.push_back(range.lower());
    upper.push_back(range.upper());
  }
  if (!general_) {
    std::vector<char> is_integer;
    for (const Column& column : program_.columns()) is_integer.push_back(column.is_whole);
    program_.keep_present_rows();
    general_ = std::make_unique<lp::Cuts>(program_.data(), std::move(is_integer), stop_);
  }
  const std::vector<lp::SharedCut> cuts = general_->separate(program_.simplex(), lower, upper, lp::CutEffort::full);
  for (const lp::SharedCut& cut : cuts) add({cut->entries, -lp::kInfinity, cut->side});
  return !cuts.empty();
}

}  // namespace subdef::relaxation
