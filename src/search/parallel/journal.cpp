// The file is a title line with the format's version, the question's fingerprint, and records. A record is its length,
// its hash and an encoded report. Those three numbers take eight bytes each, low byte first.
#include "search/parallel/journal.hpp"

#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "subdef/error.hpp"

namespace subdef::search::parallel {
namespace {

constexpr std::string_view kName = "subdef journal ", kTitle = "subdef journal 1\n";
constexpr std::size_t kWord = 8;

std::string bytes_of(std::uint64_t word) {
  std::string bytes;
  for (; bytes.size() < kWord; word >>= 8) bytes += static_cast<char>(word);
  return bytes;
}

std::uint64_t word_of(std::string_view bytes) {
  std::uint64_t word = 0;
  for (std::size_t i = bytes.size(); i-- > 0;) word = word << 8 | static_cast<unsigned char>(bytes[i]);
  return word;
}

std::string seal_of(std::string_view record) {
  Hash hash;
  hash.add_text(record);
  return bytes_of(hash.value());
}

}  // namespace

Journal::Journal(std::string path, std::optional<std::int64_t> fingerprint)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "a+be"), std::fclose) {
  if (!file_) refuse("cannot be opened: " + std::generic_category().message(errno));
  const int descriptor = fileno(file_.get());
  if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) refuse("is in use by another run");
  struct stat status {};
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) refuse("is not a regular file");
  size_ = status.st_size;
  std::rewind(file_.get());

  const std::string title = take(kTitle.size()), question = take(kWord);
  if (!kTitle.starts_with(title)) {
    refuse(title.starts_with(kName) ? "was written by another version of subdef" : "is not a journal of subdef");
  }
  if (!fingerprint) return;
  if (question.size() < kWord) {
    cut_at(0);
    put(std::string(kTitle) + bytes_of(*fingerprint));
    place_ = size_;
  } else if (question != bytes_of(*fingerprint)) {
    refuse("belongs to another model or to other options; delete it or name another file");
  }
}

Journal::~Journal() { fsync(fileno(file_.get())); }

std::optional<Report> Journal::read() {
  const std::uint64_t start = place_, length = word_of(take(kWord));
  const std::string seal = take(kWord);
  if (length <= size_ - place_) {
    if (const std::string record = take(length); seal == seal_of(record)) return decode_report(record);
  }
  cut_at(start);
  return std::nullopt;
}

void Journal::append(const Report& report) {
  const std::string record = encode(report);
  put(bytes_of(record.size()) + seal_of(record) + record);
}

/// Fewer bytes where the file ends.
std::string Journal::take(std::uint64_t size) {
  std::string bytes(std::min(size, size_ - place_), '\0');
  if (std::fread(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail();
  place_ += bytes.size();
  return bytes;
}

void Journal::cut_at(std::uint64_t place) {
  if (place < size_ && ftruncate(fileno(file_.get()), static_cast<off_t>(place)) != 0) fail();
  if (std::fseek(file_.get(), 0, SEEK_END) != 0) fail();
  place_ = size_ = place;
}

void Journal::put(const std::string& bytes) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size() || std::fflush(file_.get()) != 0) fail();
  size_ += bytes.size();
}

void Journal::refuse(const std::string& why) const { throw InputError("the checkpoint '" + path_ + "' " + why); }

void Journal::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot keep the checkpoint '" + path_ + "'");
}

}  // namespace subdef::search::parallel
