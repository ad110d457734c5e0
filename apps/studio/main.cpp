// `subdef studio` starts this program as the server, and the server starts it again for each worker.
#include <csignal>
#include <cstdio>
#include <string>
#include <vector>

#include "studio/server/server.hpp"
#include "studio/worker/worker.hpp"
#include "subdef/error.hpp"

int main(int argc, char** argv) {
  using namespace subdef::studio;
  std::signal(SIGPIPE, SIG_IGN);
  const std::vector<std::string> words(argv + 1, argv + argc);
  try {
    if (words.size() == 1 && words[0] == "work") work();
    if (words.size() != 4 || words[0] != "serve") throw subdef::InputError("start the studio with 'subdef studio'");
    serve(words[1], words[2] == "auto" ? std::nullopt : std::optional(std::stoi(words[2])), words[3] == "open");
    return 0;
  } catch (const subdef::InputError& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 1;
  }
}
