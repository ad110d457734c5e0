// The build compiles this file once more with each MISUSE_ macro, and expects a message of the library's own.
#include "subdef/flow.hpp"

namespace subdef::flow {

static_assert(detail::accepts<double (*)(double), int>());
static_assert(!detail::accepts<double (*)(int), double>());
static_assert(!detail::accepts<double (*)(double&), double>());
static_assert(!detail::accepts<double (*)(double, double), double>());
static_assert(detail::yields<const char*, std::string>());
static_assert(!detail::yields<double, int>());
static_assert(detail::yields<std::pair<int, float>, long, double>());
static_assert(!detail::yields<std::pair<int, int>, int, int, int>());

void misuse([[maybe_unused]] Model& model, [[maybe_unused]] Variable<std::string> text,
            [[maybe_unused]] Output<int> length) {
#if defined(MISUSE_INPUT)
  compute(length).from(text).with([](int number) { return number; });
#elif defined(MISUSE_RESULT)
  compute(length).from(text).with([](const std::string& same) { return same; });
#elif defined(MISUSE_OUTPUT)
  model.set(length, 3);
#endif
}

}  // namespace subdef::flow
