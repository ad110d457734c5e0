#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "subdef/status.hpp"

namespace subdef {

class Cancellation;
class Cluster;

/// When to stop.
struct Limits {
  double seconds = std::numeric_limits<double>::infinity();
  std::uint64_t memory_mib = 0;  ///< of the whole process; 0 is no limit
  const Cancellation* cancellation = nullptr;
};

/// A relation of the user's own. It shrinks the ranges of its arguments without losing a solution, and returns false if
/// there is none. Where every range is one number, what it returns is taken as the truth.
using Filter = std::function<bool(std::span<Range>)>;

/// How a model's text is read.
struct LoadOptions {
  std::string format;  ///< "sd", "fzn", "minibex", "mps", "lp" or "nl"; empty goes by the extension
  std::map<std::string, std::string> parameters;  ///< values of `param`s, as they would be typed after `-D NAME=`
  std::vector<std::string> data_files;            ///< JSON files with values of `param`s
  std::vector<std::string> import_folders;        ///< searched after the importing file's own folder
  std::string encoding;                           ///< for files that are neither UTF-8 nor UTF-16; empty detects it
  std::string confine_to;                         ///< if set, imports and tables may only be read from this folder
  std::map<std::string, Filter> natives;  ///< the filters of `native` declarations; a function's result comes last
  Limits limits;
  std::vector<std::string> show = {};  ///< what follows `show` in statements that replace a `.sd` model's own
  /// Rows for a `.sd` model's tables and matrices, by name, in place of their own: CSV in UTF-8, with decimal points.
  std::map<std::string, std::string> tables = {};
};

/// How hard `narrow` works.
/// The last three are consistencies of a model with finite domains.
enum class NarrowBy { automatic, propagation, shaving, nc, hull, directional_arc, path, strong_k };

/// How a question is answered.
struct Options {
  bool all = false;                 ///< every solution; of an optimisation, every improving one
  std::uint64_t max_solutions = 0;  ///< stop after so many; 0 leaves it to `all`
  Limits limits;
  double precision = 1e-8;  ///< a real narrower than this is not split
  double rel_gap = 1e-6;    ///< an optimum over reals is done when either gap holds
  double abs_gap = 1e-9;
  double eq_tolerance = 0;  ///< a real `f = g` is read as `abs(f - g) <= eq_tolerance`
  std::uint64_t seed = 0;
  std::string search = "auto";  ///< "fixed" follows the model's own search alone
  bool learning = true;         ///< off only to measure what learning gains
  NarrowBy narrow_by = NarrowBy::automatic;
  std::function<void(const Progress&)> on_progress;  ///< called now and then during a search
  unsigned threads = 1;        ///< callbacks and natives are still called on the thread that asked
  std::string checkpoint;      ///< a file that records finished work, so that a stopped `solve` or `count` resumes
  Cluster* cluster = nullptr;  ///< other processes that share a `solve` or `count`
  bool verify = false;       ///< `solve` proves each solution again, by a separate checker, and throws if one is false
  unsigned consistency = 3;  ///< the k of NarrowBy::strong_k
  /// While `precision` or `abs_gap` has its default value, `solve` takes it relative to a quantity that is far from 1.
  /// These make the default absolute too, as any other value is.
  bool absolute_precision = false, absolute_gap = false;
};

}  // namespace subdef
