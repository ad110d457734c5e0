#include "subdef/timeline.hpp"

#include "reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace subdef;
  return fuzz::attempt([&] { Timeline::load(fuzz::kScratch.holding({bytes, bytes + size})).narrow(fuzz::kSolving); });
}
