#pragma once

#include <cstdint>
#include <string>

#include "formats/text.hpp"
#include "model/run.hpp"
#include "subdef/error.hpp"

namespace subdef::fuzz {

/// Decodes the bytes and reads them. Refusing them is fine; any other exception is a finding.
template <class Read>
int try_reading(const std::uint8_t* bytes, std::size_t size, Read read) {
  try {
    const model::Stop stop;
    read(formats::decode_text({bytes, bytes + size}, "input", ""), stop);
  } catch (const InputError&) {
    return 0;
  }
  return 0;
}

}  // namespace subdef::fuzz
