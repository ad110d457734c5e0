#pragma once

#include <optional>
#include <string>

namespace subdef {

/// Carries messages between processes that share one `solve` or `count`. Each of them asks the same question of the
/// same model, with this in its options. Rank 0 gets the answer, and the others get `unknown`.
/// It is called only on the thread that asked.
class Cluster {
 public:
  virtual ~Cluster() = default;

  virtual unsigned rank() const = 0;
  virtual unsigned size() const = 0;
  /// Must not wait for the receiver. Messages from one rank to another must arrive in order.
  virtual void send(unsigned rank, std::string message) = 0;
  /// A message that has arrived, without waiting for one.
  virtual std::optional<std::string> receive() = 0;
};

}  // namespace subdef
