// At most one of a set of literals that exclude each other holds: Atamturk, Nemhauser and Savelsbergh, "Conflict graphs
// in solving integer programming problems". Heavy cliques among the fractional literals are grown greedily, and then
// extended by literals at 0.
#include <bitset>
#include <iterator>

#include "lp/cuts/separators.hpp"

namespace subdef::lp {
namespace {

constexpr std::size_t kMostVertices = 1024, kMostExtensions = 30;

class CliqueSearch {
 public:
  explicit CliqueSearch(CutRound& round) : round_(round) {
    for (const int column : round.fractional) {
      if (!round.is_binary(column) || literals_.size() == kMostVertices) continue;
      for (const bool value : {false, true}) literals_.push_back(literal_of(column, value));
    }
    std::stable_sort(literals_.begin(), literals_.end(), [&](int a, int b) { return weight(a) > weight(b); });
    std::vector<int> vertex_of(2 * static_cast<std::size_t>(round.columns), -1);
    for (int vertex = 0; vertex < std::ssize(literals_); ++vertex) vertex_of[literals_[vertex]] = vertex;
    neighbours_.resize(literals_.size());
    for (std::size_t vertex = 0; vertex < literals_.size(); ++vertex) {
      const std::vector<int>& conflicts = round.implications.conflicts(literals_[vertex]);
      for (const int literal : conflicts) {
        if (const int other = vertex_of[literal]; other >= 0)
          neighbours_[vertex][other] = neighbours_[other][vertex] = true;
      }
      round.work += conflicts.size();
    }
  }

  void run() {
    Vertices used;
    std::vector<int> clique;
    for (std::size_t first = 0; first < literals_.size() && !round_.is_spent(); ++first) {
      if (used[first] || neighbours_[first].none()) continue;
      Vertices members, open = neighbours_[first];
      clique.assign(1, literals_[first]);
      double sum = weight(literals_[first]);
      for (std::size_t next = 0; next < literals_.size(); ++next) {
        if (!open[next]) continue;
        open &= neighbours_[next];
        members[next] = true;
        clique.push_back(literals_[next]);
        sum += weight(literals_[next]);
      }
      round_.work += literals_.size() + 8 * clique.size();
      if (sum < 1.01) continue;
      used |= members;
      extend(clique);
      offer(clique);
    }
  }

 private:
  using Vertices = std::bitset<kMostVertices>;

  double weight(int literal) const {
    return literal % 2 == 1 ? round_.point[literal / 2] : 1 - round_.point[literal / 2];
  }

  void keep_conflicts_of(int literal, std::vector<int>& open) {
    const std::vector<int>& conflicts = round_.implications.conflicts(literal);
    std::vector<int> kept;
    std::set_intersection(open.begin(), open.end(), conflicts.begin(), conflicts.end(), std::back_inserter(kept));
    round_.work += open.size() + conflicts.size();
    open = std::move(kept);
  }

  /// No literal conflicts with its own column, so none is taken twice.
  void extend(std::vector<int>& clique) {
    std::vector<int> open = round_.implications.conflicts(clique[0]);
    for (std::size_t i = 1; i < clique.size() && !open.empty(); ++i) keep_conflicts_of(clique[i], open);
    std::erase_if(open, [&](int literal) { return !round_.is_binary(literal / 2); });
    for (std::size_t added = 0; added < kMostExtensions && !open.empty() && !round_.is_spent(); ++added) {
      const int literal = clique.emplace_back(open[round_.random.below(open.size())]);
      const std::uint64_t before = round_.implications.work();
      if (open.size() > 1) round_.implications.probe(literal / 2);
      round_.work += round_.implications.work() - before;
      keep_conflicts_of(literal, open);
    }
  }

  void offer(const std::vector<int>& clique) {
    Cut cut{{}, 1};
    for (const int literal : clique) {
      cut.entries.push_back({literal / 2, literal % 2 == 1 ? 1.0 : -1.0});
      cut.side -= 1 - literal % 2;
    }
    round_.offer(std::move(cut));
  }

  CutRound& round_;
  std::vector<int> literals_;  ///< of the vertices, the heaviest first
  std::vector<Vertices> neighbours_;
};

}  // namespace

void separate_cliques(CutRound& round) { CliqueSearch(round).run(); }

}  // namespace subdef::lp
