#include "portfolio/walk.h"

namespace cobfree {
namespace {

constexpr std::size_t kDeepestFolder = 64;

std::string realNameOf(const std::string& folder) { return std::string(fileNameOf(realPath(folder))); }

/// Throws std::system_error, also if nothing is there.
FileKind kindOfEntry(const std::string& file, bool followLinks) {
  if (const std::optional<FileStatus> status = statusOf(file, followLinks)) return status->kind;
  throw std::system_error(std::make_error_code(std::errc::no_such_file_or_directory));
}

FileKind kindOfSource(const std::string& source) try {
  return kindOfEntry(source, true);
} catch (const std::system_error& error) {
  throw RunError(fmt::format("cannot read {}: {}", printable(source), error.code().message()));
}

class Walker {
 public:
  Walker(const WalkOptions& options, Portfolio& portfolio) : options_(options), portfolio_(portfolio) {
    for (const std::string& folder : options.avoid) {
      if (const std::optional<FileIdentity> identity = identityOf(folder)) avoided_.insert(*identity);
    }
  }

  void addSource(const std::string& source) {
    const std::size_t before = portfolio_.members.size();
    if (kindOfSource(source) != FileKind::Folder) {
      const std::string folder =
          folderOf(source).empty() ? (source.starts_with('/') ? "/" : ".") : std::string(folderOf(source));
      const std::string way = wayFromTop(folder);
      portfolio_.roots.push_back({folder, below(way, ""), realNameOf(folder)});
      noteReaders(folder, way);
      addEntry(source, below(way, fileNameOf(source)), FileKind::Unknown);
      portfolio_.members.back().named = !options_.top;
      return;
    }
    const std::string name = options_.sources.size() == 1 ? "" : options_.top ? wayFromTop(source) : realNameOf(source);
    portfolio_.roots.push_back({source, name.empty() ? "" : name + '/', realNameOf(source)});
    addFolder(source, name);
    if (portfolio_.members.size() == before) portfolio_.doubt = fmt::format("{} is empty", printable(source));
  }

  /// Its members get paths that no source has. Those of a folder inside a source are members already.
  void addCopyFolder(const std::string& folder) {
    if (!isFolder(folder)) throw RunError(fmt::format("the copybook folder {} is not there", printable(folder)));
    const auto holdsIt = [&](const std::string& source) { return relativePathUnder(source, folder).has_value(); };
    if (std::ranges::any_of(options_.sources, holdsIt)) return;
    for (const std::string& source : options_.sources) avoided_.insert(identityOf(source).value_or(FileIdentity()));
    const std::string name = realNameOf(folder);
    const std::string path = fmt::format("{}/-I{}/{}", kStateFolder, portfolio_.roots.size(), name);
    Portfolio before{.roots = {}, .members = {}, .emptyFolders = portfolio_.emptyFolders, .doubt = portfolio_.doubt};
    const std::size_t first = portfolio_.members.size();
    portfolio_.roots.push_back({folder, path + '/', name, true});
    addFolder(folder, path);
    for (Member& member : std::span(portfolio_.members).subspan(first)) {
      member.outside = true;
      member.selected = member.writable = false;
      // A source that is a file may lie in the folder too.
      member.hasContent = member.hasContent && !avoided_.contains(identityOf(member.file).value_or(FileIdentity(1, 1)));
    }
    std::erase_if(portfolio_.members, [](const Member& member) { return member.outside && !member.hasContent; });
    std::tie(portfolio_.emptyFolders, portfolio_.doubt) = std::tie(before.emptyFolders, before.doubt);
  }

  void addBystanders() {
    if (options_.bystanders.empty()) return;
    const std::string path = fmt::format("{}/-I{}", kStateFolder, portfolio_.roots.size());
    std::set<FileIdentity> known;
    for (const Member& member : portfolio_.members) known.insert(identityOf(member.file).value_or(FileIdentity()));
    portfolio_.roots.push_back({".", path + '/', {}, true});
    for (const std::string& file : options_.bystanders) {
      if (!known.insert(identityOf(file).value_or(FileIdentity())).second) continue;
      Member& member = addMember(file, below(path, absolutePath(file).substr(1)));
      member.outside = true;
      member.selected = member.writable = false;
    }
  }

