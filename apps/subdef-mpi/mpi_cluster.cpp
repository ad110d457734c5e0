// MPI's default error handler ends the whole job, so no call's result needs checking.
#include "mpi_cluster.hpp"

#include <mpi.h>

#include <climits>
#include <deque>
#include <stdexcept>

namespace subdef::mpi {

/// Messages stay here until MPI is done with their bytes.
struct MpiCluster::Outbox {
  struct Sending {
    std::string message;
    MPI_Request request = MPI_REQUEST_NULL;
  };

  void drop_sent() {
    for (int sent = 1; sent != 0 && !sendings.empty();) {
      MPI_Test(&sendings.front().request, &sent, MPI_STATUS_IGNORE);
      if (sent != 0) sendings.pop_front();
    }
  }

  std::deque<Sending> sendings;
};

MpiCluster::MpiCluster(int& argc, char**& argv) : outbox_(std::make_unique<Outbox>()) {
  int provided = 0;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
}

MpiCluster::~MpiCluster() {
  for (Outbox::Sending& sending : outbox_->sendings) MPI_Wait(&sending.request, MPI_STATUS_IGNORE);
  MPI_Finalize();
}

void MpiCluster::send(unsigned rank, std::string message) {
  if (message.size() > INT_MAX) throw std::length_error("a message is too long for MPI");
  Outbox::Sending& sending = outbox_->sendings.emplace_back();
  sending.message = std::move(message);
  MPI_Isend(sending.message.data(), static_cast<int>(sending.message.size()), MPI_BYTE, static_cast<int>(rank), 0,
            MPI_COMM_WORLD, &sending.request);
}

std::optional<std::string> MpiCluster::receive() {
  outbox_->drop_sent();
  int arrived = 0, size = 0;
  MPI_Status status;
  // The first probe may only fetch a message from the network, for the second to see.
  for (int attempt = 0; attempt < 2 && arrived == 0; ++attempt)
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
  if (arrived == 0) return std::nullopt;
  MPI_Get_count(&status, MPI_BYTE, &size);
  std::string message(size, '\0');
  MPI_Recv(message.data(), size, MPI_BYTE, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  return message;
}

void MpiCluster::abort(int status) { MPI_Abort(MPI_COMM_WORLD, status); }

}  // namespace subdef::mpi
