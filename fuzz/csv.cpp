#include "formats/csv/table.hpp"
#include "reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace subdef;
  using enum formats::csv::Column::Content;
  return fuzz::try_reading(bytes, size, [](std::string content, const model::Stop& stop) {
    model::Sources sources;
    formats::csv::read_table(sources, sources.add("input", std::move(content)),
                             {{"a", text}, {"b", real}, {"c", integer}, {"d", boolean}}, 0, stop);
  });
}
