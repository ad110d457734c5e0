// Long work runs on a thread of its own, which knows nothing of Python. Python waits for it on a pipe, so it holds no
// GIL meanwhile, sees Ctrl-C at once, and may walk away from work that is slow to stop.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>

#include "answers.hpp"

namespace subdef::python {

class Job {
 public:
  /// Turns what the work found into Python's objects. It runs once the work is done, under the GIL.
  using Answer = std::function<nb::object()>;

  /// What the two threads share.
  struct Shared {
    Shared();
    ~Shared();

    /// Keeps a solution until Python takes it. With `waits`, returns only after Python has asked for the next.
    void deliver(Found found, bool replaces_earlier, bool waits);
    void cancel();
    void wake_python() const;

    Cancellation cancellation;
    int pipe_ends[2] = {-1, -1};
    std::mutex mutex;
    std::condition_variable resumed;
    std::vector<Found> solutions;
    bool is_paused = false, is_done = false;
    Answer answer;
    std::exception_ptr error;
  };

  explicit Job(std::function<Answer(Shared&)> work);
  Job(Job&&) = default;
  ~Job();

  Shared& shared() const { return *shared_; }

 private:
  std::shared_ptr<Shared> shared_;
};

}  // namespace subdef::python
