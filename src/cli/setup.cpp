#include "cli/setup.h"

#include "base/system/process.h"
#include "report/markup.h"
#include "sync/ledger.h"

namespace cobfree {
namespace {

/// The nearest profile in or above `source`. Editors and habits give it these other names too.
std::string profileAbove(const std::string& source) {
  std::optional<std::string> nearest;
  std::string found(kDefaultProfile);
  for (const char* name : {"cobfree.yaml", "cobfree.yml", "cobfree.yaml.txt"}) {
    const std::optional<std::string> folder = folderAboveWith(source == "-" ? "." : source, name);
    if (folder && folder == nearest)
      throw RunError(
          fmt::format("{} and {} beside it are both profiles. Remove one, or give --profile", printable(found), name));
    if (!folder || (nearest && folder->size() < nearest->size())) continue;
    nearest = folder;
    found = below(relativePath(*folder), name);
  }
  return found;
}

/// Where an operand is taken to lie.
std::string placeOf(const Arguments& arguments, const std::string& operand) {
  if (!arguments.has("stdin-filename")) return operand;
  if (operand != "-") throw RunError("--stdin-filename names standard input, so it needs - as the only source");
  return arguments.value("stdin-filename");
}

constexpr std::string_view kArgumentsKey = "compiler.arguments";

/// A profile that was only found may have come with a download.
void checkFoundArguments(const Profile& profile, const Assignments& values) {
  const auto found = values.find(kArgumentsKey);
  const std::string* unsafe = found == values.end() ? nullptr : findUnsafeArgument(found->second.items);
  if (unsafe == nullptr) return;
  throw RunError(
      fmt::format("{0} was found, not named, so its compiler.arguments may only choose a dialect, a format or "
                  "copybooks, and '{1}' could do more. If you trust it, pass --profile {0}",
                  printable(profile.name()), printable(*unsafe)));
}

}  // namespace

std::string profileNotice(const Arguments& arguments, const Profile& profile) {
  if (arguments.has("profile") || profile.name() == kDefaultProfile) return {};
  return fmt::format("Profile: {}\n", printable(profile.name()));
}

Profile loadProfile(const Arguments& arguments, const std::vector<std::string>& sources) {
  std::string name = arguments.value("profile");
  for (std::size_t i = 0; !arguments.has("profile") && i < sources.size(); ++i) {
    const std::string found = profileAbove(placeOf(arguments, sources[i]));
    if (i > 0 && found != name) {
      throw RunError(
          fmt::format("the sources have different profiles, {} and {}. Convert them one by one, or give --profile",
                      printable(name), printable(found)));
    }
    name = found;
  }
  return {name, arguments.all("set"), [](const std::string& path) {
            const std::optional<std::string> bytes = readSmallFile(path);
            return bytes ? std::optional(asUtf8(*bytes)) : std::nullopt;
          }};
}

Profile loadProfileOfTree(const Arguments& arguments, const std::vector<std::string>& sources,
                          const std::string& tree) {
  if (arguments.has("profile") || tree.empty() || !Ledger::isKeptIn(tree)) return loadProfile(arguments, sources);
  const TreeProfile kept = Ledger::profileIn(tree).value_or(TreeProfile{std::string(kDefaultProfile), {}, {}});
  Arguments lasting = arguments;
  std::vector<std::string>& sets = lasting.options["set"];
  sets.insert(sets.begin(), kept.sets.begin(), kept.sets.end());
  for (const std::vector<std::string>& places : {sources, std::vector{tree}}) {
    if (std::ranges::any_of(places, [](const std::string& place) { return profileAbove(place) != kDefaultProfile; }))
      return loadProfile(lasting, places);
  }
  // A ledger may have come with a clone, so its profile reads no file.
  const std::string file = normalPath(below(tree, OutputTree::statePath("ledger")));
  return {kept.name.empty() ? file : kept.name, sets,
          [&](const std::string& path) { return path == file ? std::optional(kept.yaml) : std::nullopt; }};
}

std::map<std::string, std::vector<std::string>> operandsByProfile(const Arguments& arguments) {
  std::map<std::string, std::vector<std::string>> groups;
  std::set<std::string, std::less<>> all;
  for (const std::string& operand : arguments.operands) all.insert(absolutePath(operand));
  std::set<std::string> seen;
  for (const std::string& operand : arguments.operands) {
    const std::string path = absolutePath(operand);
    std::string_view outer = folderOf(path);
    while (!outer.empty() && !all.contains(outer)) outer = folderOf(outer);
    if (outer.empty() && seen.insert(path).second)
      groups[arguments.has("profile") ? "" : profileAbove(operand)].push_back(operand);
  }
  return groups;
}

Profile loadProfileOfEither(const Arguments& arguments, const std::string& one, const std::string& other) {
  Profile profile = loadProfile(arguments, {one});
  return profile.name() == kDefaultProfile ? loadProfile(arguments, {other}) : std::move(profile);
}

std::optional<Profile> loadProfileBeside(const Arguments& arguments, const std::string& source) {
  if (profileAbove(source) == kDefaultProfile) return std::nullopt;
  Arguments unnamed = arguments;
  unnamed.options.erase("profile");
  return loadProfile(unnamed, {source});
}

std::optional<std::string> folderOfProfileAbove(const std::string& path) {
  const std::string profile = profileAbove(path);
  return profile == kDefaultProfile ? std::nullopt : std::optional(realPath(seenFrom(folderOf(profile), ".")));
}

std::string noticeOfUnmatched(const Arguments& arguments, const Portfolio& portfolio,
                              const std::vector<std::string>& absent) {
  std::string text;
  if (!absent.empty())
    text = fmt::format("note: {} not in the source, such as {}\n",
                       counted(absent.size(), "listed file is", "listed files are"), printable(absent.front()));
  // A hook passes the same globs with any few files.
  if (std::ranges::none_of(arguments.operands, isFolder)) return text;
  for (const std::string& glob : arguments.all("exclude")) {
    const GlobSet one({glob});
    if (std::ranges::none_of(portfolio.members,
                             [&](const Member& member) { return member.excluded && one.matches(member.path); }))
      text += fmt::format("note: --exclude {} matches no file\n", printable(glob));
  }
  return text;
}

std::vector<std::string> copyFoldersOf(const Arguments& arguments, const Profile& profile) {
  std::vector<std::string> folders = arguments.all("copy-folder");
  const Assignment& listed = profile.values().at("members.copy_folders");
  const bool inFile = listed.origin.location.line != 0;
  for (const std::string& folder : listed.items)
    folders.push_back(seenFrom(inFile ? folderOf(listed.origin.file) : "", pathFrom(folder)));
  return folders;
}

std::optional<CompilerOptions> compilerOf(const Arguments& arguments, Profile& profile) {
  constexpr unsigned kLongestTimeout = 86400;
  CompilerOptions options{arguments.value("compiler")};
  options.timeout = std::chrono::seconds(
      arguments.number("compiler-timeout", static_cast<unsigned>(options.timeout.count()), kLongestTimeout));
  options.showsProgress = !arguments.has("quiet");
  if (!arguments.has("compiler")) return std::nullopt;
  options.program = findCompiler(options.program);
  const auto setsArguments = [](std::string_view setting) { return trim(takeUntil(setting, '=')) == kArgumentsKey; };
  if (!arguments.has("profile") && std::ranges::none_of(arguments.all("set"), setsArguments)) {
    checkFoundArguments(profile, profile.values());
    for (const Override& one : profile.overrides()) checkFoundArguments(profile, one.assignments);
  }
  if (profile.settingsFor("").startingColumn > 1 && !isOneOf(arguments.value("to"), {"fixed", "dual"})) {
    throw RunError(
        "--compiler cannot check STARTING IN COLUMN, which no compiler takes. Lower the result with the default "
        "profile, and check that");
  }
  return options;
}

void printDiagnostics(const Arguments& arguments, std::string_view file, const Diagnostics& diagnostics) {
  Diagnostics shown;
  for (const Diagnostic& one : diagnostics) {
    if (one.severity == Severity::Error || !arguments.has("quiet")) shown.add(one);
  }
  printMessage(render(shown, file, messagesHaveColour(), arguments.has("verbose")));
}

void printPatch(std::string_view patch) { printResult(resultsHaveColour() ? colourPatch(patch) : std::string(patch)); }

void replaceNamedFile(const std::string& file, std::string_view bytes, std::optional<Digest> read) {
  try {
    Disk disk;
    const bool exists = statusOf(file, true).has_value();
    if (!exists) disk.makeFolders(std::string(folderOf(file)));
    replace(disk, exists ? realPath(file) : file,
            {.bytes = bytes, .replaces = read, .rightsOf = exists ? file : "", .durability = Durability::Content});
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot write {}: {}", printable(file), error.what()));
  }
}

Bytes readStream(const std::string& name) {
  try {
    const File file = File::openStream(name);
    if (file.status().size <= kLargestFile) {
      if (Bytes bytes = file.drain(kLargestFile); bytes.size() <= kLargestFile) return bytes;
    }
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot read {}: {}", printable(name), error.code().message()));
  }
  throw RunError(
      fmt::format("{} is larger than the limit of 256 MiB", name == "-" ? "standard input" : printable(name)));
}

LoneMember readLoneMember(const Arguments& arguments, Profile& profile) {
  const std::string& operand = arguments.operands.at(0);
  const std::string name = placeOf(arguments, operand);
  LoneMember lone{{.path = name == "-" ? "stdin" : std::string(fileNameOf(name)),
                   .file = name == "-" ? "<stdin>" : name,
                   .named = true},
                  {readStream(operand)}};
  lone.member.settings =
      name == "-" ? &profile.settingsFor(lone.member.path) : &settingsOfFile(profile, lone.member.path, name);
  return lone;
}

}  // namespace cobfree
