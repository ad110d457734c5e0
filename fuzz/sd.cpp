#include "reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  subdef::LoadOptions options;
  options.confine_to = "examples";
  return subdef::fuzz::use_model("examples/input.sd", {bytes, bytes + size}, options);
}
