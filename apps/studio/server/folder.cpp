#include "studio/server/folder.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cstring>
#include <deque>
#include <filesystem>
#include <optional>

namespace subdef::studio {
namespace {

namespace fs = std::filesystem;

bool is_model_or_data(std::string name) {
  std::transform(name.begin(), name.end(), name.begin(), [](unsigned char c) { return std::tolower(c); });
  for (const char* ending : {".sd", ".fzn", ".bch", ".mbx", ".mps", ".lp", ".nl", ".csv", ".json"}) {
    if (name.ends_with(ending)) return true;
  }
  return false;
}

[[noreturn]] void fail(const std::string& path) {
  if (errno == ELOOP || errno == ENOTDIR)
    throw Refusal(403, "'" + path + "' goes through a link, which is not followed");
  const int status = errno == ENOENT ? 404 : errno == EACCES || errno == EROFS ? 403 : 500;
  throw Refusal(status, "'" + path + "': " + std::strerror(errno));
}

struct Place {
  Descriptor folder;
  std::string name;
};

Place locate(const std::string& path, bool make_folders) {
  std::vector<std::string> names{""};
  for (const char c : path) c == '/' ? void(names.emplace_back()) : names.back().push_back(c);
  for (const std::string& name : names) {
    if (name.empty() || name == "..") throw Refusal(403, "'" + path + "' is not a path inside the folder");
    if (name[0] == '.' || std::any_of(name.begin(), name.end(), [](unsigned char c) { return c < ' '; }))
      throw Refusal(403, "a name may neither start with a dot nor hold a control character");
  }
  if (!is_model_or_data(path))
    throw Refusal(403, "a name must end in .sd, .fzn, .bch, .mbx, .mps, .lp, .nl, .csv or .json");

  constexpr int kFlags = O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC;
  Descriptor folder(open(".", kFlags));
  for (std::size_t i = 0; folder && i + 1 < names.size(); ++i) {
    if (make_folders) mkdirat(folder.get(), names[i].c_str(), 0777);
    Descriptor below(openat(folder.get(), names[i].c_str(), kFlags));
    if (!below) fail(path);
    folder = std::move(below);
  }
  if (!folder) fail(path);
  return {std::move(folder), names.back()};
}

std::string version_of(const std::string& content) {
  return std::to_string(content.size()) + "-" + std::to_string(std::hash<std::string>()(content));
}

struct Found {
  std::string content;
  mode_t mode;
};

std::optional<Found> load(const Place& place, const std::string& path) {
  // Without O_NONBLOCK, opening a named pipe would wait for ever.
  const Descriptor file(openat(place.folder.get(), place.name.c_str(), O_RDONLY | O_NOFOLLOW | O_NONBLOCK | O_CLOEXEC));
  if (!file && errno == ENOENT) return std::nullopt;
  struct stat status {};
  if (!file || fstat(file.get(), &status) != 0) fail(path);
  if (!S_ISREG(status.st_mode)) throw Refusal(403, "'" + path + "' is not a plain file");
  Found found{{}, status.st_mode & 0777};
  char block[1 << 16];
  for (ssize_t size = 0; (size = ::read(file.get(), block, sizeof block)) != 0;) {
    if (size < 0) fail(path);
    found.content.append(block, static_cast<std::size_t>(size));
    if (found.content.size() > Folder::kLargestFile) throw Refusal(413, "'" + path + "' is larger than 4 MiB");
  }
  return found;
}

}  // namespace

std::vector<std::string> Folder::list() const {
  constexpr std::size_t kMostListed = 1000, kMostVisited = 20'000;
  std::vector<std::string> paths;
  std::size_t visited = 0;
  // Level by level, so that the nearest files are listed if there are too many.
  for (std::deque<fs::path> waiting{"."}; !waiting.empty(); waiting.pop_front()) {
    std::error_code error, ignored;
    for (fs::directory_iterator entry(waiting.front(), error), end;
         entry != end && paths.size() < kMostListed && ++visited < kMostVisited; entry.increment(error)) {
      const std::string name = entry->path().filename();
      if (name[0] == '.' || name == "node_modules") continue;
      const fs::file_status status = entry->symlink_status(ignored);
      if (fs::is_directory(status) && !fs::exists(entry->path() / "CMakeCache.txt", ignored))
        waiting.push_back(entry->path());
      if (fs::is_regular_file(status) && is_model_or_data(name)) paths.push_back(entry->path().string().substr(2));
    }
  }
  std::sort(paths.begin(), paths.end());
  return paths;
}

Folder::File Folder::read(const std::string& path) const {
  const std::optional<Found> found = load(locate(path, false), path);
  if (!found) throw Refusal(404, "there is no file '" + path + "'");
  return {found->content, version_of(found->content)};
}

std::string Folder::save(const std::string& path, const std::string& content, const std::string& version) {
  if (content.size() > kLargestFile) throw Refusal(413, "the text is larger than 4 MiB");
  const std::lock_guard lock(saving_);
  const Place place = locate(path, true);
  const int folder = place.folder.get();
  const std::string draft = ".subdef-saving-" + std::to_string(getpid());
  unlinkat(folder, draft.c_str(), 0);
  const Descriptor file(openat(folder, draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666));
  try {
    if (!file || !write_all(file.get(), content) || fsync(file.get()) != 0) fail(path);
    // The slow part is over, so the comparison comes as late as it can.
    if (const std::optional<Found> old = load(place, path)) {
      if (version_of(old->content) != version)
        throw Refusal(409, "'" + path + (version.empty() ? "' exists already" : "' has changed on disk"));
      if ((old->mode & 0222) == 0) throw Refusal(403, "'" + path + "' is read-only");
      fchmod(file.get(), old->mode);
    }
    if (renameat(folder, draft.c_str(), folder, place.name.c_str()) != 0) fail(path);
  } catch (...) {
    unlinkat(folder, draft.c_str(), 0);
    throw;
  }
  fsync(folder);
  return version_of(content);
}

}  // namespace subdef::studio
