#pragma once
// What workers, ranks and the journal are told.

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace subdef::parallel {

/// Data that only one kind of search can read.
using Words = std::vector<std::int64_t>;

/// A part of the search space. The first has no words, and is all of it.
struct Subproblem {
  Words words;
  double bound = 0;  ///< the least goes first
  // The scheduler sets these, and the journal keeps neither.
  std::int64_t id = 0;
  std::uint32_t depth = 0;  ///< about how many branchings lie above it
};

/// To a worker: search this subproblem for so much work.
struct Order {
  Subproblem subproblem;
  std::uint64_t work = 0;
  bool is_scarce = false;  ///< others wait for work, so the rest should come back in pieces
};

/// From a worker, or merged from many. It takes effect whole or not at all.
struct Report {
  /// Anything but `none` ends the search. The graver come later.
  enum class Exit { none, left, refused, out_of_memory, failed };

  std::vector<std::int64_t> finished;  ///< every solution of these subproblems is in `findings`, `tally` or `rest`
  std::vector<Words> findings;
  std::uint64_t tally = 0;       ///< solutions that were only counted
  std::vector<Subproblem> rest;  ///< the shallowest first
  bool doubted = false;          ///< something was ruled out without proof
  std::uint64_t work = 0, nodes = 0;
  std::uint64_t microseconds = 0;  ///< of processor time

  // The journal has no use for these.
  unsigned worker = 0;
  Words shared;  ///< for other workers, who may miss it
  Exit exit = Exit::none;
  std::string text;  ///< an error, or why the worker gave up
};

/// Between a rank and its parent in the tree of ranks.
struct Message {
  enum class Kind {
    // Downward.
    greeting,         ///< `shared` has what all ranks must agree on
    grant,            ///< of `subproblems`
    steal,            ///< hand up some subproblems, as soon as there are any to spare
    announcement,     ///< the one subproblem has the words, and its bound is the cutoff
    shared,           ///< what workers elsewhere have shared
    acknowledgement,  ///< that `amount` words of findings were taken
    dismissal,        ///< the last
    // Upward, each with the `report` of all that happened since the one before.
    status,    ///< it hands up `subproblems` and `shared`, and asks for `amount` subproblems
    farewell,  ///< the last
  };

  Kind kind = Kind::status;
  unsigned sender = 0;
  std::uint64_t amount = 0;
  std::vector<Subproblem> subproblems = {};
  std::vector<Words> shared = {};
  Report report = {};
  bool is_idle = false;  ///< no subproblem is left at or below the sender
};

/// Throws std::runtime_error unless words are as their reader needs them. A seal proves no more than that they are
/// whole.
void expect_sound(bool is_sound);

std::string encode(const Message& message);
/// As a record of the journal.
std::string encode(const Report& report);
/// These throw std::runtime_error for bytes that `encode` did not write.
Message decode_message(std::string_view bytes);
Report decode_report(std::string_view bytes);

}  // namespace subdef::parallel
