#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "command.hpp"
#include "subdef/model.hpp"

namespace subdef::cli {

/// What the commands that read a model have in common. The flags refer to it, so it must stay in place.
class Request {
 public:
  /// The file, its parameters, the limits and `--json`.
  std::vector<Flag> input_flags();
  /// Those, with `--set` and the accuracy of reals.
  std::vector<Flag> question_flags();
  /// Those, with the ways to share and to resume a search. The cluster may be null.
  std::vector<Flag> search_flags(Cluster* cluster);

  /// Reads the model and applies `--set`. From here on Ctrl-C stops the work, and `options` holds the time that is
  /// left. If it is stopped first, it prints the answer "unknown", with these further JSON fields, and gives null. The
  /// model is never freed, since the system takes back a large one faster at exit.
  Model* load(const std::string& fields_if_stopped = {});

  std::string file;
  LoadOptions load_options;
  Options options;
  bool json = false;

 private:
  std::vector<std::pair<std::string, std::string>> settings_;
};

/// These throw InputError that names the flag.
double parse_number(const std::string& flag, const std::string& text);
std::uint64_t parse_count(const std::string& flag, const std::string& text);
std::pair<std::string, std::string> parse_setting(const std::string& flag, const std::string& text);

}  // namespace subdef::cli
