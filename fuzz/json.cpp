// Values from outside a model: a JSON file, or the text after `-D NAME=` or `--set NAME=`.
#include "reader.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* bytes, std::size_t size) {
  using namespace subdef;
  constexpr const char* kModel = R"(
    enum E { red, green }
    class P { var x, y: int; }
    param n: int = 1; param r: real = 1; param b: bool = true; param s: string = "a"; param e: E = red;
    param a: array of array of real = [[1]]; param m: array[E] of int = [1, 2]; param t: set of int = {1};
    param p: P = P(1, 2);
    var i: int; var x: real; var c: E; var u: set of 1..3; var w: string in {"a", "b"}; var f: bool;)";
  const std::string text(bytes, bytes + size);
  LoadOptions options;
  options.limits = fuzz::kLoading;
  if (!text.starts_with('-')) {
    options.data_files = {fuzz::kScratch.holding(text)};
    return fuzz::attempt([&] { Model::parse(kModel, options); });
  }
  if (size < 2) return 0;
  const std::string name = text.substr(1, 1), value = text.substr(2);
  fuzz::attempt([&] { Model::parse(kModel).set(name, value); });
  options.parameters[name] = value;
  return fuzz::attempt([&] { Model::parse(kModel, options); });
}
