#pragma once
// Reports in the order in which they took effect. Every prefix of them is a state that the search was in, so whatever a
// kill leaves can be resumed from.

#include <cstdio>
#include <memory>
#include <optional>

#include "search/parallel/messages.hpp"

namespace subdef::search::parallel {

class Journal {
 public:
  /// Opens or starts the journal of the question with this fingerprint; with none, opens any. Throws InputError, and
  /// leaves the file alone, if it is something else or in use.
  Journal(std::string path, std::optional<std::int64_t> fingerprint);
  ~Journal();

  /// The next report, or nothing once they end. A record that is torn or damaged is cut off with all after it.
  std::optional<Report> read();
  /// Only after `read` has given nothing. Throws std::system_error.
  void append(const Report& report);

 private:
  std::string take(std::uint64_t size);
  void cut_at(std::uint64_t place);
  void put(const std::string& bytes);
  [[noreturn]] void refuse(const std::string& why) const;
  [[noreturn]] void fail() const;

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::uint64_t size_ = 0, place_ = 0;
};

}  // namespace subdef::search::parallel
