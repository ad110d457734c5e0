#pragma once

#include <optional>

#include "command.hpp"
#include "subdef/cluster.hpp"

namespace subdef::cli {

Command solve_command(Cluster* cluster = nullptr);
Command narrow_command();
Command explain_command();
Command count_command(Cluster* cluster = nullptr);
Command analyze_command();
Command export_command();
Command timeline_command();
Command flow_command();
Command check_command();
Command studio_command();
Command lsp_command();

/// If the arguments are those of AMPL's solver protocol, runs it and gives the exit status.
std::optional<int> run_as_ampl_solver(int argc, char** argv);

}  // namespace subdef::cli
