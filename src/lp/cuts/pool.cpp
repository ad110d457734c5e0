#include "lp/cuts/pool.hpp"

#include <bit>

namespace subdef::lp {
namespace {

/// A longer memory finds more cuts again, and makes each selection slower.
constexpr int kOldestInPool = 30;
constexpr std::size_t kMostEntriesInPool = 300'000;
/// The largest cosine between two chosen cuts. More gives fewer rounds, and larger programs.
constexpr double kMostParallel = 0.5;
/// A cut's efficacy is divided by its length to this power, since short cuts keep the factors sparse.
constexpr double kLengthPower = 0.25;
constexpr double kLeastViolation = 1e-5;

std::uint64_t mixed_hash(std::uint64_t index, double value) {
  const std::uint64_t bits = std::bit_cast<std::uint64_t>(value) >> 20,
                      mixed = (bits + (index << 44 | index)) * 0x9e3779b97f4a7c15U;
  return (mixed ^ mixed >> 29) * 0xbf58476d1ce4e5b9U;
}

}  // namespace

void CutPool::add(SharedCut cut, int source) {
  double norm = 0;
  for (const Entry<double>& entry : cut->entries) norm += entry.value * entry.value;
  norm = std::sqrt(norm);
  std::uint64_t hash = mixed_hash(chosen_by_column_.size(), cut->side / norm);
  for (const auto& [column, value] : cut->entries) hash += mixed_hash(column, value / norm);
  work += 4 * cut->entries.size() + 50;
  if (!(norm > 0 && norm < kInfinity) || !hashes_.insert(hash).second) return;
  entries_ += cut->entries.size();
  members_.push_back({std::move(cut), source, norm, hash});
}

void CutPool::forget_old() {
  for (int oldest = kOldestInPool;
       oldest == kOldestInPool || (entries_ > kMostEntriesInPool + 10 * chosen_by_column_.size() && oldest >= 0);
       oldest -= 3) {
    std::erase_if(members_, [&](const Member& member) {
      if (member.age < oldest) return false;
      hashes_.erase(member.hash);
      entries_ -= member.cut->entries.size();
      return true;
    });
  }
}

bool CutPool::is_new_direction(const Member& member) {
  products_.clear();
  for (const auto& [column, value] : member.cut->entries) {
    for (const auto& [other, entry] : chosen_by_column_[column]) products_.add(other, value * entry);
    work += 2 * chosen_by_column_[column].size() + 2;
  }
  const auto is_parallel = [&](int other) { return products_[other] > kMostParallel * member.norm; };
  return std::none_of(products_.support().begin(), products_.support().end(), is_parallel);
}

std::vector<CutPool::Member> CutPool::select(std::span<const double> point, std::size_t most) {
  std::vector<std::pair<double, std::size_t>> ranked;
  for (std::size_t i = 0; i < members_.size(); ++i) {
    Member& member = members_[i];
    double excess = -member.cut->side;
    for (const auto& [column, value] : member.cut->entries) excess += value * point[column];
    const double efficacy = excess / member.norm;
    member.age = efficacy > -kLeastViolation ? 0 : member.age + 1;
    if (efficacy > kLeastViolation)
      ranked.emplace_back(-efficacy / std::pow(static_cast<double>(member.cut->entries.size()), kLengthPower), i);
  }
  work += entries_ + 10 * members_.size();
  std::sort(ranked.begin(), ranked.end());
  std::vector<Member> chosen;
  products_.resize(static_cast<int>(std::min(most, ranked.size())));
  for (std::size_t next = 0; next < std::min(ranked.size(), 5 * most) && chosen.size() < most; ++next) {
    const Member& member = members_[ranked[next].second];
    if (!is_new_direction(member)) continue;
    for (const auto& [column, value] : member.cut->entries)
      chosen_by_column_[column].push_back({static_cast<int>(chosen.size()), value / member.norm});
    chosen.push_back(member);
  }
  for (const Member& member : chosen) {
    for (const Entry<double>& entry : member.cut->entries) chosen_by_column_[entry.index].clear();
  }
  forget_old();
  return chosen;
}

}  // namespace subdef::lp
