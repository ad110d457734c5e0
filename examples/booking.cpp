// A dialog that books a hotel room. Any two of arrival, departure and nights give the third.
#include <cstdio>
#include <functional>
#include <stdexcept>

#include "subdef/flow.hpp"

namespace flow = subdef::flow;
using flow::compute;

int main() {
  flow::Builder builder;
  const auto arrival = builder.data("arrival", 10);
  const auto departure = builder.data("departure", 13);
  const auto nights = builder.data("nights", 3);
  const auto price = builder.output<int>("price");

  builder.constraint("stay", flow::kRequired, compute(nights).from(departure, arrival).with(std::minus<int>()),
                     compute(departure).from(arrival, nights).with(std::plus<int>()),
                     compute(arrival).from(departure, nights).with(std::minus<int>()));
  builder.constraint("bill", flow::kRequired, compute(price).from(nights).with([](int count) {
    if (count < 1) throw std::invalid_argument("a stay lasts at least one night");
    return 80 * count;
  }));
  const auto weekend = builder.constraint("weekend offer", 1, compute(nights).with([] { return 2; }));
  flow::Model dialog = builder.build();

  dialog.on_change(price, [](int now) { std::printf("the price is now %d\n", now); });
  const auto show = [&] {
    std::printf("day %d to day %d, %d nights%s, %d\n", dialog.get(arrival), dialog.get(departure), dialog.get(nights),
                dialog.is_editable(nights) ? "" : " (fixed)", dialog.get(price));
  };
  dialog.set(departure, 20);
  show();
  dialog.disable(weekend);
  dialog.set(arrival, 15);
  try {
    dialog.set(arrival, 25);
  } catch (const flow::Error& error) {
    std::printf("refused: %s\n", error.what());
  }
  show();
}
