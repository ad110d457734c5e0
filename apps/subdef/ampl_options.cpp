#include "ampl_options.hpp"

#include <algorithm>
#include <cctype>

#include "output.hpp"
#include "subdef/error.hpp"

namespace subdef::cli {
namespace {

std::string option_name(const Flag& flag) {
  std::string name = flag.names.substr(2);
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

std::string letters_of(const std::string& name) {
  std::string letters;
  for (const unsigned char c : name) {
    if (c != '_' && c != '-') letters += static_cast<char>(std::tolower(c));
  }
  return letters;
}

const Flag& find_option(const std::vector<Flag>& flags, const std::string& name) {
  std::string names;
  for (const Flag& flag : flags) {
    if (letters_of(flag.names) == letters_of(name)) return flag;
    names += (names.empty() ? "" : ", ") + option_name(flag);
  }
  throw InputError("unknown option '" + name + "'; the options are " + names);
}

}  // namespace

std::vector<std::string> option_words(const std::string& text) {
  std::vector<std::string> words(1);
  char quote = 0;
  for (const char c : text) {
    if (quote != 0 ? c == quote : c == '"' || c == '\'') {
      quote = quote != 0 ? '\0' : c;
    } else if (quote == 0 && (c == '=' || std::isspace(static_cast<unsigned char>(c)) != 0)) {
      words.emplace_back();
    } else {
      words.back() += c;
    }
  }
  std::erase(words, "");
  return words;
}

void apply_options(const std::vector<Flag>& flags, const std::vector<std::string>& words) {
  for (std::size_t i = 0; i < words.size(); i += 2) {
    const Flag& flag = find_option(flags, words[i]);
    if (i + 1 == words.size()) throw InputError("the option '" + words[i] + "' needs a value");
    const std::string& value = words[i + 1];
    if (!flag.value.empty()) {
      flag.apply(value);
    } else if (value == "1" || letters_of(value) == "true") {
      flag.apply({});
    } else if (value != "0" && letters_of(value) != "false") {
      throw InputError("the option '" + words[i] + "' takes 0 or 1, not '" + value + "'");
    }
  }
}

void print_options(const std::vector<Flag>& flags) {
  std::vector<std::pair<std::string, std::string>> rows;
  for (const Flag& flag : flags)
    rows.emplace_back(option_name(flag) + "=" + (flag.value.empty() ? "1" : flag.value), flag.help);
  print_table(rows);
}

}  // namespace subdef::cli
