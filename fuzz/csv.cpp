#include "reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace subdef::fuzz;
  return use_model("input.sd", "table T(a: string, b: real, c: int, d: bool) from \"" +
                                   kScratch.holding({bytes, bytes + size}) +
                                   "\"; var a: string; var b: real; var c: int; var d: bool; T(a, b, c, d);");
}
