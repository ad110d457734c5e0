#include "formats/json_data.hpp"
#include "reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace subdef;
  return fuzz::try_reading(bytes, size, [](std::string text, const model::Stop& stop) {
    model::Sources sources;
    formats::parse_json(sources, sources.add("input", std::move(text)), stop);
  });
}
