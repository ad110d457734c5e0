// A user's program: it solves a model with a relation of its own.
#include <cstdio>
#include <subdef/subdef.hpp>

int main() {
  subdef::LoadOptions options;
  options.natives["prime"] = [](std::span<subdef::Range> x) {
    if (x[0].lower != x[0].upper) return true;
    const auto n = static_cast<long>(x[0].lower);
    for (long divisor = 2; divisor * divisor <= n; ++divisor) {
      if (n % divisor == 0) return false;
    }
    return n >= 2;
  };
  const char* text =
      "import std.geometry; native relation prime(n: int); var p: int in 90..200; prime(p); prime(p + 2); minimize p;";
  const subdef::Result result = subdef::Model::parse(text, options).solve();
  std::printf("%s %ld\n", to_string(result.status).c_str(), static_cast<long>(result.solutions.back().integer("p")));
}
