// A dialog that resizes an image. Each side can be given in pixels or in percent, and a checkbox ties the two sides.
#include <cmath>
#include <cstdio>
#include <string>

#include "subdef/flow.hpp"

namespace flow = subdef::flow;
using flow::compute;

namespace {

struct Side {
  flow::Variable<int> pixels;
  flow::Variable<double> percent;
};

Side add_side(flow::Builder& builder, const std::string& name, int original) {
  const Side side{builder.data(name, original), builder.data(name + " in percent", 100.0)};
  const auto to_pixels = [=](double percent) { return static_cast<int>(std::lround(original * percent / 100)); };
  const auto to_percent = [=](int pixels) { return 100.0 * pixels / original; };
  builder.constraint(name, flow::kRequired, compute(side.pixels).from(side.percent).with(to_pixels),
                     compute(side.percent).from(side.pixels).with(to_percent));
  return side;
}

}  // namespace

int main() {
  flow::Builder builder;
  const Side width = add_side(builder, "width", 1500);
  const Side height = add_side(builder, "height", 1000);
  const auto same = [](double percent) { return percent; };
  const auto keep_ratio = builder.constraint("keep ratio", 1, compute(width.percent).from(height.percent).with(same),
                                             compute(height.percent).from(width.percent).with(same));
  const auto command = builder.output<std::string>("command");
  builder.constraint("command", flow::kRequired,
                     compute(command).from(width.pixels, height.pixels).with([](int w, int h) {
                       return "resize to " + std::to_string(w) + "x" + std::to_string(h);
                     }));
  flow::Model dialog = builder.build();

  const auto show = [&](const char* action) { std::printf("%-12s %s\n", action, dialog.get(command).c_str()); };
  show("opened");
  dialog.set(width.percent, 50);
  show("width 50%");
  dialog.disable(keep_ratio);
  dialog.set(height.pixels, 200);
  show("height 200");
  dialog.enable(keep_ratio);  // the height was edited last, so the width gives way
  show("ratio kept");
}
