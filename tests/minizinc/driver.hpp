#pragma once

#include <sys/wait.h>
#include <unistd.h>

#include <cstdio>
#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <set>
#include <string>

namespace subdef::testing {

struct Ran {
  int status = 0;
  std::string output;  ///< standard output and standard error together

  bool has(const std::string& text) const { return output.find(text) != std::string::npos; }

  /// The text of each solution.
  std::multiset<std::string> solutions() const {
    const std::string separator = "----------\n";
    std::multiset<std::string> all;
    for (std::size_t from = 0, to = 0; (to = output.find(separator, from)) != std::string::npos;
         from = to + separator.size()) {
      all.insert(output.substr(from, to - from));
    }
    return all;
  }
};

inline Ran run(const std::string& command) {
  Ran ran;
  std::FILE* pipe = popen(("(" + command + ") 2>&1").c_str(), "r");
  for (int c = 0; (c = std::fgetc(pipe)) != EOF;) ran.output += static_cast<char>(c);
  ran.status = WEXITSTATUS(pclose(pipe));
  return ran;
}

/// A path in the build folder, quoted for the shell.
inline std::string built(const std::string& name) {
  const char* folder = std::getenv("SUBDEF_BUILD");
  return "'" + std::string(folder != nullptr ? folder : "build") + "/" + name + "'";
}

/// A temporary file that holds a model.
class ModelFile {
 public:
  ModelFile(const std::string& extension, const std::string& text)
      : path_(std::filesystem::temp_directory_path() / ("subdef-test-" + std::to_string(getpid()) + extension)) {
    std::ofstream(path_) << text;
  }
  ModelFile(const ModelFile&) = delete;
  ModelFile& operator=(const ModelFile&) = delete;
  ~ModelFile() { std::filesystem::remove(path_); }

  std::string quoted() const { return "'" + path_.string() + "'"; }

 private:
  std::filesystem::path path_;
};

inline Ran minizinc(const std::string& flags, const std::string& model,
                    const std::string& solver = built("subdef.msc")) {
  return run("minizinc --solver " + solver + " " + flags + " " + ModelFile(".mzn", model).quoted());
}

inline Ran fzn_subdef(const std::string& flags, const std::string& model) {
  return run(built("fzn-subdef") + " " + flags + " " + ModelFile(".fzn", model).quoted());
}

}  // namespace subdef::testing
