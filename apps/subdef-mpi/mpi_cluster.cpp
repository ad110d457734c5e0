// MPI's default error handler ends the whole job, so no call's result needs checking.
#include "mpi_cluster.hpp"

#include <mpi.h>

#include <climits>
#include <cstdio>
#include <list>
#include <set>
#include <stdexcept>

namespace subdef::mpi {

/// A message on its way. Its bytes must stay where they are until MPI is done with them.
struct Transfer {
  bool is_done() {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    return done != 0;
  }

  std::string bytes;
  int source = 0;
  MPI_Request request = MPI_REQUEST_NULL;
};

struct MpiCluster::Transfers {
  /// Starts to receive the next message, if one has been announced. A long one may take a while to arrive.
  void probe() {
    int arrived = 0, size = 0;
    MPI_Message message = MPI_MESSAGE_NULL;
    MPI_Status status;
    // The first probe may only fetch a message from the network, for the second to see.
    for (int attempt = 0; attempt < 2 && arrived == 0; ++attempt)
      MPI_Improbe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &message, &status);
    if (arrived == 0) return;
    MPI_Get_count(&status, MPI_BYTE, &size);
    Transfer& transfer = incoming.emplace_back(Transfer{std::string(size, '\0'), status.MPI_SOURCE});
    MPI_Imrecv(transfer.bytes.data(), size, MPI_BYTE, &message, &transfer.request);
  }

  /// The first message that is whole and has none from its sender before it.
  std::optional<std::string> take_whole() {
    std::set<int> waited_for;
    for (auto transfer = incoming.begin(); transfer != incoming.end(); ++transfer) {
      if (!waited_for.insert(transfer->source).second || !transfer->is_done()) continue;
      std::string bytes = std::move(transfer->bytes);
      incoming.erase(transfer);
      return bytes;
    }
    return std::nullopt;
  }

  std::list<Transfer> outgoing, incoming;
};

MpiCluster::MpiCluster(int& argc, char**& argv) : transfers_(std::make_unique<Transfers>()) {
  int provided = MPI_THREAD_SINGLE;
  MPI_Init_thread(&argc, &argv, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
  MPI_Comm_size(MPI_COMM_WORLD, &size_);
  if (provided >= MPI_THREAD_FUNNELED) return;
  std::fputs("subdef-mpi: this MPI library does not allow threads (MPI_THREAD_FUNNELED), and every rank has some\n",
             stderr);
  abort(1);
}

MpiCluster::~MpiCluster() {
  for (Transfer& transfer : transfers_->outgoing) MPI_Wait(&transfer.request, MPI_STATUS_IGNORE);
  for (Transfer& transfer : transfers_->incoming) MPI_Wait(&transfer.request, MPI_STATUS_IGNORE);
  MPI_Finalize();
}

void MpiCluster::send(unsigned rank, std::string message) {
  if (message.size() > INT_MAX) throw std::length_error("a message is too long for MPI");
  Transfer& transfer = transfers_->outgoing.emplace_back(Transfer{std::move(message)});
  MPI_Isend(transfer.bytes.data(), static_cast<int>(transfer.bytes.size()), MPI_BYTE, static_cast<int>(rank), 0,
            MPI_COMM_WORLD, &transfer.request);
}

std::optional<std::string> MpiCluster::receive() {
  std::list<Transfer>& outgoing = transfers_->outgoing;
  for (auto transfer = outgoing.begin(); transfer != outgoing.end();)
    transfer = transfer->is_done() ? outgoing.erase(transfer) : std::next(transfer);
  if (std::optional<std::string> bytes = transfers_->take_whole()) return bytes;
  transfers_->probe();
  return transfers_->take_whole();
}

void MpiCluster::abort(int status) { MPI_Abort(MPI_COMM_WORLD, status); }

}  // namespace subdef::mpi
