#include "cli/convert_arguments.h"

#include <fmt/core.h>

#include <boost/filesystem.hpp>

#include "system/disk.h"
#include "text/ascii.h"
#include "text/characters.h"

namespace cobfree {
namespace {

namespace fs = boost::filesystem;

bool isSameFolder(const fs::path& a, const fs::path& b) {
  boost::system::error_code error;
  const auto normal = [&](const fs::path& path) {
    return fs::weakly_canonical(fs::absolute(path) / "x", error).lexically_normal();
  };
  return normal(a) == normal(b);
}

}  // namespace

void checkConvertArguments(const Arguments& arguments) {
  if (arguments.operands.empty()) throw RunError("convert needs a source: a folder, a file, or - for standard input");
  for (const auto& [one, other] : {std::pair("output", "in-place"),
                                   {"diff", "in-place"},
                                   {"diff", "report"},
                                   {"diff", "prune"},
                                   {"check", "in-place"}}) {
    if (arguments.has(one) && arguments.has(other))
      throw RunError(fmt::format("--{} and --{} do not go together", one, other));
  }
  for (const auto& [one, needed] : {std::pair("no-backup", "in-place"), {"force", "output"}, {"prune", "output"}}) {
    if (arguments.has(one) && !arguments.has(needed)) throw RunError(fmt::format("--{} needs --{}", one, needed));
  }
  const std::string to = arguments.value("to");
  if (!isOneOf(to, {"", "free", "fixed", "dual"}))
    throw RunError(fmt::format("--to takes free, fixed or dual, not '{}'", printable(to)));
  if (equalsIgnoringCase(to, "fixed") && arguments.has("round-trip"))
    throw RunError("--round-trip starts from fixed form; leave out --to fixed");
  for (const std::string& source : arguments.operands) {
    const fs::path folder = fs::is_directory(source) ? fs::path(source) : fs::path(source).parent_path();
    const bool intoItself = arguments.operands.size() == 1 || !fs::is_directory(source)
                                ? isSameFolder(folder, arguments.value("output"))
                                : isSameFolder(folder / "..", arguments.value("output"));
    if (arguments.has("output") && source != "-" && (intoItself || isSameFolder(folder, arguments.value("output")))) {
      throw RunError(fmt::format("the output would replace the source {}. Use --in-place, which keeps backups",
                                 printable(source)));
    }
    if (arguments.has("report") && fs::is_directory(source) && isSameFolder(source, arguments.value("report"))) {
      throw RunError("--report needs a folder of its own, not the source");
    }
  }
  if (arguments.has("report") && arguments.has("output") &&
      isSameFolder(arguments.value("output"), arguments.value("report"))) {
    throw RunError("--report needs a folder of its own, not OUT");
  }
}

}  // namespace cobfree
