#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "model/run.hpp"
#include "model/source.hpp"

namespace subdef::formats {

/// A JSON value. A number keeps its text, so that 0.1 stays one tenth.
struct Data {
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  std::uint32_t offset = 0;  ///< in its file
  std::string key;           ///< its name in the enclosing object
  std::string text;
  std::vector<Data> items;
};

/// Reads one of the sources. Comments are allowed, and a repeated key is not. Throws InputError.
Data parse_json(const model::Sources& sources, std::uint32_t file, const model::Stop& stop);

}  // namespace subdef::formats
