// The questions that keep nothing from one time to the next.
#pragma once

#include "studio/worker/question.hpp"

namespace subdef::studio {

void answer_solve(const Question& question);
void answer_plot(const Question& question);
void answer_network(const Question& question);
void answer_tree(const Question& question);
void answer_dialog(const Question& question);

}  // namespace subdef::studio
