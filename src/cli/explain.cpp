#include "base/system/disk.h"
#include "base/system/process.h"
#include "base/text/ascii.h"
#include "base/text/characters.h"
#include "cli/commands.h"

namespace cobfree {

ExitStatus runExplain(const Arguments& arguments) {
  if (arguments.operands.size() > 1) throw RunError("explain takes one code");
  if (arguments.operands.empty()) {
    for (const CodeInfo& info : catalogue()) printResult(fmt::format("{:<22} {}\n", info.name, nameOf(info.severity)));
    return kAllWell;
  }
  std::string_view name = arguments.operands[0];
  if (name.starts_with('[') && name.ends_with(']')) name = name.substr(1, name.size() - 2);
  const auto info =
      std::ranges::find_if(catalogue(), [&](const CodeInfo& one) { return equalsIgnoringCase(one.name, name); });
  if (info == catalogue().end()) {
    std::vector<std::string_view> names;
    std::ranges::transform(catalogue(), std::back_inserter(names), &CodeInfo::name);
    throw RunError(fmt::format("there is no code '{}'; did you mean {}?", printable(name), nearestName(name, names)));
  }
  std::string example;
  for (std::string_view rest = info->example; !rest.empty();) example += fmt::format("  {}\n", takeLine(rest));
  printResult(fmt::format("{} ({})\n\nCause:\n  {}\n\nExample:\n{}\nRemedy:\n  {}\n", info->name,
                          nameOf(info->severity), info->cause, example, info->remedy));
  return kAllWell;
}

}  // namespace cobfree
