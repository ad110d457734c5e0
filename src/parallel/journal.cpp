// The file is a title line with the format's version, and records. A record is its length and its hash, in eight bytes
// each with the low byte first, and an encoded report. The first report's findings are the question's fingerprint.
#include "parallel/journal.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "model/hash.hpp"
#include "subdef/error.hpp"

namespace subdef::parallel {
namespace {

constexpr std::string_view kName = "subdef journal ", kFirstTitle = "subdef journal 1\n", kTitle = "subdef journal 2\n";
constexpr std::size_t kWord = 8;
/// The most work that a power cut loses. Each sync makes the leader wait for the disk.
constexpr std::chrono::seconds kSyncPeriod{1};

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
  model::Hash hash;
  hash.add_text(record);
  return bytes_of(hash.value());
}

}  // namespace

std::string sealed(const std::string& record) { return bytes_of(record.size()) + seal_of(record) + record; }

Journal::Journal(std::string path, const Fingerprint& question)
    : path_(std::move(path)), file_(std::fopen(path_.c_str(), "a+be"), std::fclose) {
  if (!file_) refuse("cannot be opened: " + std::generic_category().message(errno));
  const int descriptor = fileno(file_.get());
  while (flock(descriptor, LOCK_EX | LOCK_NB) != 0) {
    if (errno == EWOULDBLOCK) refuse("is in use by another run");
    if (errno != EINTR) refuse("cannot be locked: " + std::generic_category().message(errno));
  }
  struct stat status {};
  if (fstat(descriptor, &status) != 0 || !S_ISREG(status.st_mode)) refuse("is not a regular file");
  size_ = status.st_size;
  std::rewind(file_.get());
  const std::uint64_t written = written_size();

  const std::string title = take(kTitle.size()).substr(0, written);
  has_first_title_ = title == kFirstTitle;
  if (!kTitle.starts_with(title) && !kFirstTitle.starts_with(title)) {
    refuse(title.starts_with(kName) ? "was written by another version of subdef" : "is not a journal of subdef");
  }
  const std::optional<Report> heading = take_record();
  heading ? check(*heading, question) : start(question, written);
}

/// After a power cut, a file may have its new length with zeros in place of its last writes. This is its size without.
std::uint64_t Journal::written_size() {
  std::uint64_t end = size_;
  for (std::string block; end > 0; end -= block.size()) {
    block.resize(std::min<std::uint64_t>(end, 1 << 16));
    if (pread(fileno(file_.get()), block.data(), block.size(), static_cast<off_t>(end - block.size())) !=
        std::ssize(block))
      fail();
    if (const std::size_t last = block.find_last_not_of('\0'); last != std::string::npos)
      return end - block.size() + last + 1;
  }
  return 0;
}

void Journal::start(const Fingerprint& question, std::uint64_t written) {
  Report first;
  first.findings = {{question.structure, question.wording}, question.legend};
  // A file that is longer than this holds work, which may be another question's.
  if (written >= kTitle.size() + 2 * kWord + encode(first).size())
    refuse("is damaged at its start; delete it or name another file");
  cut_at(0);
  has_first_title_ = false;
  put(std::string(kTitle));
  append(first);
  sync();
  sync_folder();
  place_ = size_;
}

void Journal::check(const Report& heading, const Fingerprint& question) const {
  const std::vector<Words>& kept = heading.findings;
  if (kept.size() != 2 || kept[0].size() != 2) refuse("is not a journal of subdef");
  if (kept[0][0] == question.structure) return;
  if (kept[0][1] != question.wording)
    refuse("belongs to another model or to other options; delete it or name another file");
  if (kept[1] != question.legend)
    refuse("was written by a version of subdef that numbers this model's variables otherwise");
}

Journal::~Journal() { fsync(fileno(file_.get())); }

std::optional<Report> Journal::read(const std::function<bool(const Report&)>& serves) {
  const std::uint64_t before = place_;
  std::optional<Report> report = take_record();
  if (report && serves(*report)) return report;
  cut_at(before);
  return std::nullopt;
}

std::optional<Report> Journal::take_record() {
  const std::uint64_t length = word_of(take(kWord));
  const std::string seal = take(kWord);
  if (length == 0 || length > size_ - place_) return std::nullopt;
  const std::string record = take(length);
  return seal == seal_of(record) ? std::optional(decode_report(record)) : std::nullopt;
}

void Journal::append(const Report& report) {
  if (has_first_title_) raise_format();
  put(sealed(encode(report)));
}

/// Every record of format 1 is one of format 2, but a release that knows only the first would misread the second.
void Journal::raise_format() {
  const int descriptor = fileno(file_.get()), flags = fcntl(descriptor, F_GETFL);
  if (flags < 0 || fcntl(descriptor, F_SETFL, flags & ~O_APPEND) != 0 ||
      pwrite(descriptor, &kTitle[kName.size()], 1, kName.size()) != 1 || fcntl(descriptor, F_SETFL, flags) != 0)
    fail();
  sync();
  has_first_title_ = false;
}

void Journal::sync_if_due() {
  if (!is_synced_ && std::chrono::steady_clock::now() - synced_at_ >= kSyncPeriod) sync();
}

void Journal::sync() {
  if (fsync(fileno(file_.get())) != 0) fail();
  synced_at_ = std::chrono::steady_clock::now();
  is_synced_ = true;
}

/// A new file's name is part of its folder. Some file systems cannot sync one, and some folders cannot be read.
void Journal::sync_folder() const {
  const std::size_t slash = path_.rfind('/');
  const int folder = open(slash == std::string::npos ? "." : path_.substr(0, slash + 1).c_str(), O_RDONLY | O_CLOEXEC);
  if (folder < 0) return;
  const int error = fsync(folder) == 0 ? 0 : errno;
  close(folder);
  errno = error;
  if (error != 0 && error != EINVAL) fail();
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
  is_synced_ = false;
}

void Journal::refuse(const std::string& why) const { throw InputError("the checkpoint '" + path_ + "' " + why); }

void Journal::fail() const {
  throw std::system_error(errno, std::generic_category(), "cannot keep the checkpoint '" + path_ + "'");
}

}  // namespace subdef::parallel
