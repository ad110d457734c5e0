// The schedulers of a simulated cluster, on random trees. The oracle is the tree itself.
#include <gtest/gtest.h>

#include <random>
#include <set>

#include "../../benchmarks/cluster_simulation.hpp"

namespace subdef::simulation {
namespace {

std::vector<Piece> random_tree(std::mt19937& random, std::size_t size, unsigned finding_words) {
  std::vector<Piece> pieces(1);
  std::vector<std::size_t> leaves{0};
  while (!leaves.empty()) {
    std::swap(leaves[random() % 4 == 0 ? leaves.size() - 1 : random() % leaves.size()], leaves.back());
    const std::size_t place = leaves.back();
    leaves.pop_back();
    Piece piece = pieces[place];
    piece.work = 1 + random() % 300'000;
    piece.seconds = 1e-8F * static_cast<float>(piece.work);
    piece.finding_words = finding_words;
    piece.first_child = pieces.size();
    piece.children = pieces.size() < size ? random() % 4 + leaves.empty() : 0;
    pieces[place] = piece;
    for (std::uint32_t child = 0; child < piece.children; ++child) {
      leaves.push_back(pieces.size());
      pieces.push_back({.bound = piece.bound + static_cast<double>(size % 2 * (random() % 3))});
    }
  }
  return pieces;
}

/// What a journal would hold.
struct Account {
  void take(const parallel::Report& report) {
    for (const std::int64_t id : report.finished) EXPECT_EQ(open.erase(id), 1U);
    for (const parallel::Subproblem& each : report.rest) EXPECT_TRUE(open.emplace(each.id, each.words.at(0)).second);
    for (const parallel::Words& finding : report.findings) EXPECT_TRUE(done.insert(finding[0]).second);
    tally += report.tally;
  }

  void expect_exact_cover(const std::vector<Piece>& pieces) const {
    std::vector<int> times(pieces.size());
    for (const auto& each : open) ++times[each.second];
    for (std::size_t i = 0; i < pieces.size(); ++i) {
      for (std::uint32_t child = 0; child < pieces[i].children; ++child)
        times[pieces[i].first_child + child] += times[i];
    }
    for (const std::int64_t piece : done) ++times[piece];
    EXPECT_EQ(times, std::vector<int>(pieces.size(), 1));
    EXPECT_EQ(tally, done.size());
  }

  std::map<std::int64_t, std::int64_t> open{{0, 0}};
  std::set<std::int64_t> done;
  std::uint64_t tally = 0;
};

TEST(Scheduler, CoversTheSpaceExactlyOnceAtEveryReport) {
  std::mt19937 random(1);
  for (int round = 0; round < 40; ++round) {
    const std::vector<Piece> pieces = random_tree(random, 1 + random() % 300, 1);
    parallel::Team team{.keeps_words = true, .is_eager = round % 2 == 0};
    team.ranks = 1 + random() % 30;
    team.fan_out = 1 + random() % 5;
    Cluster cluster(pieces, team, {.latency = 1e-4 * static_cast<double>(random() % 50), .counts_real_time = false});
    Account account;
    cluster.on_report = [&](const parallel::Report& report) {
      account.take(report);
      account.expect_exact_cover(pieces);
    };
    const bool is_stopped = round % 4 == 0;
    cluster.run(is_stopped ? 0.02 : 1e3);
    if (!is_stopped) {
      EXPECT_EQ(account.done.size(), pieces.size()) << round;
    }
  }
}

// The seconds are simulated, so they are the same on every machine.
TEST(Scheduler, KeepsManyRanksBusy) {
  std::mt19937 random(2);
  const std::vector<Piece> pieces = random_tree(random, 20'000, 0);
  double alone = 0;
  for (const Piece& piece : pieces) alone += piece.seconds;
  EXPECT_GT(alone / Cluster(pieces, {.ranks = 50, .fan_out = 7}, {.counts_real_time = false}).run(), 40);
}

TEST(Scheduler, HoldsBackWorkersWhileTheLeaderIsSlow) {
  std::mt19937 random(3);
  std::vector<Piece> pieces = random_tree(random, 400, 8000);
  for (Piece& piece : pieces) piece.leader_seconds = 0.1F;
  Cluster cluster(pieces, {.ranks = 3, .fan_out = 1}, {.counts_real_time = false});
  std::uint64_t taken = 0;
  cluster.on_report = [&](const parallel::Report& report) { taken += report.tally; };
  cluster.run(1);
  EXPECT_LT(taken, 200U);

  Cluster whole(pieces, {.ranks = 3, .fan_out = 1}, {.counts_real_time = false});
  taken = 0;
  whole.on_report = cluster.on_report;
  whole.run(1e3);
  EXPECT_EQ(taken, pieces.size());
}

}  // namespace
}  // namespace subdef::simulation
