#include "reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  return subdef::fuzz::use_model("input.nl", {bytes, bytes + size});
}
