// Reasoning about the order of events whose times nobody knows.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "subdef/error.hpp"
#include "subdef/options.hpp"

namespace subdef {

/// The 13 ways in which one stretch of time can lie against another. Read from the end, each is the converse.
enum class Allen : std::uint8_t {
  before,
  meets,
  overlaps,
  finished_by,
  contains,
  starts,
  equals,
  started_by,
  during,
  finishes,
  overlapped_by,
  met_by,
  after,
};

std::string to_string(Allen relation);

/// Events, and the relations that each two may still have.
class Timeline {
 public:
  /// Reads lines such as `lunch before|meets walk`; "-" is standard input. Of the options it uses the encoding and
  /// the limits. Throws InputError, or Interrupted.
  static Timeline load(const std::string& path, const LoadOptions& options = {});

  /// Says that `first` has one of these relations to `second`. An event is added when it is first named.
  void relate(const std::string& first, const std::vector<Allen>& any_of, const std::string& second);

  /// Removes each relation that some third event rules out (path consistency). False proves that no times fit;
  /// true does not prove that some do. Throws Interrupted if it reaches a limit.
  bool narrow(const Limits& limits = {});

  /// In the order first named.
  const std::vector<std::string>& events() const { return events_; }
  /// Throws InputError if there is no such event.
  std::vector<Allen> relations(const std::string& first, const std::string& second) const;

 private:
  std::size_t add(const std::string& event);

  std::vector<std::string> events_;
  std::map<std::string, std::size_t> places_;
  std::vector<std::vector<std::uint16_t>> relations_;
};

}  // namespace subdef
