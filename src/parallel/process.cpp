#include "parallel/process.hpp"

#include "subdef/cluster.hpp"
#include "subdef/error.hpp"

namespace subdef::parallel {
namespace {

/// Neither a stop nor a cluster can wake a thread, so they are looked at this often.
constexpr std::chrono::microseconds kStopPatience{5000}, kClusterPatience{500};

Message await_greeting(Cluster& cluster) {
  for (;; std::this_thread::sleep_for(kClusterPatience)) {
    if (const std::optional<std::string> message = cluster.receive()) return decode_message(*message);
  }
}

}  // namespace

Process::Process(const Team& team, Cluster* cluster, std::int64_t fingerprint, const Work& work)
    : scheduler(team, *this), team_(team), cluster_(cluster), local_(team, work) {
  const Message greeting{Message::Kind::greeting, team.rank, 0, {}, {{fingerprint, team.threads, team.keeps_words}}};
  for (unsigned child = 0; child < team.children(); ++child) send(team.first_child() + child, greeting);
}

Process::~Process() {
  try {
    if (team_.rank > 0) return;
    for (scheduler.dismiss(); !scheduler.has_ended(); delivered.clear()) poll();
  } catch (const std::exception&) {
    // The cluster is broken, so there is no one to wait for. The answer was settled before.
  }
}

void Process::send(unsigned rank, const Message& message) { cluster_->send(rank, encode(message)); }

bool Process::take_from_cluster() {
  const std::optional<std::string> bytes = cluster_->receive();
  if (bytes) scheduler.take(decode_message(*bytes));
  return bytes.has_value();
}

bool Process::take_from_worker(std::chrono::microseconds patience) {
  std::optional<Report> report = local_.receive(patience);
  if (report) scheduler.take(std::move(*report));
  return report.has_value();
}

void Process::step() {
  scheduler.step(std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count());
}

void Process::poll() {
  step();
  if (scheduler.has_ended() || !delivered.empty()) return;
  if (team_.ranks == 1) {
    take_from_worker(kStopPatience);
  } else {
    remote_first_ = !remote_first_;
    if (!(!remote_first_ && take_from_worker({})) && !take_from_cluster()) take_from_worker(kClusterPatience);
  }
  step();
}

void serve(Team team, const model::Run& run, std::int64_t fingerprint, const Work& work) {
  const Message greeting = await_greeting(*run.options.cluster);
  expect_sound(greeting.kind == Message::Kind::greeting && greeting.shared.size() == 1);
  const Words& agreed = greeting.shared[0];
  team.threads = agreed.at(1);
  team.keeps_words = agreed.at(2) != 0;
  const Work refusal = [](Channel&) {
    throw InputError("the processes of the cluster differ in their model or options");
  };
  Process process(team, run.options.cluster, agreed[0], agreed[0] == fingerprint ? work : refusal);
  while (!process.scheduler.has_ended()) {
    if (run.stop.requested()) process.dismiss_workers();
    process.poll();
  }
}

}  // namespace subdef::parallel
