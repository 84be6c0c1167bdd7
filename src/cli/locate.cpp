#include <charconv>

#include "base/system/terminal.h"
#include "cli/locator.h"
#include "cli/setup.h"
#include "report/markup.h"

namespace cobfree {
namespace {

constexpr int kMapVersion = 1;

/// Returns why there is no such place; empty if it was printed.
std::string printPlace(Locator& locator, const std::string& place) {
  const std::size_t colon = place.rfind(':');
  const std::string_view where = colon == kNone ? "" : from(place, colon + 1);
  const bool numbered = where.size() > 1 && where.starts_with('#');
  if (!numbered && (where.empty() || !allDigits(where)))
    throw RunError(fmt::format("a place is PATH:LINE or PATH:#NUMBER, not '{}'", printable(place)));
  const Locator::Pair* pair = locator.find(place.substr(0, colon));
  if (pair == nullptr) return "FROM has no such member. Spell its path from the current folder, or from FROM";
  if (!pair->map) return pair->fault;
  std::size_t line = numbered ? pair->map->lineNumbered(where.substr(1)).value_or(0) : 0;
  if (!numbered) std::from_chars(where.data(), where.data() + where.size(), line);
  const std::vector<std::size_t>& targets = pair->map->targets();
  if (line == 0 || line > targets.size())
    return numbered ? "no line has this sequence number" : fmt::format("its lines are 1 to {}", targets.size());
  printResult(fmt::format("{}:{}\n", pair->to, targets[line - 1]));
  return {};
}

ExitStatus filter(Locator& locator) {
  const File input = File::openStream("-");
  std::string pending;
  for (Bytes part = input.drain(0); part.size() > 0; part = input.drain(0)) {
    std::string rewritten;
    for (const char c : part.view()) {
      pending += c;
      if (c == '\n') rewritten += locator.rewrite(std::exchange(pending, {}));
    }
    printResult(rewritten);
  }
  printResult(locator.rewrite(pending));
  return kAllWell;
}

ExitStatus printMap(Locator& locator) {
  printResult(fmt::format("{{\"version\": {}, \"members\": [", kMapVersion));
  const char* separator = "\n";
  for (const std::string& path : locator.paths()) {
    const Locator::Pair pair = locator.read(path);
    if (!pair.map) continue;
    printResult(std::exchange(separator, ",\n") + dump({{"path", jsonName(path)},
                                                        {"from", jsonName(pair.from)},
                                                        {"to", jsonName(pair.to)},
                                                        {"lines", pair.map->targets()}}));
  }
  printResult("\n]}\n");
  return kAllWell;
}

}  // namespace

ExitStatus runLocate(const Arguments& arguments) {
  const std::vector<std::string>& operands = arguments.operands;
  if (operands.size() < 2) throw RunError("locate needs two files or two folders: FROM TO [PLACE...]");
  if (arguments.has("json") && operands.size() > 2) throw RunError("--json prints the whole map, and takes no PLACE");
  Profile profile = loadProfileOfEither(arguments, operands[0], operands[1]);
  Locator locator(operands[0], operands[1], profile);
  if (arguments.has("json")) return printMap(locator);
  if (operands.size() == 2) return filter(locator);
  ExitStatus status = kAllWell;
  for (const std::string& place : std::span(operands).subspan(2)) {
    const std::string fault = printPlace(locator, place);
    if (fault.empty()) continue;
    printMessage(fmt::format("{}: error: {}\n", printable(place), fault));
    status = kFault;
  }
  return status;
}

}  // namespace cobfree
