#pragma once

#include "command.hpp"

namespace subdef::cli {

Command solve_command();
Command narrow_command();
Command explain_command();
Command flow_command();
Command check_command();

}  // namespace subdef::cli
