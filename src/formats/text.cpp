#include "formats/text.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <iconv.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstdint>
#include <cstring>
#include <memory>
#include <string_view>
#include <system_error>

#include "formats/code_page.hpp"
#include "subdef/error.hpp"

namespace subdef::formats {
namespace {

using namespace std::string_view_literals;

[[noreturn]] void refuse(const std::string& name, std::string message, std::string_view before = {}) {
  Diagnostic diagnostic;
  diagnostic.file = name;
  diagnostic.message = std::move(message);
  if (before.data() != nullptr) {
    diagnostic.line = 1 + static_cast<int>(std::count(before.begin(), before.end(), '\n'));
    diagnostic.column = static_cast<int>(before.size() - (before.rfind('\n') + 1)) + 1;
  }
  throw InputError(std::vector{std::move(diagnostic)});
}

/// The length of the longest prefix that is well-formed UTF-8.
std::size_t utf8_prefix(std::string_view text) {
  const auto* bytes = reinterpret_cast<const unsigned char*>(text.data());
  std::size_t at = 0;
  while (at < text.size()) {
    if (std::uint64_t word; at + sizeof word <= text.size()) {
      std::memcpy(&word, bytes + at, sizeof word);
      if ((word & 0x8080808080808080U) == 0) {
        at += sizeof word;
        continue;
      }
    }
    const unsigned lead = bytes[at];
    const std::size_t length = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
    if ((length > 1 && lead < 0xC2) || lead > 0xF4 || at + length > text.size()) return at;
    // The second byte's range rules out overlong forms, surrogates and values past U+10FFFF.
    unsigned low = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
    unsigned high = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
    for (std::size_t i = 1; i < length; ++i, low = 0x80, high = 0xBF) {
      if (bytes[at + i] < low || bytes[at + i] > high) return at;
    }
    at += length;
  }
  return at;
}

/// The name of the UTF-16 or UTF-32 form that the bytes are in, or null.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFF\xFE")) return "UTF-16LE";
  if (bytes.starts_with("\xFE\xFF")) return "UTF-16BE";
  if (bytes.size() % 2 != 0) return nullptr;
  // Without a mark, digits and punctuation give it away: their zero bytes all fall on one side.
  const std::size_t sample = std::min<std::size_t>(bytes.size(), 4096);
  std::size_t zeros[2] = {0, 0};
  for (std::size_t i = 0; i < sample; ++i) zeros[i % 2] += bytes[i] == 0 ? 1 : 0;
  if (zeros[1] > sample / 16 && zeros[0] * 16 < zeros[1]) return "UTF-16LE";
  if (zeros[0] > sample / 16 && zeros[1] * 16 < zeros[0]) return "UTF-16BE";
  return nullptr;
}

std::string convert(std::string bytes, const std::string& name, const std::string& encoding) {
  iconv_t opened = iconv_open("UTF-8", encoding.c_str());
  if (reinterpret_cast<std::intptr_t>(opened) == -1) {
    refuse(name, fmt::format("unknown encoding '{}'; try --encoding windows-1251 or windows-1252", encoding));
  }
  const std::unique_ptr<void, int (*)(iconv_t)> converter(opened, iconv_close);
  std::string text;
  char* in = bytes.data();
  for (std::size_t in_left = bytes.size(); in_left > 0;) {
    char chunk[1 << 14];
    char* out = chunk;
    std::size_t out_left = sizeof chunk;
    const bool stuck = iconv(opened, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1) && errno != E2BIG;
    text.append(chunk, out);
    if (stuck) refuse(name, fmt::format("the file is damaged, or it is not {} text", encoding), text);
  }
  // Some code pages hold a letter back, in case an accent follows.
  char held[16];
  char* out = held;
  std::size_t out_left = sizeof held;
  iconv(opened, nullptr, nullptr, &out, &out_left);
  return text.append(held, out);
}

void refuse_binary(std::string_view text, const std::string& name) {
  if (text.starts_with("PK\3\4") || text.starts_with("\xD0\xCF\x11\xE0")) {
    refuse(name,
           "this is a workbook or an archive, not text; for a table, save a spreadsheet as CSV or as .xlsx without a "
           "password");
  }
  if (text.find('\0') != std::string_view::npos) refuse(name, "this is a binary file, not text");
}

void unify_line_ends(std::string& text) {
  std::size_t out = text.find('\r');
  if (out == std::string::npos) return;
  for (std::size_t in = out; in < text.size(); ++in) {
    const bool is_return = text[in] == '\r';
    if (is_return && text[in + 1] == '\n') continue;
    text[out++] = is_return ? '\n' : text[in];
  }
  text.resize(out);
}

class InputFile {
 public:
  explicit InputFile(const std::string& path)
      : descriptor_(path == "-" ? dup(0) : open(path.c_str(), O_RDONLY | O_NONBLOCK | O_CLOEXEC)) {}
  InputFile(const InputFile&) = delete;
  InputFile& operator=(const InputFile&) = delete;
  ~InputFile() {
    if (descriptor_ >= 0) close(descriptor_);
  }
  int descriptor() const { return descriptor_; }

