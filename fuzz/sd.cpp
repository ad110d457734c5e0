#include "language/compile.hpp"
#include "reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace subdef;
  return fuzz::try_reading(bytes, size, [](std::string text, const model::Stop& stop) {
    LoadOptions options;
    options.confine_to = "examples";
    language::compile("examples/input.sd", std::move(text), options, {}, stop);
  });
}
