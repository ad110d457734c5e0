#pragma once

#include <cstdint>
#include <limits>
#include <map>
#include <string>
#include <vector>

namespace subdef {

/// How a model's text is read.
struct LoadOptions {
  std::string format;                             ///< "sd", "fzn" or "minibex"; empty goes by the file's extension
  std::map<std::string, std::string> parameters;  ///< values of `param`s, as they would be typed after `-D NAME=`
  std::vector<std::string> data_files;            ///< JSON files with values of `param`s
  std::vector<std::string> import_folders;        ///< searched after the importing file's own folder
  std::string encoding;                           ///< for files that are neither UTF-8 nor UTF-16; empty detects it
  std::string confine_to;                         ///< if set, imports and tables may only be read from this folder
};

/// How hard `narrow` works.
enum class NarrowBy { automatic, propagation, shaving, nc, hull };

/// How a question is answered.
struct Options {
  bool all = false;                 ///< every solution; of an optimisation, every improving one
  std::uint64_t max_solutions = 0;  ///< stop after so many; 0 leaves it to `all`
  double time_limit = std::numeric_limits<double>::infinity();  ///< seconds
  std::uint64_t memory_limit = 0;                               ///< MiB of the whole process; 0 is none
  double precision = 1e-8;                                      ///< a real narrower than this is not split
  double rel_gap = 1e-6;                                        ///< an optimum over reals is done when either gap holds
  double abs_gap = 1e-9;
  double eq_tolerance = 0;  ///< a real `f = g` is read as `abs(f - g) <= eq_tolerance`
  std::uint64_t seed = 0;
  std::string search = "auto";  ///< "fixed" follows the model's own search alone
  bool learning = true;         ///< off only to measure what learning gains
  NarrowBy narrow_by = NarrowBy::automatic;
};

}  // namespace subdef
