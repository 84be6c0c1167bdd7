
#include "compare/diff.h"

#include "base/system/files.h"
#include "base/system/places.h"
#include "base/system/terminal.h"
#include "base/text/paths.h"
#include "cli/commands.h"
#include "cli/comparison.h"
#include "cli/setup.h"
#include "compare/likeness.h"
#include "member/verify/verify.h"
#include "report/markup.h"

namespace cobfree {
namespace {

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
    const std::string path = relativePathUnder(topFolderOf(file), file).value_or(std::string(fileNameOf(file)));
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
