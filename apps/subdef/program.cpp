#include <csignal>
#include <cstdio>
#include <new>

#include "../common/shortage.hpp"
#include "command.hpp"
#include "output.hpp"
#include "subdef/error.hpp"

namespace subdef::cli {

int run_reporting_errors(const std::function<void()>& work) {
  // A closed pipe and a quota are reported like any other failed write.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  constexpr const char* kOutOfMemory = "error: out of memory; --memory-limit stops in time to report what is known\n";
  app::exit_if_gmp_runs_out_of_memory(kOutOfMemory);
  try {
    work();
    flush_output();
    return 0;
  } catch (const InputError& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 2;
  } catch (const std::bad_alloc&) {
    std::fputs(kOutOfMemory, stderr);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
  }
  return 1;
}

int run_program(const std::vector<Command>& commands, int argc, char** argv) {
  return run_reporting_errors([&] {
    if (const Command* command = parse_command_line(commands, argc, argv)) command->run();
  });
}

}  // namespace subdef::cli