 private:
  void noteReaders(const std::string& folder, const std::string& path) {
    const Readers readers = Readers::of(statusOf(folder, true).value_or(FileStatus{.mode = 0777}));
    if (readers.everyone || portfolio_.roots.back().outside) return;
    Readers& noted = portfolio_.privateFolders[path];
    noted = noted & readers;
  }

  [[nodiscard]] std::string wayFromTop(const std::string& folder) const {
    return options_.top ? relativePathUnder(*options_.top, folder).value_or(normalPath(folder)) : "";
  }

  Member& addMember(const std::string& file, const std::string& path) {
    return portfolio_.members.emplace_back(Member{.path = path,
                                                  .file = file,
                                                  .root = static_cast<std::uint32_t>(portfolio_.roots.size() - 1),
                                                  .linked = links_ > 0});
  }

  void addProblem(const std::string& file, const std::string& path, Code code, std::string_view detail) {
    Member& member = addMember(file, path);
    member.hasContent = false;
    member.found.add(diagnose(code, {}, detail));
    if (member.found.failed()) portfolio_.doubt = fmt::format("{} cannot be read", printable(file));
  }

  void addFolder(const std::string& folder, const std::string& path) {
    const FileIdentity identity = identityOf(folder).value_or(FileIdentity());
    if (!ancestors_.empty() && avoided_.contains(identity)) return;
    if (std::ranges::find(ancestors_, identity) != ancestors_.end()) {
      return addProblem(folder, path, Code::NotAFile, "a link back to a folder above it");
    }
    if (!ancestors_.empty() && isOldVersionControl(folder)) return;
    if (ancestors_.size() > kDeepestFolder) {
      return addProblem(folder, path, Code::LimitExceeded, "folders nest deeper than 64 levels; nothing below is read");
    }
    std::vector<std::pair<std::string, FileKind>> entries;
    try {
      entries = listFolder(folder);
    } catch (const std::system_error& error) {
      if (ancestors_.empty())
        throw RunError(fmt::format("cannot read {}: {}", printable(folder), error.code().message()));
      return addProblem(folder, path, Code::Unreadable, error.code().message());
    }
    noteReaders(folder, path);
    if (entries.empty() && !path.empty() && !isInReport(folder)) portfolio_.emptyFolders.push_back(path);
    // An earlier report inside the source is no part of it, but what else lies in its folder is.
    const bool report =
        !path.empty() &&
        std::ranges::find(entries, "report.json", &std::pair<std::string, FileKind>::first) != entries.end() &&
        holdsReport(folder);
    const bool pages = isInReport(folder);
    std::ranges::sort(entries);
    ancestors_.push_back(identity);
    for (const auto& [name, kind] : entries) {
      if (isNeverAMember(name) || (report && isReportFile(folder, name)) ||
          (pages && isReportFile(std::string(folderOf(folder)), below("members", name))))
        continue;
      addEntry(below(folder, name), below(path, name), kind);
    }
    ancestors_.pop_back();
  }

  [[nodiscard]] bool isInReport(const std::string& folder) const {
    return ancestors_.size() > 1 && fileNameOf(folder) == "members" && holdsReport(std::string(folderOf(folder)));
  }

  void addEntry(const std::string& file, const std::string& path, FileKind kind) {
    bool link = false;
    try {
      if (kind == FileKind::Unknown) kind = kindOfEntry(file, false);
      link = kind == FileKind::Link;
      if (link && options_.inPlace && !portfolio_.roots.back().outside)
        return addProblem(file, path, Code::NotAFile, "a symbolic link, which --in-place does not follow");
      if (link) kind = kindOfEntry(file, true);
    } catch (const std::system_error& error) {
      return addProblem(file, path, Code::Unreadable, error.code().message());
    }
    links_ += link ? 1 : 0;
    if (kind == FileKind::Folder) {
      addFolder(file, path);
    } else if (kind == FileKind::Regular) {
      addMember(file, path);
    } else {
      addProblem(file, path, Code::NotAFile, kind == FileKind::Pipe ? "a pipe" : "a device or socket");
    }
    links_ -= link ? 1 : 0;
  }

