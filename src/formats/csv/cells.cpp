#include "formats/csv/cells.hpp"

#include <algorithm>
#include <initializer_list>

namespace subdef::formats::csv {
namespace {

using Texts = std::initializer_list<std::string_view>;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

std::string_view strip_prefix(std::string_view& text, Texts prefixes) {
  for (const std::string_view prefix : prefixes) {
    if (!text.starts_with(prefix)) continue;
    text.remove_prefix(prefix.size());
    return prefix;
  }
  return {};
}

bool strip_suffix(std::string_view& text, Texts suffixes) {
  for (const std::string_view suffix : suffixes) {
    if (!text.ends_with(suffix)) continue;
    text.remove_suffix(suffix.size());
    return true;
  }
  return false;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, std::find_if_not(text.begin(), text.end(), is_digit) - text.begin());
  text.remove_prefix(digits.size());
  return digits;
}

/// Groups have three digits, but in India those before the last have two.
bool take_whole_part(std::string_view& text, char decimal_mark, std::string& plain) {
  std::string_view group = take_digits(text);
  plain += group;
  if (group.empty() || group.size() > 3 || group[0] == '0') return true;
  const std::string_view separator =
      strip_prefix(text, {decimal_mark == '.' ? "," : ".", " ", "\u00A0", "\u202F", "\u2009", "'", "’"});
  if (separator.empty()) return true;
  do {
    group = take_digits(text);
    plain += group;
    if (group.size() != 3 && (group.size() != 2 || separator != ",")) return false;
  } while (!strip_prefix(text, {separator}).empty());
  return group.size() == 3;
}

char32_t lower_case(char32_t c) {
  const bool is_latin = (c >= 'A' && c <= 'Z') || (c >= 0xC0 && c <= 0xDE && c != 0xD7);
  if (is_latin || (c >= 0x391 && c <= 0x3AB) || (c >= 0x410 && c <= 0x42F)) return c + 0x20;
  if (c >= 0x400 && c <= 0x40F) return c + 0x50;
  if ((c >= 0x100 && c <= 0x137) || (c >= 0x14A && c <= 0x177) || (c >= 0x490 && c <= 0x4BF)) return c | 1;
  if ((c >= 0x139 && c <= 0x148) || (c >= 0x179 && c <= 0x17E)) return c + c % 2;
  return c;
}

}  // namespace

std::optional<std::string> plain_number(std::string_view cell, char decimal_mark) {
  const Texts blanks = {" ", "\u00A0", "\u202F"};
  const Texts currencies = {"$", "€", "£", "¥", "₽"};
  if (cell.size() > 3 && cell.starts_with("=\"") && cell.ends_with('"')) cell = cell.substr(2, cell.size() - 3);
  strip_prefix(cell, {"'"});
  const bool is_bracketed = cell.starts_with('(') && cell.ends_with(')');  // how accountants write a loss
  if (is_bracketed) cell = cell.substr(1, cell.size() - 2);
  const bool is_percentage = strip_suffix(cell, {"%"});
  if (is_percentage || strip_suffix(cell, currencies)) strip_suffix(cell, blanks);
  std::string_view sign = strip_prefix(cell, {"-", "−", "–", "+"});
  if (!strip_prefix(cell, currencies).empty()) strip_prefix(cell, blanks);
  if (sign.empty()) sign = strip_prefix(cell, {"-", "−", "–", "+"});
  if (sign.empty() && strip_suffix(cell, {"-"})) sign = "-";
  if (is_bracketed && !sign.empty()) return std::nullopt;

  std::string plain = is_bracketed || (!sign.empty() && sign != "+") ? "-" : "";
  if (!take_whole_part(cell, decimal_mark, plain)) return std::nullopt;
  if (cell.starts_with(decimal_mark)) {
    cell.remove_prefix(1);
    plain.append(".").append(take_digits(cell));
  }
  if (std::none_of(plain.begin(), plain.end(), is_digit)) return std::nullopt;
  if (is_percentage) {
    plain += "e-2";
  } else if (!strip_prefix(cell, {"e", "E"}).empty()) {
    plain.append("e").append(strip_prefix(cell, {"-", "+"}));
    plain += take_digits(cell);
    if (!is_digit(plain.back())) return std::nullopt;
  }
  return cell.empty() ? std::optional(std::move(plain)) : std::nullopt;
}

std::optional<bool> plain_boolean(std::string_view cell) {
  if (cell.find_first_of("-.") != std::string_view::npos) return std::nullopt;
  const std::string word = header_key(cell);
  const auto is_one_of = [&](Texts words) { return std::find(words.begin(), words.end(), word) != words.end(); };
  if (is_one_of({"true", "1", "yes", "y", "t", "истина", "да", "wahr", "ja", "vrai", "oui"})) return true;
  if (is_one_of({"false", "0", "no", "n", "f", "ложь", "нет", "falsch", "nein", "faux", "non"})) return false;
  return std::nullopt;
}

std::string plain_text(std::string cell) {
  if (cell.size() >= 3 && cell.starts_with("=\"") && cell.ends_with('"')) return cell.substr(2, cell.size() - 3);
  if (cell.size() < 2 || cell[0] != '\'') return cell;
  const std::string key = header_key(cell);
  const bool is_guarded = std::string_view("=+-@'").find(cell[1]) != std::string_view::npos ||
                          cell.find_first_not_of("0123456789.,:/+-eE%$() ", 1) == std::string::npos ||
                          ((key == "true" || key == "false") && cell.size() == key.size() + 1);
  if (is_guarded) cell.erase(0, 1);
  return cell;
}

std::string header_key(std::string_view header) {
  std::string key;
  for (std::size_t at = 0; at < header.size(); ++at) {
    const auto byte = static_cast<unsigned char>(header[at]);
    if (byte >= 0xC2 && byte < 0xE0 && at + 1 < header.size()) {
      const char32_t letter = lower_case((byte & 0x1FU) << 6 | (header[++at] & 0x3FU));
      if (letter != 0xA0)
        key.append({static_cast<char>(0xC0 | letter >> 6), static_cast<char>(0x80 | (letter & 0x3F))});
    } else if (byte >= 0x80) {
      key += header[at];
    } else if (const char32_t letter = lower_case(byte); (letter >= 'a' && letter <= 'z') || is_digit(header[at])) {
      key += static_cast<char>(letter);
    }
  }
  return key;
}

std::string_view without_unit(std::string_view header) {
  const std::size_t bracket = header.ends_with(')') || header.ends_with(']') ? header.find_first_of("([") : header.npos;
  return header.substr(0, std::min(bracket, header.find(", ")));
}

}  // namespace subdef::formats::csv
