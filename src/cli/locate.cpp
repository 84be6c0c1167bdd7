#include <charconv>

#include "base/system/process.h"
#include "cli/setup.h"
#include "compare/alignment.h"
#include "report/markup.h"

namespace cobfree {
namespace {

/// Where a path that ends `text` may start, the earliest first: at a word, a quote or after a colour code.
std::vector<std::size_t> pathStarts(std::string_view text, std::size_t first) {
  constexpr std::size_t kMostStarts = 12;
  constexpr std::size_t kLongestPath = 4096;
  std::vector<std::size_t> starts;
  for (std::size_t at = text.size(); at-- > first && starts.size() < kMostStarts && text.size() - at < kLongestPath;) {
    const std::string_view before = text.substr(0, at);
    const std::size_t code = before.substr(0, at - (at > 0 ? 1 : 0)).find_last_not_of("0123456789;");
    const bool coloured = (before.ends_with('m') || before.ends_with('K')) && code != kNone &&
                          before.substr(0, code + 1).ends_with("\x1b[");
    if (at == 0 || coloured || contains(" \t\"'`([", before.back())) starts.insert(starts.begin(), at);
  }
  return starts;
}

/// Finds places of the members under one path in those under another. It reads a member when it is first asked for.
class Locator {
 public:
  /// Two files or two folders. Throws RunError.
  Locator(std::string from, std::string to, Profile& profile)
      : from_(std::move(from)), to_(std::move(to)), profile_(profile) {
    for (const std::string& path : {from_, to_}) {
      if (kindAt(path) == FileKind::Unknown)
        throw RunError(fmt::format("cannot read {}: it is not there", printable(path)));
    }
    folders_ = isFolder(from_);
    if (folders_ != isFolder(to_)) throw RunError("locate needs two files or two folders: FROM TO");
  }

  struct Pair {
    std::string from;
    std::string to;
    std::optional<LineMap> map;
    std::string fault;  ///< Why there is no map.
  };

  /// The member that `path` names, from the current folder or else from FROM; null if it names none.
  const Pair* find(const std::string& path) {
    const std::optional<std::string> member = pathFromRoot(pathFrom(path));
    if (!member) return nullptr;
    auto known = pairs_.find(*member);
    if (known == pairs_.end()) known = pairs_.emplace(*member, read(*member)).first;
    return &known->second;
  }

  /// The paths from FROM of all its files.
  [[nodiscard]] std::vector<std::string> paths() const {
    if (!folders_) return {std::string(fileNameOf(from_))};
    std::vector<std::string> all = filesBelow(from_);
    std::erase_if(all, [&](const std::string& path) { return liesWhereNoWalkGoes(from_, path); });
    return all;
  }

  [[nodiscard]] Pair read(const std::string& path) {
    Pair pair{folders_ ? below(from_, path) : from_, folders_ ? below(to_, path) : to_, std::nullopt, {}};
    const std::optional<std::string> before = readSmallFile(pair.from, kLargestFile);
    const std::optional<std::string> after = readSmallFile(pair.to, kLargestFile);
    if (!before || !after) {
      pair.fault = fmt::format("{} cannot be read", printable(before ? pair.to : pair.from));
      return pair;
    }
    const Member member{
        .path = path, .file = pair.from, .settings = &settingsOfFile(profile_, path, pair.from), .named = true};
    VersionText from(*before, member);
    VersionText to(*after, member);
    holdAlike(from, to);
    // A compiler's messages are mostly about a text with mistakes, so those must not stand in the way.
    const std::optional<Source>& one = from.detected().source;
    const std::optional<Source>& other = to.detected().source;
    if (one && other && one->complete && other->complete) {
      pair.map.emplace(Version(*one, *member.settings), Version(*other, *member.settings));
    } else {
      pair.fault = fmt::format("{} or {} cannot be read as COBOL", printable(pair.from), printable(pair.to));
    }
    return pair;
  }

  /// `line` with each place in it, as cobc and gcc write them, made the place under TO.
  std::string rewrite(std::string_view line) {
    std::string result;
    std::size_t copied = 0;
    for (std::size_t mark = line.find_first_of(":("); mark != kNone; mark = line.find_first_of(":(", mark + 1)) {
      std::size_t number = 0;
      const char* digits = line.data() + mark + 1;
      const auto size =
          static_cast<std::size_t>(std::from_chars(digits, line.data() + line.size(), number).ptr - digits);
      const std::string_view rest = line.substr(mark + 1 + size);
      if (number == 0 || (line[mark] == '(' ? !rest.starts_with(')') : !rest.empty() && isAlphanumeric(rest[0])))
        continue;
      for (const std::size_t start : pathStarts(line.substr(0, mark), copied)) {
        const Pair* pair = find(std::string(line.substr(start, mark - start)));
        // A compiler puts a fault at the end of the text on the line after the last.
        if (pair == nullptr || !pair->map || pair->map->targets().empty() || number > pair->map->targets().size() + 1)
          continue;
        const std::vector<std::size_t>& targets = pair->map->targets();
        result += fmt::format("{}{}{}{}", line.substr(copied, start - copied), pair->to, line[mark],
                              targets[std::min(number, targets.size()) - 1]);
        copied = mark + 1 + size;
        break;
      }
    }
    return result.append(line.substr(copied));
  }

 private:
  [[nodiscard]] std::optional<std::string> pathFromRoot(const std::string& spelled) const {
    if (contains(spelled, '\0')) return std::nullopt;
    const bool exists = kindAt(spelled) == FileKind::Regular;
    if (!folders_) {
      const bool same = exists ? isSamePlace(spelled, from_) : spelled == fileNameOf(from_);
      return same ? std::optional(std::string(fileNameOf(from_))) : std::nullopt;
    }
    const std::string file = exists ? spelled : below(from_, spelled);
    const std::vector<std::string> ways =
        kindAt(file) == FileKind::Regular ? relativePathsUnder(from_, file) : std::vector<std::string>();
    return ways.empty() ? std::nullopt : std::optional(ways.front());
  }

  std::string from_;
  std::string to_;
  bool folders_ = false;
  Profile& profile_;
  std::map<std::string, Pair> pairs_;
};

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
