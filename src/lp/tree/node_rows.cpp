// The rows that NodeLp adds, and its warm starts.
#include "lp/tree/node_lp.hpp"

namespace subdef::lp {

void NodeLp::add_row(AddedRow row) {
  simplex.add_row(row.cut->entries, row.lower, row.cut->side);
  if (!own_rows_) rows_ = own_rows_ = std::make_shared<std::vector<AddedRow>>(*rows_);
  own_rows_->push_back(std::move(row));
  ages_.push_back(0);
  current_ = 0;
  other_.reset();
}

int NodeLp::global_rows() const {
  const auto is_local = [](const AddedRow& row) { return row.scope == Scope::subtree; };
  return question_.program.rows() +
         static_cast<int>(std::find_if(rows_->begin(), rows_->end(), is_local) - rows_->begin());
}

bool NodeLp::is_proof_global() const {
  for (std::size_t i = 0; i < rows_->size(); ++i) {
    if ((*rows_)[i].scope == Scope::subtree && duals_[question_.program.rows() + i] != 0) return false;
  }
  return true;
}

bool NodeLp::age_rows(int most_age, double least_share) {
  const Place* const places = simplex.basis().data() + question_.program.variables();
  int old = 0;
  for (std::size_t i = 0; i < ages_.size(); ++i) {
    ages_[i] = places[i] == Place::basic ? ages_[i] + 1 : 0;
    old += ages_[i] > most_age;
  }
  if (old == 0 || old < least_share * simplex.program().rows()) return false;
  std::vector<bool> is_removed(question_.program.rows());
  auto kept = std::make_shared<std::vector<AddedRow>>();
  for (std::size_t i = 0; i < ages_.size(); ++i) {
    is_removed.push_back(ages_[i] > most_age);
    if (!is_removed.back()) kept->push_back((*rows_)[i]);
  }
  std::erase_if(ages_, [&](int age) { return age > most_age; });
  simplex.remove_rows(is_removed);
  rows_ = own_rows_ = std::move(kept);
  current_ = 0;
  return true;
}

/// The rows that both lists start with stay.
void NodeLp::replace_rows(const std::shared_ptr<const std::vector<AddedRow>>& rows) {
  const auto is_same = [](const AddedRow& a, const AddedRow& b) { return a.cut == b.cut && a.lower == b.lower; };
  const auto [old, next] = std::mismatch(rows_->begin(), rows_->end(), rows->begin(), rows->end(), is_same);
  const auto shared = static_cast<std::size_t>(next - rows->begin());
  if (old != rows_->end()) {
    std::vector<bool> is_removed(question_.program.rows() + shared, false);
    is_removed.resize(simplex.program().rows(), true);
    simplex.remove_rows(is_removed);
  }
  for (auto row = next; row != rows->end(); ++row) simplex.add_row(row->cut->entries, row->lower, row->cut->side);
  ages_.resize(shared);
  ages_.resize(rows->size());
  rows_ = rows;
  own_rows_.reset();
}

WarmStart NodeLp::save(std::size_t slot, bool with_basis) {
  if (slot >= saved_numbers_.size()) slot = 2 + (slot - 2) % (saved_numbers_.size() - 2);
  simplex.save(slot);
  own_rows_.reset();
  return {rows_, with_basis ? simplex.basis() : Basis(), slot, current_ = saved_numbers_[slot] = ++saves_};
}

void NodeLp::resume(const WarmStart& start) {
  if (start.number == current_) return;
  other_.reset();
  if (start.rows != rows_) replace_rows(start.rows);
  const bool is_restored = saved_numbers_[start.slot] == start.number && simplex.restore(start.slot);
  if (!is_restored && !start.basis.empty()) simplex.set_basis(start.basis);
  current_ = is_restored ? start.number : 0;
}

}  // namespace subdef::lp
