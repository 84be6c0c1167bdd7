#include "base/system/process.h"
#include "cli/setup.h"

namespace cobfree {

ExitStatus runProfile(const Arguments& arguments) {
  const std::vector<std::string>& words = arguments.operands;
  if (words.size() == 1 && words[0] == "list") {
    for (const BuiltInProfile& profile : builtInProfiles())
      printResult(fmt::format("{:<18} {}\n", profile.name, profile.summary));
    return kAllWell;
  }
  if (words.empty() || words.size() > 2 || words[0] != "show")
    throw RunError("say `cobfree profile list` or `cobfree profile show [NAME]`");
  Arguments named = arguments;
  if (words.size() == 2) named.options["profile"] = {words[1]};
  const Profile profile = loadProfile(named, {"."});
  printResult(fmt::format("# {}, resolved\n{}", printable(profile.name()), profile.toYaml()));
  return kAllWell;
}

}  // namespace cobfree
