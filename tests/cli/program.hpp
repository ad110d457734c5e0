#pragma once

#include <sys/wait.h>

#include <cstdio>
#include <cstdlib>
#include <string>

namespace subdef::testing {

struct Ran {
  int exit_code = 0;
  std::string output;  ///< both streams

  bool has(const std::string& text) const { return output.find(text) != std::string::npos; }
};

/// Runs a shell command in which `subdef` is the program under test.
inline Ran shell(const std::string& command) {
  const char* build = std::getenv("SUBDEF_BUILD");
  const std::string line =
      "PATH=\"$(cd '" + std::string(build != nullptr ? build : "build") + "'; pwd)\":$PATH; { " + command + "\n} 2>&1";
  Ran ran;
  std::FILE* pipe = popen(line.c_str(), "r");
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) ran.output += static_cast<char>(c);
  const int status = pclose(pipe);
  ran.exit_code = WIFEXITED(status) ? WEXITSTATUS(status) : -1;
  return ran;
}

/// Runs a command in a scratch folder.
inline Ran in_scratch(const std::string& command) {
  return shell("d=$(mktemp -d); (cd $d; " + command + "\n); status=$?; rm -r $d; exit $status");
}

/// Runs `subdef ARGUMENTS` on a model given as standard input.
inline Ran on_model(const std::string& arguments, const std::string& model) {
  return shell("subdef " + arguments + " - --format sd <<'END'\n" + model + "\nEND");
}

}  // namespace subdef::testing
