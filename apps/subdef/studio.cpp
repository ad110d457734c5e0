// The studio is a program of its own, so that its web server's libraries do not slow the start of every command.
#include <unistd.h>

#include <filesystem>
#include <memory>

#include "commands.hpp"
#include "own_path.hpp"
#include "request.hpp"

namespace subdef::cli {
namespace {

struct Settings {
  std::string folder = ".";
  std::string port = "auto";
  std::string browser = "open";
};

void start(const Settings& settings) {
  const std::string program = own_path().replace_filename("subdef-studio");
  execl(program.c_str(), program.c_str(), "serve", settings.folder.c_str(), settings.port.c_str(),
        settings.browser.c_str(), nullptr);
  throw std::runtime_error(
      "this build has no studio. Run 'scripts/run studio', or install Node.js 18 or later, npm and cpp-httplib "
      "(on Debian: apt-get install nodejs npm libcpp-httplib-dev pkgconf) and build again");
}

}  // namespace

Command studio_command() {
  using Text = const std::string&;
  const auto settings = std::make_shared<Settings>();
  return {"studio",
          "Edit and explore models in a browser",
          {
              {"folder", "FOLDER", "the files that it may read and write (the current folder)",
               [settings](Text text) { settings->folder = text; }},
              {"--port", "N", "the port on 127.0.0.1; 0 takes any that is free (7733 if it is free)",
               [settings](Text text) {
                 if (parse_count("--port", text) > 65535) throw InputError("--port takes a number up to 65535");
                 settings->port = text;
               }},
              {"--no-browser", "", "only print the address", [settings](Text) { settings->browser = "print"; }},
          },
          [settings] { start(*settings); }};
}

}  // namespace subdef::cli
