#pragma once

#include <optional>
#include <string>
#include <vector>

#include "studio/object.hpp"
#include "subdef/model.hpp"
#include "subdef/plot.hpp"

namespace subdef::studio {

/// A value typed for a variable. In a dialog it may also switch a flow "on" or "off".
struct Entry {
  std::string name, value;
  bool is_flow = false;
};

/// What page/src/protocol.ts calls a Question. Each holds all that its answer depends on, so any worker can take it.
struct Question {
  /// Throws InputError if the line is no question.
  static Question parse(const std::string& line);

  Model compile() const;
  /// With the entries as constraints.
  Model compile_with_entries() const;
  Options within(double seconds) const;

  std::string kind;
  std::string revision;  ///< changes whenever the text, or a file that it reads, may have
  std::string path, text;
  std::vector<Entry> entries;
  bool all = false;
  std::string x, y;
  std::optional<cli::Rectangle> window;
  double width = 0, height = 0;
  const Cancellation* cancellation = nullptr;
};

/// Sends one line of the answer.
void say(const Object& message);

Object object_of(const Rule& rule);

}  // namespace subdef::studio
