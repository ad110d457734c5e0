#pragma once

#include <functional>
#include <string>
#include <vector>

namespace subdef::cli {

/// An option, or with a name that has no dash an argument. Each use is applied in the order given.
struct Flag {
  std::string names;  ///< `-n,--solutions`
  std::string value;  ///< what help calls its value; empty for a switch
  std::string help;
  std::function<void(const std::string&)> apply;
  bool required = false;
};

struct Command {
  std::string name;
  std::string help;
  std::vector<Flag> flags;
  std::function<void()> run;
};

/// Applies the flags and gives the command to run, or null after printing help or the version.
/// Throws InputError for bad usage.
const Command* parse_command_line(const std::vector<Command>& commands, int argc, char** argv);

/// Runs the work, reports any error, and gives the exit status.
int run_reporting_errors(const std::function<void()>& work);

/// Runs the command that the arguments name, in that way.
int run_program(const std::vector<Command>& commands, int argc, char** argv);

}  // namespace subdef::cli
