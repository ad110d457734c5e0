#include <csignal>
#include <cstdio>
#include <new>

#include "commands.hpp"
#include "output.hpp"
#include "subdef/error.hpp"

int main(int argc, char** argv) {
  using namespace subdef::cli;
  std::signal(SIGPIPE, SIG_IGN);  // a closed pipe is reported like any other failed write
  try {
    const std::vector<Command> commands{
        solve_command(),  narrow_command(),   explain_command(), count_command(), analyze_command(),
        export_command(), timeline_command(), flow_command(),    check_command(), studio_command(),
    };
    if (const Command* command = parse_command_line(commands, argc, argv)) command->run();
    flush_output();
    return 0;
  } catch (const subdef::InputError& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    std::fputs("error: out of memory; --memory-limit stops in time to report what is known\n", stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
  }
  return 1;
}
