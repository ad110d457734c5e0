#include "formats/flatzinc/reader.hpp"
#include "reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace subdef;
  return fuzz::try_reading(bytes, size, [](std::string text, const model::Stop& stop) {
    formats::read_flatzinc("input", std::move(text), stop);
  });
}
