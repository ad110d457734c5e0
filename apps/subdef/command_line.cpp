#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cstdio>

#include "command.hpp"
#include "subdef/model.hpp"

namespace subdef::cli {
namespace {

void add_flag(CLI::App& app, const Flag& flag) {
  if (flag.value.empty()) {
    app.add_flag_callback(
        flag.names, [&flag] { flag.apply({}); }, flag.help);
    return;
  }
  const auto apply = [&flag](const CLI::results_t& values) {
    for (const std::string& value : values) flag.apply(value);
    return true;
  };
  CLI::Option* option = app.add_option(flag.names, apply, flag.help)->type_name(flag.value)->required(flag.required);
  if (flag.names.starts_with('-')) option->trigger_on_parse();
}

}  // namespace

const Command* parse_command_line(const std::vector<Command>& commands, int argc, char** argv) {
  CLI::App app("A constraint solver with guaranteed answers.", "subdef");
  app.set_version_flag("--version", "subdef " + std::string(version()));
  app.footer("As a solver for Pyomo, JuMP and AMPL: subdef STUB -AMPL [NAME=VALUE...]; subdef -= lists its options.");
  app.get_formatter()->column_width(32);
  const std::string word = argc > 1 ? argv[1] : "";
  const Command* chosen = nullptr;
  std::string names;
  for (const Command& command : commands) {
    CLI::App* subcommand = app.add_subcommand(command.name, command.help)->footer("");
    names += (names.empty() ? "" : ", ") + command.name;
    if (command.name != word) continue;
    chosen = &command;
    for (const Flag& flag : command.flags) add_flag(*subcommand, flag);
  }
  if (chosen == nullptr && !word.starts_with('-')) {
    throw InputError((word.empty() ? "no command was given" : "unknown command '" + word + "'") +
                     "; the commands are " + names);
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& success) {
    app.exit(success);
    return nullptr;
  } catch (const CLI::ParseError& error) {
    throw InputError(std::string(error.what()) + "; see 'subdef " + (chosen != nullptr ? word + " " : "") + "--help'");
  }
  if (chosen == nullptr) throw InputError("the command comes first; the commands are " + names);
  return chosen;
}

}  // namespace subdef::cli