  const WalkOptions& options_;
  Portfolio& portfolio_;
  std::set<FileIdentity> avoided_;
  std::vector<FileIdentity> ancestors_;
  std::size_t links_ = 0;  ///< On the way to the current entry.
};

/// Refuses each member whose name another has taken, as a file or as a folder.
void refuseClashes(Portfolio& portfolio) {
  std::vector<Member>& members = portfolio.members;
  for (std::size_t index = 0; index < members.size(); ++index) {
    Member& member = members[index];
    const std::string asFolder = member.path + '/';
    const auto inside = std::ranges::lower_bound(members, asFolder, {}, &Member::path);
    const Member* rival = index > 0 && members[index - 1].path == member.path             ? &members[index - 1]
                          : inside != members.end() && inside->path.starts_with(asFolder) ? &*inside
                                                                                          : nullptr;
    if (rival == nullptr) continue;
    member.found.add(diagnose(Code::NameClash, {}, rival->shownName()));
    member.hasContent = false;
  }
}

void warnOfCase(Portfolio& portfolio) {
  std::unordered_map<std::string, const Member*> folded;
  for (Member& member : portfolio.members) {
    if (!member.hasContent) continue;
    const auto [first, added] = folded.try_emplace(foldCase(member.path), &member);
    if (!added) member.found.add(diagnose(Code::CaseClash, {}, printable(first->second->path)));
  }
}

}  // namespace

const Member* Portfolio::find(std::string_view path) const {
  const auto found = std::ranges::lower_bound(members, path, {}, &Member::path);
  return found != members.end() && found->path == path ? &*found : nullptr;
}

std::vector<MemberPair> pairTrees(const Portfolio& old, const Portfolio& now, bool singlePair) {
  std::vector<MemberPair> pairs;
  for (const Member& member : old.members) {
    if (!member.outside) pairs.push_back({&member, singlePair ? now.members.data() : now.find(member.path)});
  }
  for (const Member& member : now.members) {
    if (!singlePair && old.find(member.path) == nullptr) pairs.push_back({nullptr, &member});
  }
  std::ranges::stable_sort(pairs, {}, [](const MemberPair& pair) -> std::string_view {
    return (pair.old != nullptr ? pair.old : pair.now)->path;
  });
  return pairs;
}

std::optional<std::size_t> nearestTo(const Portfolio& portfolio, std::size_t asker,
                                     const std::vector<std::size_t>& candidates) {
  const auto pathOf = [&](std::size_t index) -> std::string_view { return portfolio.members[index].path; };
  for (std::string_view folder = folderOf(pathOf(asker));; folder = folderOf(folder)) {
    const std::string start = below(folder, "");
    auto first = std::ranges::lower_bound(candidates, start, {}, pathOf);
    if (first != candidates.end() && *first == asker) ++first;
    if (first != candidates.end() && pathOf(*first).starts_with(start)) return *first;
    if (folder.empty()) return std::nullopt;
  }
}

const Settings& settingsOfFile(Profile& profile, std::string_view path, const std::string& file) {
  const std::vector<std::string> ways = profile.overrides().empty() || profile.isBuiltIn()
                                            ? std::vector<std::string>()
                                            : relativePathsUnder(seenFrom(folderOf(profile.name()), "."), file);
  return ways.empty() ? profile.settingsFor(path) : profile.settingsFor(path, ways[0]);
}

Portfolio walk(const WalkOptions& options, Profile& profile) {
  Portfolio portfolio;
  Walker walker(options, portfolio);
  for (const std::string& source : options.sources) walker.addSource(source);
  for (const std::string& folder : options.copyFolders) walker.addCopyFolder(folder);
  walker.addBystanders();
  const GlobSet excluded(options.exclude);
  const auto configure = [&](Member& member) {
    member.settings = member.named ? &settingsOfFile(profile, member.path, member.file)
                                   : &profile.settingsFor(member.outside ? fileNameOf(member.path) : member.path);
    member.keepsBytes = options.keepsBytes;
    if (member.outside) return;
    member.excluded = excluded.matches(member.path) || member.settings->exclude.matches(member.path);
    if (member.excluded && !member.hasContent) member.found = {};
  };
  std::ranges::for_each(portfolio.members, configure);
  survey(portfolio, options, configure);
  if (!std::ranges::is_sorted(portfolio.members, {}, &Member::path))
    std::ranges::stable_sort(portfolio.members, {}, &Member::path);
  refuseClashes(portfolio);
  warnOfCase(portfolio);
  return portfolio;
}

}  // namespace cobfree
