#include "request.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <csignal>
#include <cstdio>
#include <thread>

#include "json.hpp"
#include "output.hpp"
#include "subdef/cluster.hpp"

namespace subdef::cli {
namespace {

// Signal handlers can reach nothing else.
Cancellation interruption;

/// The first signal asks for what is known; a second one ends the program.
void stop_on_signals() {
  struct sigaction action {};
  action.sa_handler = [](int) { interruption.request(); };
  action.sa_flags = SA_RESETHAND | SA_RESTART;
  sigaction(SIGINT, &action, nullptr);
  sigaction(SIGTERM, &action, nullptr);
}

/// The processes of a cluster search together or not at all, so each tells rank 0, which tells them.
bool all_have_loaded(Cluster* cluster, bool has_loaded) {
  if (cluster == nullptr) return has_loaded;
  const auto hear = [&] {
    for (;; std::this_thread::sleep_for(std::chrono::milliseconds(1))) {
      if (const std::optional<std::string> message = cluster->receive()) return *message == "loaded";
    }
  };
  if (cluster->rank() != 0) {
    cluster->send(0, has_loaded ? "loaded" : "stopped");
    return hear();
  }
  for (unsigned rank = 1; rank < cluster->size(); ++rank) has_loaded = hear() && has_loaded;
  for (unsigned rank = 1; rank < cluster->size(); ++rank) cluster->send(rank, has_loaded ? "loaded" : "stopped");
  return has_loaded;
}

template <class Number>
Number parse(const std::string& flag, const std::string& text, const char* expected) {
  Number value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc{} || end != text.data() + text.size() || text.starts_with('-') ||
      std::isnan(static_cast<double>(value))) {
    throw InputError(flag + " takes " + expected + ", not '" + text + "'");
  }
  return value;
}

Flag number_flag(const std::string& name, std::string value, std::string help, double& target) {
  return {name, std::move(value), std::move(help),
          [name, &target](const std::string& text) { target = parse_number(name, text); }};
}

Flag count_flag(const std::string& name, std::string value, std::string help, std::uint64_t& target) {
  return {name, std::move(value), std::move(help),
          [name, &target](const std::string& text) { target = parse_count(name, text); }};
}

}  // namespace

double parse_number(const std::string& flag, const std::string& text) {
  return parse<double>(flag, text, "a number, 0 or more");
}

std::uint64_t parse_count(const std::string& flag, const std::string& text) {
  return parse<std::uint64_t>(flag, text, "a whole number, 0 or more");
}

std::pair<std::string, std::string> parse_setting(const std::string& flag, const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos || equals == 0) throw InputError(flag + " takes NAME=VALUE, not '" + text + "'");
  return {text.substr(0, text.find_last_not_of(' ', equals - 1) + 1), text.substr(equals + 1)};
}

std::vector<Flag> Request::input_flags() {
  using Text = const std::string&;
  return {
      {"file", "FILE", "a .sd, FlatZinc (.fzn), Minibex (.bch, .mbx), .mps, .lp or .nl file, or - for standard input",
       [this](Text text) { file = text; }, true},
      {"--format", "NAME", "sd, fzn, minibex, mps, lp or nl, where the extension does not tell",
       [this](Text text) { load_options.format = text; }},
      {"-D", "NAME=VALUE", "set a parameter",
       [this](Text text) {
         const auto [name, value] = parse_setting("-D", text);
         load_options.parameters[name] = value;
       }},
      {"--data", "FILE.json", "read parameters", [this](Text text) { load_options.data_files.push_back(text); }},
      {"-I", "FOLDER", "also look for imports here",
       [this](Text text) { load_options.import_folders.push_back(text); }},
      {"--encoding", "NAME", "the code page of files that are not Unicode",
       [this](Text text) { load_options.encoding = text; }},
      {"--json", "", "answer in JSON", [this](Text) { json = true; }},
      number_flag("--time-limit", "SECONDS", "stop and report what is known", options.limits.seconds),
      count_flag("--memory-limit", "MIB", "stop and report what is known", options.limits.memory_mib),
  };
}

