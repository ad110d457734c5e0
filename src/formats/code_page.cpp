// Both code pages keep their letters in the same bytes, but words tell them apart: a Cyrillic word consists of such
// bytes alone, while a Western word has one or two among ASCII letters.
#include "formats/code_page.hpp"

#include <algorithm>

namespace subdef::formats {
namespace {

using Byte = unsigned char;

bool is_ascii_letter(Byte byte) { return (byte | 0x20) >= 'a' && (byte | 0x20) <= 'z'; }
bool is_high_letter(Byte byte) { return byte >= 0xC0 || byte == 0xA8 || byte == 0xB8; }

/// Quotes, dashes, the degree sign and the like, which mean the same in both.
bool is_shared(Byte byte) {
  constexpr std::string_view kShared =
      "\x82\x84\x85\x86\x87\x89\x8B\x91\x92\x93\x94\x95\x96\x97\x99\x9B\xA0\xA4\xA6\xA7\xA9\xAB\xAC\xAD\xAE\xB0\xB1\xB5"
      "\xB6\xB7\xBB";
  return byte < 0x80 || kShared.find(static_cast<char>(byte)) != std::string_view::npos;
}

struct Evidence {
  std::size_t cyrillic = 0;
  std::size_t western = 0;
  std::size_t neither = 0;

  void weigh(std::string_view word) {
    const auto high = static_cast<std::size_t>(std::count_if(word.begin(), word.end(), is_high_letter));
    if (high == 0) return;
    // KOI8-R has the cases the other way round, so its capitalised words read as "sMALL".
    const bool case_is_swapped = high >= 3 && static_cast<Byte>(word[0]) >= 0xE0 && static_cast<Byte>(word[1]) < 0xE0;
    if (high == word.size() && case_is_swapped) {
      ++neither;
    } else if (high == word.size() && high >= 2) {
      ++cyrillic;
    } else if (word.size() >= 3 && high * 2 <= word.size() + 1) {
      ++western;
    }
  }
};

}  // namespace

std::string_view detect_code_page(std::string_view bytes) {
  if (std::all_of(bytes.begin(), bytes.end(), is_shared)) return "windows-1252";
  Evidence evidence;
  std::size_t word_start = 0;
  for (std::size_t at = 0; at <= bytes.size(); ++at) {
    const Byte byte = at < bytes.size() ? bytes[at] : ' ';
    if (is_ascii_letter(byte) || is_high_letter(byte)) continue;
    const Byte before = at > 0 ? bytes[at - 1] : ' ';
    const Byte after = at + 1 < bytes.size() ? bytes[at + 1] : ' ';
    const bool stands_alone = before < 0x80 && after < 0x80;
    // The euro and pound signs, squares and cubes would be rare Cyrillic letters, which never stand alone.
    if (stands_alone && (byte == 0x80 || byte == 0xA3 || byte == 0xB2 || byte == 0xB3)) ++evidence.western;
    // This is how UTF-8 with a damaged byte looks, and the code pages of DOS and East Asia.
    if (byte >= 0x80 && before >= 0x80 && !is_shared(byte) && before != 0xA0) ++evidence.neither;
    evidence.weigh(bytes.substr(word_start, at - word_start));
    word_start = at + 1;
  }
  if (evidence.cyrillic > 4 * (evidence.western + evidence.neither)) return "windows-1251";
  if (evidence.western > 4 * (evidence.cyrillic + evidence.neither)) return "windows-1252";
  return {};
}

}  // namespace subdef::formats
