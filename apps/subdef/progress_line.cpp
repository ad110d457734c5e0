#include "progress_line.hpp"

#include <unistd.h>

#include <cstdio>

#include "output.hpp"
#include "subdef/result.hpp"

namespace subdef::cli {

using namespace std::chrono_literals;

ProgressLine::ProgressLine() : on_terminal_(isatty(STDERR_FILENO) != 0), next_(start_ + 500ms) {}

void ProgressLine::show(const Progress& progress) {
  if (!on_terminal_ || Clock::now() < next_) return;
  next_ = Clock::now() + 100ms;
  std::string text = counted(progress.nodes, "node") + ", " + counted(progress.solutions, "solution");
  if (progress.objective != Range{}) text += ", objective " + to_string(Value(progress.objective));
  flush_output();
  std::fprintf(stderr, "\r%.1f s: %.68s\033[K", std::chrono::duration<double>(Clock::now() - start_).count(),
               text.c_str());
  visible_ = true;
}

void ProgressLine::clear() {
  if (visible_) std::fputs("\r\033[K", stderr);
  visible_ = false;
}

}  // namespace subdef::cli
