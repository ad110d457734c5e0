// The gain from a second thread, and a simulation of clusters. A model with an objective is optimised, and of any other
// every solution is listed, or with --count counted.
// Usage: benchmark_parallel [--count] [--simulate WORKERS]... [--keep FOLDER] [-D NAME=VALUE]... FILE...
//
// A simulation first records the search on one thread, cut into subproblems of about a millisecond. With --keep, the
// recording and the times of the real runs are stored there, and used again.
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <unordered_map>

#include "cluster_simulation.hpp"
#include "parallel/recorder.hpp"
#include "subdef/model.hpp"
#include "subdef/structure.hpp"

namespace {

using namespace subdef;
using simulation::Piece;

struct Request {
  LoadOptions load;
  bool counts = false;
  std::vector<unsigned> teams;
  std::filesystem::path folder;
};

struct Measured {
  double one_thread = 0, two_threads = 0, setup = 0;
  std::vector<Piece> pieces;
};

class Recording final : public parallel::Recorder {
 public:
  explicit Recording(Measured& measured) : measured_(measured) { measured.pieces.resize(1); }

  std::uint64_t grain() const override { return 200'000; }
  void before(const parallel::Report& report) override {
    const double seconds = 1e-6 * static_cast<double>(report.microseconds);
    if (report.finished.empty() && measured_.pieces.size() == 1) measured_.setup += seconds;
    // A report without any time is the scheduler's, on subproblems that the best solution has made hopeless.
    for (const std::int64_t id : report.finished) last_ = places_.extract(id).mapped();
    if (report.finished.size() != 1) return;
    std::vector<Piece>& pieces = measured_.pieces;
    Piece& piece = pieces[*last_];
    piece.seconds = static_cast<float>(seconds);
    piece.work = report.work;
    piece.finding_words = parallel::words_in(report.findings);
    piece.first_child = pieces.size();
    piece.children = report.rest.size();
    for (const parallel::Subproblem& each : report.rest) {
      places_[each.id] = pieces.size();
      pieces.push_back({.words = static_cast<std::uint32_t>(each.words.size()), .bound = each.bound});
    }
    since_ = simulation::thread_seconds();
  }
  void after() override {
    if (!last_) return;
    Piece& piece = measured_.pieces[*std::exchange(last_, std::nullopt)];
    if (piece.finding_words > 0) piece.leader_seconds = static_cast<float>(simulation::thread_seconds() - since_);
  }

 private:
  Measured& measured_;
  std::unordered_map<std::int64_t, std::size_t> places_{{0, 0}};
  std::optional<std::size_t> last_;
  double since_ = 0;
};

double seconds_to_answer(const Model& model, const Request& request, unsigned threads, Cluster* cluster = nullptr) {
  Options options;
  options.all = !model.has_objective();
  options.threads = threads;
  options.cluster = cluster;
  if (request.counts) options.search = "listing";
  const auto start = std::chrono::steady_clock::now();
  const double own_start = simulation::thread_seconds();
  const bool is_complete = request.counts ? count(model, options).complete
                                          : model.solve(options, [](const Solution&) { return true; }).complete;
  if (!is_complete) throw InputError("the search was not complete");
  if (threads == 1) return simulation::thread_seconds() - own_start;  // which other programs cannot lengthen
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

/// Reads or writes, with `fread` or `fwrite`. The file is for this machine alone.
bool pass(Measured& measured, const std::filesystem::path& path, const char* mode, auto move) {
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), mode), std::fclose);
  const auto all = [&](auto* first, std::size_t size) { return move(first, sizeof *first, size, file.get()) == size; };
  std::size_t size = measured.pieces.size();
  if (!file || !all(&measured.one_thread, 1) || !all(&measured.two_threads, 1) || !all(&measured.setup, 1) ||
      !all(&size, 1))
    return false;
  measured.pieces.resize(size);
  return all(measured.pieces.data(), size);
}

Measured measure(const std::filesystem::path& file, const Request& request) {
  std::string name = file.filename();
  for (const auto& [parameter, value] : request.load.parameters) name += "-" + parameter + "=" + value;
  const std::filesystem::path kept = request.folder / (name + (request.counts ? ".count" : ".solve"));
  if (Measured earlier; !request.folder.empty() && pass(earlier, kept, "rb", std::fread)) return earlier;
  const Model model = Model::load(file, request.load);
  Measured measured{seconds_to_answer(model, request, 1), seconds_to_answer(model, request, 2), 0, {}};
  if (request.teams.empty()) return measured;
  Recording recording(measured);
  seconds_to_answer(model, request, 1, &recording);
  if (!request.folder.empty() && !pass(measured, kept, "wb", std::fwrite))
    throw InputError("cannot write " + kept.string());
  return measured;
}

void simulate(const Measured& measured, const Request& request) {
  double recorded = 0;
  for (const Piece& piece : measured.pieces) recorded += piece.seconds;
  std::printf("  recorded: %zu subproblems in %.2f s of processor time\n", measured.pieces.size(), recorded);
  for (const unsigned workers : request.teams) {
    simulation::Cluster cluster(measured.pieces, {.ranks = workers, .is_eager = true}, {.setup = measured.setup});
    const double seconds = cluster.run();
    std::printf("  SIMULATED, not measured: %u workers take %.3f s; speed-up %.2f", workers, seconds,
                measured.one_thread / seconds);
    std::printf(" (%llu messages, %.1f MB; rank 0 schedules for %.3f s)\n",
                static_cast<unsigned long long>(cluster.messages), 1e-6 * static_cast<double>(cluster.bytes),
                cluster.leader_seconds());
  }
}

}  // namespace

int main(int argc, char** argv) try {
  Request request;
  double logarithms = 0;
  int files = 0;
  for (int i = 1; i < argc; ++i) {
    const std::string word = argv[i];
    if (word == "-D" && i + 1 < argc) {
      const std::string setting = argv[++i];
      request.load.parameters[setting.substr(0, setting.find('='))] = setting.substr(setting.find('=') + 1);
    } else if (word == "--simulate" && i + 1 < argc) {
      request.teams.push_back(std::max(std::stoi(argv[++i]), 1));
    } else if (word == "--keep" && i + 1 < argc) {
      request.folder = argv[++i];
    } else if (word == "--count") {
      request.counts = true;
    } else {
      const Measured measured = measure(word, request);
      const double gain = measured.one_thread / measured.two_threads;
      std::printf("%s\n  1 thread %.2f s, 2 threads %.2f s; speed-up %.2f\n", word.c_str(), measured.one_thread,
                  measured.two_threads, gain);
      if (!request.teams.empty()) simulate(measured, request);
      logarithms += std::log(gain);
      ++files;
    }
  }
  if (files == 0)
    throw InputError(
        "usage: benchmark_parallel [--count] [--simulate WORKERS]... [--keep FOLDER] [-D NAME=VALUE]... FILE...");
  std::printf("geometric mean of the speed-ups of 2 threads: %.2f\n", std::exp(logarithms / files));
} catch (const std::exception& error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 2;
}
