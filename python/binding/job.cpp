#include "job.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <unistd.h>

#include <cerrno>
#include <set>
#include <system_error>
#include <thread>

namespace subdef::python {
namespace {

/// The jobs at work. They must end before the process destroys the library's statics.
struct Running {
  std::mutex mutex;
  std::condition_variable changed;
  std::set<Job::Shared*> jobs;
};
Running* running = nullptr;  // never freed, since threads still use it as they end

void forget_jobs() { running = new Running; }

void stop_all_jobs() {
  std::unique_lock lock(running->mutex);
  for (Job::Shared* job : running->jobs) job->cancel();
  running->changed.wait(lock, [] { return running->jobs.empty(); });
}

void run_job(Job::Shared& shared, std::function<Job::Answer(Job::Shared&)> work) {
  Job::Answer answer;
  std::exception_ptr error;
  try {
    answer = work(shared);
  } catch (...) {
    error = std::current_exception();
  }
  {
    const std::lock_guard lock(shared.mutex);
    shared.answer = std::move(answer);
    shared.error = std::move(error);
    shared.is_done = true;
  }
  shared.wake_python();
  work = nullptr;  // freeing a large model takes a while, which nobody need wait for
  const std::lock_guard lock(running->mutex);
  running->jobs.erase(&shared);
  running->changed.notify_all();
}

/// Gives whether the work is done, and the solutions since the last call.
nb::tuple take_news(const Job& job) {
  Job::Shared& shared = job.shared();
  for (char bytes[64]; read(shared.pipe_ends[0], bytes, sizeof bytes) > 0;) {
  }
  std::unique_lock lock(shared.mutex);
  std::vector<Found> found = std::exchange(shared.solutions, {});
  const bool is_done = shared.is_done;
  lock.unlock();
  return nb::make_tuple(is_done, std::move(found));
}

}  // namespace

Job::Shared::Shared() {
  if (pipe(pipe_ends) != 0) throw std::system_error(errno, std::generic_category(), "cannot make a pipe");
  for (const int end : pipe_ends) fcntl(end, F_SETFD, FD_CLOEXEC), fcntl(end, F_SETFL, O_NONBLOCK);
}

Job::Shared::~Shared() {
  for (const int end : pipe_ends) close(end);
}

void Job::Shared::wake_python() const {
  [[maybe_unused]] const ssize_t written = write(pipe_ends[1], "", 1);  // a full pipe wakes it as well
}

void Job::Shared::deliver(Found found, bool replaces_earlier, bool waits) {
  std::unique_lock lock(mutex);
  if (replaces_earlier) solutions.clear();
  solutions.push_back(std::move(found));
  if (!waits) return;
  is_paused = true;
  wake_python();
  resumed.wait(lock, [this] { return !is_paused || cancellation.requested(); });
}

void Job::Shared::cancel() {
  const std::lock_guard lock(mutex);
  cancellation.request();
  resumed.notify_all();
}

Job::Job(std::function<Answer(Shared&)> work) : shared_(std::make_shared<Shared>()) {
  const std::lock_guard lock(running->mutex);
  std::thread([shared = shared_, task = std::move(work)]() mutable { run_job(*shared, std::move(task)); }).detach();
  running->jobs.insert(shared_.get());
}

Job::~Job() {
  if (shared_) shared_->cancel();
}

void bind_jobs(nb::module_& module) {
  forget_jobs();
  pthread_atfork(nullptr, nullptr, forget_jobs);  // a child has none of its parent's threads
  Py_AtExit(stop_all_jobs);
  nb::class_<Job>(module, "Job")
      .def("fileno", [](const Job& self) { return self.shared().pipe_ends[0]; })
      .def("take", &take_news)
      .def("cancel", [](const Job& self) { self.shared().cancel(); })
      .def("resume",
           [](const Job& self) {
             const std::lock_guard lock(self.shared().mutex);
             self.shared().is_paused = false;
             self.shared().resumed.notify_all();
           })
      .def("answer", [](const Job& self) {
        std::unique_lock lock(self.shared().mutex);
        if (self.shared().error) std::rethrow_exception(self.shared().error);
        const Job::Answer answer = std::exchange(self.shared().answer, {});
        lock.unlock();
        return answer ? answer() : nb::none();
      });
}

}  // namespace subdef::python
