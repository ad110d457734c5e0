// Ranks as threads of this process, so that the sanitizers see them too.
#include <gtest/gtest.h>

#include <deque>
#include <mutex>
#include <thread>

#include "answers.hpp"
#include "subdef/cluster.hpp"
#include "subdef/structure.hpp"

namespace subdef::testing {
namespace {

class ThreadCluster : public Cluster {
 public:
  ThreadCluster(std::deque<ThreadCluster>& all, unsigned rank) : all_(all), rank_(rank) {}

  unsigned rank() const override { return rank_; }
  unsigned size() const override { return all_.size(); }
  void send(unsigned rank, std::string message) override {
    const std::lock_guard lock(all_[rank].mutex_);
    all_[rank].inbox_.push_back(std::move(message));
  }
  std::optional<std::string> receive() override {
    const std::lock_guard lock(mutex_);
    if (inbox_.empty()) return std::nullopt;
    std::string message = std::move(inbox_.front());
    inbox_.pop_front();
    return message;
  }

 private:
  std::deque<ThreadCluster>& all_;
  const unsigned rank_;
  std::mutex mutex_;
  std::deque<std::string> inbox_;
};

/// Rank 0's answer. No message may be left over, since it would disturb the next question.
template <class Ask>
auto on_ranks(unsigned size, const Options& options, Ask ask) {
  std::deque<ThreadCluster> ranks;
  for (unsigned rank = 0; rank < size; ++rank) ranks.emplace_back(ranks, rank);
  const auto ask_at = [&](unsigned rank) {
    Options own = options;
    own.cluster = &ranks[rank];
    return ask(own);
  };
  std::vector<std::thread> others;
  for (unsigned rank = 1; rank < size; ++rank) others.emplace_back(ask_at, rank);
  auto answer = ask_at(0);
  for (std::thread& other : others) other.join();
  for (ThreadCluster& rank : ranks) EXPECT_FALSE(rank.receive());
  return answer;
}

Result solve_on_ranks(unsigned size, const std::string& text, const Options& options) {
  return on_ranks(size, options, [&](const Options& own) { return Model::parse(text).solve(own); });
}

// Beyond 33 ranks the tree has a second level.
TEST(Cluster, CountsThroughInnerRanks) {
  EXPECT_EQ(on_ranks(36, on(1), [](const Options& own) { return count(queens(9), own); }).count, "352");
}

TEST(Cluster, DividesAProofAndKeepsItInAJournal) {
  const TemporaryFolder folder;
  Options options = on(2);
  options.checkpoint = folder.path + "/journal";
  options.max_solutions = 3;
  EXPECT_FALSE(solve_on_ranks(3, ruler(7), options).complete);
  options.max_solutions = 0;
  for (const unsigned ranks : {4, 1}) {
    const Result result = solve_on_ranks(ranks, ruler(7), options);
    EXPECT_EQ(result.status, Status::optimal);
    EXPECT_EQ(result.objective, (Range{25, 25}));
  }
}

TEST(Cluster, ResumesAListingOfRoots) {
  const TemporaryFolder folder;
  Options options = on(1, true);
  options.checkpoint = folder.path + "/journal";
  options.max_solutions = 50;
  EXPECT_FALSE(solve_on_ranks(4, kLattice, options).complete);
  options.max_solutions = 0;
  const Result result = solve_on_ranks(3, kLattice, options);
  EXPECT_TRUE(result.complete);
  EXPECT_EQ(result.solutions.size(), 169U);
}

TEST(Cluster, ClaimsNoMoreThanTheSolutionAtWhichItWasStopped) {
  const std::string waves = "var x, y: real in [-9, 9]; minimize sin(3 * x + y) * cos(x * y) + x / 50;";
  for (const std::string& text : {ruler(7), waves}) {
    const Range optimum = *Model::parse(text).solve().objective;
    for (const unsigned most : {2, 3}) {
      Options options = on(1);
      options.max_solutions = most;
      const Result result = solve_on_ranks(5, text, options);
      EXPECT_LE(result.solutions.size(), most);
      EXPECT_LE(result.objective->lower, optimum.upper);
      EXPECT_TRUE(result.status != Status::optimal || result.objective->upper < optimum.upper + 1e-5);
    }
  }
  EXPECT_FALSE(solve_on_ranks(5, "var x, y: int in 1..9; x * y = 12;", on(1)).complete);
}

}  // namespace
}  // namespace subdef::testing
