// Colours are attributes, so any viewer shows them and the studio's style sheet can override them by class.
#include <algorithm>
#include <cmath>
#include <cstdio>

#include "plot.hpp"

namespace subdef::cli {
namespace {

constexpr double kLeft = 72, kRight = 20, kTop = 32, kBottom = 42;
/// More boxes than this form a shape, which needs no rings to be seen.
constexpr std::size_t kMostRings = 200;

/// The size of the part between the axes.
struct Frame {
  double width, height;
};

template <class... Arguments>
std::string format(const char* pattern, Arguments... arguments) {
  char text[256];
  std::snprintf(text, sizeof text, pattern, arguments...);
  return text;
}

std::string escaped(const std::string& text) {
  std::string safe;
  for (const char c : text) {
    if (c == '<' || c == '>' || c == '&' || c == '"') {
      safe += format("&#%d;", c);
    } else {
      safe += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return safe;
}

std::string label(double x, double y, const char* attributes, const std::string& text) {
  return format("<text x=\"%.1f\" y=\"%.1f\" %s>", x, y, attributes) + escaped(text) + "</text>\n";
}

double share(double value, Range range) {
  return std::clamp((value - range.lower) / (range.upper - range.lower), 0.0, 1.0);
}

/// Round numbers, with enough digits to tell them apart.
std::vector<std::pair<double, std::string>> ticks(Range range) {
  const double size = std::max(std::abs(range.lower), std::abs(range.upper));
  const double rough = (range.upper - range.lower) / (size > 1e5 * (range.upper - range.lower) ? 4 : 8);
  const double decade = std::pow(10.0, std::floor(std::log10(rough)));
  const double step = decade * (rough <= decade ? 1 : rough <= 2 * decade ? 2 : rough <= 5 * decade ? 5 : 10);
  const int digits = static_cast<int>(std::clamp(std::ceil(std::log10(size / step)) + 1, 6.0, 17.0));
  std::vector<std::pair<double, std::string>> marks;
  for (int i = 0; i < 12; ++i) {
    const double value = (std::ceil(range.lower / step) + i) * step + 0.0;
    if (value <= range.upper) marks.emplace_back(share(value, range), format("%.*g", digits, value));
  }
  return marks;
}

std::string axes(const Plot& plot, Frame frame) {
  std::string lines, labels;
  for (const auto& [at, text] : ticks(plot.window.x)) {
    lines += format("M%.1f %gv%g", kLeft + at * frame.width, kTop, frame.height);
    labels += label(kLeft + at * frame.width, kTop + frame.height + 18, "text-anchor=\"middle\"", text);
  }
  for (const auto& [at, text] : ticks(plot.window.y)) {
    const double y = kTop + (1 - at) * frame.height;
    lines += format("M%g %.1fh%g", kLeft, y, frame.width);
    labels +=
        label(kLeft - 8, y + 4, text.size() > 10 ? "text-anchor=\"end\" font-size=\"8\"" : "text-anchor=\"end\"", text);
  }
  return "<path class=\"grid\" fill=\"none\" stroke=\"#e4e7ec\" d=\"" + lines + "\"/>\n<g class=\"ticks\">\n" + labels +
         "</g>\n" +
         label(kLeft + frame.width / 2, kTop + frame.height + 35, "text-anchor=\"middle\" font-weight=\"bold\"",
               plot.x) +
         label(kLeft, kTop - 10, "font-weight=\"bold\"", plot.y);
}

struct Style {
  Plot::Kind kind;
  const char* name;
  const char* paint;
  const char* meaning;
};

/// In the order of painting: where boxes of more dimensions overlap, the strongest claim shows.
constexpr Style kStyles[] = {
    {Plot::Kind::boundary, "boundary", "fill=\"#fbd38d\" stroke=\"#d98a1a\"", "undecided"},
    {Plot::Kind::proved, "proved", "fill=\"#a5e6cc\" stroke=\"#14996b\"", "holds a solution"},
    {Plot::Kind::inner, "inner", "fill=\"#c3d0fb\" stroke=\"#7f98ee\"", "every point is a solution"},
};

std::string layer(const Plot& plot, Frame frame, const Style& style) {
  std::string path, rings;
  for (const auto& [at, kind] : plot.boxes) {
    if (kind != style.kind) continue;
    const double left = share(at.x.lower, plot.window.x) * frame.width;
    const double right = share(at.x.upper, plot.window.x) * frame.width;
    const double top = (1 - share(at.y.upper, plot.window.y)) * frame.height;
    const double bottom = (1 - share(at.y.lower, plot.window.y)) * frame.height;
    path += format("M%.2f %.2fH%.2fV%.2fH%.2fz", left, top, right, bottom, left);
    if (plot.boxes.size() <= kMostRings && right - left < 4 && bottom - top < 4)
      rings += format("<circle cx=\"%.2f\" cy=\"%.2f\" r=\"5\"/>", (left + right) / 2, (top + bottom) / 2);
  }
  return format("<g class=\"%s\" %s stroke-width=\"0.6\" stroke-linecap=\"square\">", style.name, style.paint) +
         "<path vector-effect=\"non-scaling-stroke\" d=\"" + path + "\"/>" + rings + "</g>\n";
}

std::string legend(Frame frame) {
  std::string text;
  double x = kLeft + frame.width;
  for (const Style& style : kStyles) {
    x -= 30 + 7 * static_cast<double>(std::string_view(style.name).size());
    text += format("<g><title>%s</title><rect class=\"%s\" %s x=\"%g\" y=\"%g\" width=\"11\" height=\"11\" rx=\"2\"/>",
                   style.meaning, style.name, style.paint, x, kTop - 20) +
            label(x + 16, kTop - 10, "", style.name) + "</g>";
  }
  return text;
}

}  // namespace

std::string svg(const Plot& plot, double width, double height) {
  const Frame frame{width - kLeft - kRight, height - kTop - kBottom};
  std::string about = describe(plot);
  for (const std::string& note : plot.notes) about += "; " + note;
  const std::string place =
      format("x=\"%g\" y=\"%g\" width=\"%g\" height=\"%g\"", kLeft, kTop, frame.width, frame.height);
  std::string text = format(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %g %g\" role=\"img\" font-family=\"sans-serif\" "
      "font-size=\"12\" fill=\"#3b4252\">\n",
      width, height);
  text += "<desc>" + escaped(plot.y + " against " + plot.x + ": " + about) + "</desc>\n";
  text += "<rect class=\"paper\" width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n" + axes(plot, frame) + legend(frame);
  text += "<svg " + place + "><g class=\"boxes\">\n";
  for (const Style& style : kStyles) text += layer(plot, frame, style);
  text += "</g></svg>\n<rect class=\"frame\" " + place + " fill=\"none\" stroke=\"#98a2b3\"/>\n";
  return text + "</svg>\n";
}

}  // namespace subdef::cli
