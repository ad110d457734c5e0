#pragma once
// Reports in the order in which they took effect. Every prefix of them is a state that the search was in, so whatever a
// kill or a power cut leaves can be resumed from.

#include <chrono>
#include <cstdio>
#include <functional>
#include <memory>
#include <optional>

#include "parallel/fingerprint.hpp"

namespace subdef::parallel {

/// These bytes as a record in a journal.
std::string sealed(const std::string& record);

class Journal {
 public:
  /// Opens or starts the journal of this question. Throws InputError, and leaves the file alone,
  /// if it is something else or in use.
  Journal(std::string path, const Fingerprint& question);
  ~Journal();

  /// The next report, or nothing once they end. A record that is torn or damaged, or does not serve, is cut off with
  /// all after it.
  std::optional<Report> read(const std::function<bool(const Report&)>& serves);
  /// Only after `read` has given nothing. Throws std::system_error.
  void append(const Report& report);
  /// Makes what was appended survive a power cut, if that was last done a second ago. Call it often, since a program
  /// may end without running destructors. Throws std::system_error.
  void sync_if_due();

 private:
  std::optional<Report> take_record();
  void start(const Fingerprint& question, std::uint64_t written);
  void check(const Report& heading, const Fingerprint& question) const;
  std::string take(std::uint64_t size);
  std::uint64_t written_size();
  void raise_format();
  void sync();
  void sync_folder() const;
  void cut_at(std::uint64_t place);
  void put(const std::string& bytes);
  [[noreturn]] void refuse(const std::string& why) const;
  [[noreturn]] void fail() const;

  std::string path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::uint64_t size_ = 0, place_ = 0;
  std::chrono::steady_clock::time_point synced_at_ = std::chrono::steady_clock::now();
  bool is_synced_ = true, has_first_title_ = false;
};

}  // namespace subdef::parallel