  void wait_until_readable(const model::Stop& stop) const {
    constexpr int kPatienceMilliseconds = 10;
    pollfd waiting{descriptor_, POLLIN, 0};
    for (int ready = 0; ready == 0 || (ready < 0 && errno == EINTR); ready = poll(&waiting, 1, kPatienceMilliseconds)) {
      if (stop.requested()) throw model::Interrupted{};
    }
  }

 private:
  int descriptor_;
};

}  // namespace

bool is_binary_nl(std::string_view bytes) {
  return bytes.size() > 1 && bytes[0] == 'b' && "0123456789 \t\r\n"sv.find(bytes[1]) != std::string_view::npos;
}

std::string decode_text(std::string bytes, const std::string& name, const std::string& encoding) {
  constexpr std::string_view kMark = "\xEF\xBB\xBF";
  if (const char* wide = wide_encoding(bytes)) bytes = convert(std::move(bytes), name, wide);
  refuse_binary(bytes, name);
  unify_line_ends(bytes);
  const bool marked = bytes.starts_with(kMark);
  if (marked) bytes.erase(0, kMark.size());
  if (bytes.ends_with('\x1A')) bytes.pop_back();  // the end-of-file mark of DOS
  const std::size_t valid = utf8_prefix(bytes);
  if (valid == bytes.size()) return bytes;

  const std::string_view before(bytes.data(), valid);
  if (marked) refuse(name, "the file is marked as UTF-8, but this byte is not UTF-8", before);
  const std::string code_page = encoding.empty() ? std::string(detect_code_page(bytes)) : encoding;
  if (code_page.empty()) {
    refuse(name,
           "this is not UTF-8, and the text does not show its code page; name it with --encoding windows-1251 "
           "(Cyrillic), --encoding windows-1252 (Western) or another",
           before);
  }
  return convert(std::move(bytes), name, code_page);
}

std::string read_bytes(const std::string& path, const model::Stop& stop) {
  const std::string name = path == "-" ? "<stdin>" : path;
  const auto refuse_by_errno = [&] { refuse(name, "cannot read it: " + std::generic_category().message(errno)); };
  const InputFile file(path);
  struct stat status {};
  if (file.descriptor() < 0 || fstat(file.descriptor(), &status) != 0) refuse_by_errno();
  const bool is_stream = !S_ISREG(status.st_mode);
  const std::size_t limit = is_stream ? kMaxStreamBytes : kMaxFileBytes;
  const auto check_size = [&](std::size_t size) {
    if (size > limit)
      refuse(name, fmt::format("the {} is over the limit of {} MiB", is_stream ? "stream" : "file", limit >> 20));
  };
  check_size(status.st_size);

  std::string bytes;
  bytes.reserve(status.st_size);
  char chunk[1 << 16];
  for (;;) {
    file.wait_until_readable(stop);
    const ssize_t count = read(file.descriptor(), chunk, sizeof chunk);
    if (count == 0) break;
    if (count < 0 && (errno == EINTR || errno == EAGAIN)) continue;
    if (count < 0) refuse_by_errno();
    const bool is_first = bytes.empty();
    check_size(bytes.size() + count);
    if (is_stream && bytes.size() > limit / 8) bytes.reserve(limit);  // a last doubling would hold the text twice
    bytes.append(chunk, count);
    // A huge or endless binary stream is refused by its start.
    const bool is_packed = bytes.starts_with("PK\3\4") || bytes.starts_with("\x1F\x8B") || is_binary_nl(bytes);
    if (is_first && bytes.size() == sizeof chunk && !is_packed && wide_encoding(bytes) == nullptr)
      refuse_binary(bytes, name);
  }
  return bytes;
}

std::string read_text(const std::string& path, const std::string& encoding, const model::Stop& stop) {
  return decode_text(read_bytes(path, stop), path == "-" ? "<stdin>" : path, encoding);
}

}  // namespace subdef::formats
