#pragma once
// The library stops where it next looks at its limits. On a huge model one step, such as growing or freeing a table,
// can take longer than a user should wait. Then this answers in its place, and ends the program.

#include <functional>
#include <memory>
#include <mutex>
#include <string>

#include "subdef/options.hpp"

namespace subdef::app {

/// Prints what is known, given the reason for the stop, and returns the exit status. It runs on another thread.
using LastWords = std::function<int(const std::string& cause)>;

class Overtime {
 public:
  Overtime();

  /// Starts the clock of the limits. Without this call, nothing ever happens.
  void watch(const Limits& limits);
  /// Replaces the last words; none means that the answer is in. Work may take `leeway` seconds more than usual to end.
  void expect(LastWords words, double leeway = 0);
  /// Keeps the last words back, while what they read is changed or something is printed.
  std::unique_lock<std::mutex> hold();

 private:
  struct State;

  std::shared_ptr<State> state_;
};

}  // namespace subdef::app
