#include "commands.hpp"

int main(int argc, char** argv) {
  using namespace subdef::cli;
  if (const std::optional<int> status = run_as_ampl_solver(argc, argv)) return *status;
  const std::vector<Command> commands{
      solve_command(),    narrow_command(), explain_command(), count_command(),  analyze_command(), export_command(),
      timeline_command(), flow_command(),   check_command(),   studio_command(), lsp_command(),
  };
  return run_program(commands, argc, argv);
}
