#include <boost/filesystem.hpp>

#include "base/system/native.h"
#include "base/text/paths.h"

namespace cobfree {

std::string pathFrom(std::string_view spelled) { return std::string(spelled); }

std::vector<std::string> pathsMatching(const std::string& operand) { return {operand}; }

std::vector<std::string> pathsInList(std::string_view list) {
  std::vector<std::string> paths;
  while (!list.empty()) paths.emplace_back(takeUntil(list, ':'));
  return paths;
}

// Here `//a` names no server, and `C:` no drive.
std::string anchored(const std::string& path) {
  boost::system::error_code error;
  if (!path.starts_with('/')) return below(boost::filesystem::current_path(error).string(), path);
  return "/" + std::string(from(path, path.find_first_not_of('/')));
}

bool areOneName(std::string_view one, std::string_view other) { return one == other; }

std::optional<std::string> withoutLinks(const std::string& path) {
  boost::system::error_code error;
  const boost::filesystem::path real = boost::filesystem::canonical(path, error);
  return error ? std::nullopt : std::optional(real.string());
}

}  // namespace cobfree
