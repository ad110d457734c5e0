// The solution set over two reals. The command line and the studio draw the same picture.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "subdef/model.hpp"

namespace subdef::cli {

struct Rectangle {
  Range x, y;
};

struct Plot {
  enum class Kind { boundary, proved, inner };
  struct Box {
    Rectangle at;
    Kind kind;
  };

  std::string x, y;
  Rectangle window;
  std::vector<Box> boxes;  ///< every solution in the window lies in one
  std::vector<std::string> notes;

  std::size_t count(Kind kind) const;
};

/// `m[1,2],y` as two names.
std::pair<std::string, std::string> split_axes(const std::string& text);

/// Covers the feasible points in the window, or in one that suits them, as finely as a picture can show.
/// Where that is slow, `on_sketch` gets the coarser covers on the way.
Plot pave(const Model& model, const std::string& x, const std::string& y, std::optional<Rectangle> window,
          Options options, const std::function<void(const Plot&)>& on_sketch = {});

/// How many boxes it has of each kind.
std::string describe(const Plot& plot);
std::string svg(const Plot& plot, double width = 760, double height = 560);

}  // namespace subdef::cli
