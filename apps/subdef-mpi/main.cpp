// `subdef solve` and `subdef count` on the processes that mpirun starts.
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <thread>

#include "../subdef/commands.hpp"
#include "mpi_cluster.hpp"

int main(int argc, char** argv) {
  using namespace subdef;
  mpi::MpiCluster cluster(argc, argv);
  // Only rank 0 answers. Another rank's error is held back, since rank 0 most likely has the same and ends the job.
  const bool leads = cluster.rank() == 0;
  static char held_back[1 << 16];
  if (!leads) {
    if (std::freopen("/dev/null", "w", stdout) == nullptr) mpi::MpiCluster::abort(1);
    std::setvbuf(stderr, held_back, _IOFBF, sizeof held_back);
  }
  const int status = cli::run_program({cli::solve_command(&cluster), cli::count_command(&cluster)}, argc, argv);
  if (status != 0) {
    if (!leads) std::this_thread::sleep_for(std::chrono::seconds(3));
    std::fflush(nullptr);
    mpi::MpiCluster::abort(status);
  }
  return status;
}
