#pragma once

#include <filesystem>
#include <set>
#include <string>

#include "language/compile.hpp"

namespace subdef::testing {

model::Model compile(const std::string& text, const LoadOptions& options = {}, const std::string& name = "model.sd");

using Solutions = std::set<std::string>;

/// Each solution as `x=1 c=red s={1,2}`, found by trying every assignment with the model's evaluator and no solver.
Solutions solutions_of(const model::Model& model);
inline Solutions solve(const std::string& text) { return solutions_of(compile(text)); }
inline bool holds(const std::string& text) { return !solve(text).empty(); }

/// Each error as `line:column message` and then its notes, a line each. Empty if the model compiles.
std::string errors_of(const std::string& text, const LoadOptions& options = {}, const std::string& name = "model.sd");

/// A folder that lasts as long as this object.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  std::string path(const std::string& name = "") const { return (root_ / name).string(); }
  std::string write(const std::string& name, const std::string& bytes) const;

 private:
  std::filesystem::path root_;
};

}  // namespace subdef::testing

#define EXPECT_ERROR(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, subdef::testing::errors_of(text))
