#include "base/text/paths.h"

#include <vector>

namespace cobfree {

std::string normalPath(std::string_view path) {
  const bool server = path.starts_with("//") && !path.starts_with("///");
  const std::size_t rootSize = server ? 2 : path.starts_with('/') ? 1 : isAbsolute(path) ? 2 : 0;
  std::string normal(path.substr(0, rootSize));
  std::vector<std::string_view> names;
  for (std::string_view rest = path.substr(rootSize); !rest.empty();) {
    const std::string_view name = takeUntil(rest, '/');
    if (name == ".." && !names.empty() && names.back() != "..") {
      names.pop_back();
    } else if (!name.empty() && name != "." && (name != ".." || rootSize == 0)) {
      names.push_back(name);
    }
  }
  for (const std::string_view name : names) normal = below(normal, name);
  return normal.empty() ? "." : normal;
}

std::optional<std::string> spelledPathUnder(std::string_view folder, std::string_view path) {
  const std::string start = below(folder, "");
  return path.starts_with(start) ? std::optional(std::string(path.substr(start.size()))) : std::nullopt;
}

}  // namespace cobfree
