#pragma once

#include "command.hpp"

namespace subdef::cli {

Command solve_command();
Command narrow_command();
Command explain_command();
Command count_command();
Command analyze_command();
Command export_command();
Command timeline_command();
Command flow_command();
Command check_command();
Command studio_command();

}  // namespace subdef::cli
