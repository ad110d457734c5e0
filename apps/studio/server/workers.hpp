#pragma once

#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>
#include <string_view>
#include <vector>

namespace subdef::studio {

/// Models are compiled and solved in child processes, so one that runs away or crashes costs only its process.
/// A worker reads a question as a line and writes lines until an empty one. It is used again, with what it has
/// compiled.
class Workers {
 public:
  /// Takes a piece of an answer, and says whether anyone still listens.
  using Listener = std::function<bool(std::string_view)>;

  explicit Workers(std::string program);
  ~Workers();

  /// Returns once the answer is over. While there is no news it sends line ends, to find out whether anyone listens.
  void ask(const std::string& id, const std::string& question, const Listener& listener);
  /// Asks that question's worker to report what it knows. One that does not is soon killed.
  void cancel(const std::string& id);

 private:
  class Process;

  std::string program_;
  std::mutex mutex_;
  std::vector<std::unique_ptr<Process>> idle_;
  std::map<std::string, Process*> busy_;
  std::vector<std::string> cancelled_early_;  ///< a cancellation may overtake its question
};

}  // namespace subdef::studio
