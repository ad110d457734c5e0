#pragma once

#include <memory>

#include "subdef/cluster.hpp"

namespace subdef::mpi {

/// The processes that `mpirun` started. A program has one of these, on its main thread.
class MpiCluster : public Cluster {
 public:
  MpiCluster(int& argc, char**& argv);
  ~MpiCluster() override;

  unsigned rank() const override { return rank_; }
  unsigned size() const override { return size_; }
  void send(unsigned rank, std::string message) override;
  std::optional<std::string> receive() override;

  /// Ends every process with this exit status.
  static void abort(int status);

 private:
  struct Transfers;

  std::unique_ptr<Transfers> transfers_;
  int rank_ = 0, size_ = 1;
};

}  // namespace subdef::mpi