std::vector<Flag> Request::question_flags() {
  std::vector<Flag> flags = input_flags();
  flags.insert(
      flags.end(),
      {
          {"--set", "NAME=VALUE", "fix a variable, or bound it as in x=2..5",
           [this](const std::string& text) { settings_.push_back(parse_setting("--set", text)); }},
          {"--precision", "W", "do not split a real narrower than this (1e-8 of its scale)",
           [this](const std::string& text) {
             options.precision = parse_number("--precision", text);
             options.absolute_precision = true;
           }},
          number_flag("--rel-gap", "G", "an optimum over reals is done at this relative gap (1e-6)", options.rel_gap),
          {"--abs-gap", "G", "or at this absolute gap (1e-9, and less for a tiny objective)",
           [this](const std::string& text) {
             options.abs_gap = parse_number("--abs-gap", text);
             options.absolute_gap = true;
           }},
          number_flag("--eq-tolerance", "E", "read a real f = g as abs(f - g) <= E (0)", options.eq_tolerance),
          count_flag("--seed", "N", "for random choices (0)", options.seed),
      });
  return flags;
}

std::vector<Flag> Request::search_flags(Cluster* cluster) {
  options.cluster = cluster;
  std::vector<Flag> flags = question_flags();
  flags.push_back(
      {"--threads", "N", "search on so many threads; 0 is one for each core (1)", [this](const std::string& text) {
         options.threads = static_cast<unsigned>(std::min<std::uint64_t>(parse_count("--threads", text), ~0U));
       }});
  flags.push_back({"--checkpoint", "FILE", "record finished work there, and resume from what it holds",
                   [this](const std::string& text) {
                     if (text.empty()) throw InputError("--checkpoint takes the name of a file");
                     options.checkpoint = text;
                   }});
  return flags;
}

Model* Request::load(const std::string& fields_if_stopped) {
  unknown_fields_ = fields_if_stopped;
  expect_unknown(0);
  try {
    return &read();
  } catch (const Interrupted& stop) {
    hard_stop.expect({});
    print_unknown(stop.what());
    return nullptr;
  }
}

Model& Request::load_or_fail() {
  hard_stop.expect([](const std::string& cause) { return std::fprintf(stderr, "error: %s\n", cause.c_str()), 1; });
  return read();
}

void Request::allow_gathering() { expect_unknown(seconds()); }

void Request::expect_unknown(double leeway) {
  hard_stop.expect([this](const std::string& cause) { return print_unknown(cause), 0; }, leeway);
}

void Request::print_unknown(const std::string& cause) const {
  if (json) {
    print("{\"status\": \"unknown\", \"complete\": false" + unknown_fields_ +
          json_ending({{"seconds", seconds()}}, {cause}));
  } else {
    print("unknown\n");
    print_notes({cause});
  }
}

double Request::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void Request::catch_signals() {
  stop_on_signals();
  options.limits.cancellation = &interruption;
  load_options.limits = options.limits;
}

Model& Request::read() {
  catch_signals();
  // A process that left on its own would make its cluster fail.
  if (options.cluster == nullptr) hard_stop.watch(options.limits);
  static Model* model = nullptr;
  try {
    model = new Model(Model::load(file, load_options));
  } catch (const Interrupted&) {
    all_have_loaded(options.cluster, false);
    throw;
  }
  if (!all_have_loaded(options.cluster, true)) throw Interrupted("another process was stopped while loading");
  if (!load_options.show.empty() && model->format() != "sd") throw InputError("only .sd models take --show");
  for (const auto& [name, value] : settings_) model->set(name, value);
  options.limits.seconds = std::max(0.0, options.limits.seconds - seconds());
  return *model;
}

}  // namespace subdef::cli
