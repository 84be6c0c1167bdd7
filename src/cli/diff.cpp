
#include "base/system/process.h"
#include "cli/comparison.h"
#include "cli/setup.h"
#include "compare/likeness.h"
#include "report/markup.h"

namespace cobfree {
namespace {

/// How two namesakes differ.
struct MemberDiff : MemberPair {
  std::string hunks;                  ///< Empty for files that are no text.
  std::array<Diagnostics, 2> errors;  ///< Why a side is compared line by line.
};

bool isCompared(const Member* member) { return member != nullptr && member->hasContent; }

void loadSide(ReadTree& tree, const Member* member, std::optional<ReadTree::Loaded>& side, Diagnostics& errors) {
  if (member != nullptr && !member->hasContent && member->found.failed()) errors = member->found;
  try {
    if (isCompared(member)) side.emplace(tree, *member);
  } catch (const std::system_error& error) {
    errors.add(diagnose(Code::Unreadable, {}, error.code().message()));
  }
}

/// The same text may be another program for a reason that lies outside its rows, such as a caller's REPLACING.
bool findOutsideDifference(ReadTree& oldTree, const Version& old, const Version& now, MemberDiff& diff) {
  std::optional<Surroundings> around;
  const std::optional<Difference> other = findOtherProgram(old.terms(), now.terms(), [&]() -> const Surroundings& {
    // Letter case is an edit anyway, so it does not matter who publishes names.
    return around ? *around
                  : around.emplace(surroundingsOf(oldTree.library().index(), oldTree.indexOf(*diff.old),
                                                  [](std::size_t) { return false; }));
  });
  if (other) diff.errors[1].add(diagnose(other->code, other->converted, other->detail));
  return other.has_value();
}

/// Notes what is wrong with `side`. False if it is binary or too large to be shown as lines.
bool checkSide(const ReadTree::Loaded& side, bool asCobol, Diagnostics& errors) {
  const std::string_view bytes = side.text.bytes();
  if (!asCobol && (side.content.tooLarge || looksBinary(bytes) || contains(bytes, '\0'))) return false;
  if (const Diagnostic* error = side.text.detected().diagnostics.first(Severity::Error)) errors.add(*error);
  if (!hasTooManyLines(bytes)) return true;
  if (!errors.failed()) errors.add(diagnose(Code::LimitExceeded, {}, kTooManyLines));
  return false;
}

/// False if the two say the same.
bool findDifference(ReadTree& oldTree, ReadTree& newTree, MemberDiff& diff) {
  const std::array members{diff.old, diff.now};
  if (isCompared(diff.old) && isCompared(diff.now) && diff.old->fingerprint && diff.now->fingerprint &&
      diff.old->fingerprint->digest == diff.now->fingerprint->digest)
    return false;
  std::array<std::optional<ReadTree::Loaded>, 2> sides;
  for (const std::size_t at : {0U, 1U}) {
    loadSide(at == 0 ? oldTree : newTree, members.at(at), sides.at(at), diff.errors.at(at));
  }
  if (diff.errors[0].failed() || diff.errors[1].failed()) return true;
  auto& [old, now] = sides;
  if (!old && !now) return false;
  if (old && now && (old->content.tooLarge || now->content.tooLarge))
    return File::open(diff.old->file).digest() != File::open(diff.now->file).digest();
  if (old && now) holdForComparing(old->text, now->text);
  const bool asCobol =
      std::ranges::all_of(sides, [](const auto& side) { return !side || side->text.source() != nullptr; });
  std::array<Source, 2> plain;
  std::vector<Version> versions;
  for (const std::size_t at : {0U, 1U}) {
    const std::optional<ReadTree::Loaded>& side = sides.at(at);
    if (side && !checkSide(*side, asCobol, diff.errors.at(at))) return true;
    if (!side || !asCobol) plain.at(at) = plainSource(side ? side->text.bytes() : "");
    versions.emplace_back(side && asCobol ? *side->text.source() : plain.at(at),
                          *(diff.old != nullptr ? diff.old : diff.now)->settings);
  }
  diff.hunks = hunksOf(versions[0], versions[1]);
  return !diff.hunks.empty() || !old || !now || findOutsideDifference(oldTree, versions[0], versions[1], diff);
}

/// Calls `show` for each member that differs, in the order of the paths; with `singlePair`, for the trees' only
/// members.
void diffTrees(ReadTree& old, ReadTree& now, bool singlePair, const std::function<void(const MemberDiff&)>& show) {
  const std::vector<MemberPair> pairs = pairTrees(old.portfolio(), now.portfolio(), singlePair);
  for (ReadTree* tree : {&old, &now}) {
    if (!tree->portfolio().members.empty()) tree->library().index().usesOf(0);
  }
  const auto compare = [&](std::size_t at) -> InOrder {
    const auto diff = std::make_shared<MemberDiff>(MemberDiff{pairs[at], {}, {}});
    if (!findDifference(old, now, *diff)) return {};
    return [&show, diff] { show(*diff); };
  };
  forEachMember({pairs.size(), [&](std::size_t at) { return pairs[at].size(); }}, compare, Order::Members);
}

/// Git hands a blob over as a copy in a scratch folder, and starts the filter at the top of the working tree. The
/// member is the file there that has its name, and of several the one that it resembles most.
std::string workingFileOf(const std::string& name, std::string_view bytes) {
  constexpr std::size_t kOldPrefixSize = 7;  // Before release 2.37, git named the copy XXXXXX_NAME.
  const std::string_view own = fileNameOf(name);
  const bool inFolder = fileNameOf(folderOf(name)).starts_with("git-blob-");
  if (!inFolder &&
      (!isAbsolute(name) || relativePathUnder(".", name) || own.find('_', kOldPrefixSize - 1) != kOldPrefixSize - 1))
    return name;
  const std::string_view wanted = inFolder ? own : own.substr(kOldPrefixSize);
  std::vector<std::string> files = filesOfTree(".");
  std::erase_if(files, [&](const std::string& file) { return fileNameOf(file) != wanted; });
  if (files.empty()) return std::string(wanted);
  return std::ranges::max(
      files, {}, [&](const std::string& file) { return resemblanceTo(bytes, readSmallFile(file).value_or("")); });
}

/// Git stops at a filter that fails, so whatever goes wrong, the file is printed as it is.
ExitStatus printComparedText(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw RunError("diff --textconv needs one file");
  const std::string& name = arguments.operands[0];
  std::optional<std::string> text;
  try {
    const Bytes bytes = readStream(name);
    const std::string file = workingFileOf(name, bytes.view());
    Profile profile = loadProfileOfEither(arguments, file, ".");
    const std::string top = folderOfProfileAbove(file).value_or(".");
    const std::string path = relativePathUnder(top, file).value_or(std::string(fileNameOf(file)));
    const Member member{.path = path, .file = name, .settings = &profile.settingsFor(path), .named = true};
    const VersionText read(bytes.view(), member);
    text.emplace(read.source() == nullptr ? read.bytes() : "");
    if (read.source() != nullptr) {
      if (const std::string_view fault = whyUnannounced(*read.source(), *member.settings); !fault.empty())
        *text += fmt::format("[{}]\n", fault);
      const Version version(*read.source(), *member.settings);
      FreeText(version).spell({0, version.size()}, "", *text);
    }
  } catch (const std::exception& error) {
    printMessage(fmt::format("cobfree: warning: {} is shown as it is: {}\n", printable(name), error.what()));
    text = readSmallFile(name, SIZE_MAX).value_or("");
  }
  printResult(*text);
  return kAllWell;
}

}  // namespace

ExitStatus runDiff(const Arguments& arguments) {
  if (arguments.has("textconv")) return printComparedText(arguments);
  if (arguments.operands.size() != 2) throw RunError("diff needs two files or two folders: OLD NEW");
  const std::string& old = arguments.operands[0];
  const std::string& now = arguments.operands[1];
  Profile profile = loadProfileOfEither(arguments, old, now);
  ReadTree oldTree({.sources = {old}, .exclude = arguments.all("exclude"), .avoid = {now}, .fingerprints = true},
                   profile);
  ReadTree newTree({.sources = {now}, .exclude = arguments.all("exclude"), .avoid = {old}, .fingerprints = true},
                   profile);
  const bool singlePair = !isFolder(old);
  if (singlePair == isFolder(now) ||
      (singlePair && oldTree.portfolio().members.size() * newTree.portfolio().members.size() != 1))
    throw RunError("diff compares a member with a member, or a folder with a folder");
  ExitStatus status = kAllWell;
  diffTrees(oldTree, newTree, singlePair, [&](const MemberDiff& diff) {
    if ((diff.old != nullptr ? diff.old : diff.now)->excluded) return;
    status = kFault;
    const auto nameOf = [](const Member* member) {
      return member == nullptr ? "/dev/null" : gitPath("", member->deck ? member->shownName() : member->file);
    };
    if (diff.old != nullptr) printDiagnostics(arguments, diff.old->shownName(), diff.errors[0]);
    if (diff.now != nullptr) printDiagnostics(arguments, diff.now->shownName(), diff.errors[1]);
    if (arguments.has("brief") || diff.hunks.empty())
      return printResult(fmt::format("Files {} and {} differ\n", nameOf(diff.old), nameOf(diff.now)));
    printPatch(fmt::format("--- {}\n+++ {}\n{}", nameOf(diff.old), nameOf(diff.now), diff.hunks));
  });
  return status;
}

}  // namespace cobfree
