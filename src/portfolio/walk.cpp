#include "portfolio/walk.h"

#include <dirent.h>

#include <boost/filesystem.hpp>
#include <set>

#include "portfolio/survey.h"
#include "text/ascii.h"
#include "text/glob.h"
#include "text/paths.h"

namespace cobfree {
namespace {

namespace fs = boost::filesystem;

constexpr std::size_t kDeepestFolder = 64;

using FolderIdentity = std::pair<dev_t, ino_t>;

std::optional<FolderIdentity> identityOf(const std::string& path) {
  struct stat status {};
  if (::stat(path.c_str(), &status) != 0) return std::nullopt;
  return FolderIdentity(status.st_dev, status.st_ino);
}

/// The names in a folder. Boost's iterator would ask the system for each file's type, which the listing already has.
std::error_code list(const std::string& folder, std::vector<std::pair<std::string, fs::file_type>>& entries) {
  const std::unique_ptr<DIR, int (*)(DIR*)> stream(::opendir(folder.c_str()), ::closedir);
  while (stream) {
    errno = 0;
    const dirent* entry = ::readdir(stream.get());  // NOLINT(concurrency-mt-unsafe): the stream is this thread's
    if (entry == nullptr) break;
    const std::string_view name = entry->d_name;
    if (name != "." && name != "..")
      entries.emplace_back(name, entry->d_type == DT_REG ? fs::regular_file : fs::type_unknown);
  }
  return {errno, std::generic_category()};
}

class Walker {
 public:
  Walker(const WalkOptions& options, Portfolio& portfolio) : options_(options), portfolio_(portfolio) {
    for (const std::string& folder : options.avoid) {
      if (const std::optional<FolderIdentity> identity = identityOf(folder)) avoided_.insert(*identity);
    }
  }

  void addSource(const std::string& source) {
    boost::system::error_code error;
    const fs::file_status status = fs::status(source, error);
    if (error) throw RunError(fmt::format("cannot read {}: {}", printable(source), error.message()));
    const std::size_t before = portfolio_.members.size();
    if (!fs::is_directory(status)) {
      const fs::path path(source);
      const std::string folder = path.has_parent_path() ? path.parent_path().string() : ".";
      portfolio_.roots.push_back({folder, "", fs::canonical(folder).filename().string()});
      addEntry(source, path.filename().string(), fs::symlink_status(source, error));
      portfolio_.members.back().named = true;
      return;
    }
    const std::string name = options_.sources.size() > 1 ? fs::canonical(source).filename().string() : "";
    portfolio_.roots.push_back({source, name.empty() ? "" : name + '/', fs::canonical(source).filename().string()});
    addFolder(source, name);
    if (portfolio_.members.size() == before) portfolio_.doubt = fmt::format("{} is empty", printable(source));
  }

 private:
  Member& addMember(const std::string& file, const std::string& path) {
    return portfolio_.members.emplace_back(
        Member{.path = path, .file = file, .root = static_cast<std::uint32_t>(portfolio_.roots.size() - 1)});
  }

  void addProblem(const std::string& file, const std::string& path, Code code, std::string_view detail) {
    Member& member = addMember(file, path);
    member.hasContent = false;
    member.found.add(diagnose(code, {}, detail));
    if (member.found.failed()) portfolio_.doubt = fmt::format("{} cannot be read", printable(file));
  }

  void addFolder(const std::string& folder, const std::string& path) {
    const FolderIdentity identity = identityOf(folder).value_or(FolderIdentity());
    if (!ancestors_.empty() && avoided_.contains(identity)) return;
    if (std::ranges::find(ancestors_, identity) != ancestors_.end()) {
      return addProblem(folder, path, Code::NotAFile, "a link back to a folder above it");
    }
    if (ancestors_.size() > kDeepestFolder) {
      return addProblem(folder, path, Code::LimitExceeded, "folders nest deeper than 64 levels; nothing below is read");
    }
    std::vector<std::pair<std::string, fs::file_type>> entries;
    if (const std::error_code error = list(folder, entries)) {
      if (ancestors_.empty()) throw RunError(fmt::format("cannot read {}: {}", printable(folder), error.message()));
      return addProblem(folder, path, Code::Unreadable, error.message());
    }
    if (entries.empty() && !path.empty()) portfolio_.emptyFolders.push_back(path);
    ancestors_.push_back(identity);
    for (const auto& [name, type] : entries) {
      if (name == kStateFolder || name == ".git" || name.starts_with(PendingFile::kPrefix)) continue;
      const std::string file = below(folder, name);
      boost::system::error_code error;
      addEntry(file, below(path, name),
               type == fs::type_unknown ? fs::symlink_status(file, error) : fs::file_status(type));
    }
    ancestors_.pop_back();
  }

  void addEntry(const std::string& file, const std::string& path, fs::file_status status) {
    if (fs::is_symlink(status) && options_.inPlace) {
      return addProblem(file, path, Code::NotAFile, "a symbolic link, which --in-place does not follow");
    }
    boost::system::error_code error;
    if (fs::is_symlink(status) || status.type() == fs::status_error) status = fs::status(file, error);
    if (error) {
      addProblem(file, path, Code::Unreadable, error.message());
    } else if (fs::is_directory(status)) {
      addFolder(file, path);
    } else if (fs::is_regular_file(status)) {
      addMember(file, path);
    } else {
      addProblem(file, path, Code::NotAFile, status.type() == fs::fifo_file ? "a pipe" : "a device or socket");
    }
  }

  const WalkOptions& options_;
  Portfolio& portfolio_;
  std::set<FolderIdentity> avoided_;
  std::vector<FolderIdentity> ancestors_;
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

}  // namespace

const Member* Portfolio::find(std::string_view path) const {
  const auto found = std::ranges::lower_bound(members, path, {}, &Member::path);
  return found != members.end() && found->path == path ? &*found : nullptr;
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

Portfolio walk(const WalkOptions& options, Profile& profile) {
  Portfolio portfolio;
  Walker walker(options, portfolio);
  for (const std::string& source : options.sources) walker.addSource(source);
  const auto configure = [&](Member& member) {
    member.settings = &profile.settingsFor(member.path);
    member.excluded = matchesAny(options.exclude, member.path) || matchesAny(member.settings->exclude, member.path);
    if (member.excluded && !member.hasContent) member.found = {};
  };
  std::ranges::for_each(portfolio.members, configure);
  survey(portfolio, options.inPlace, configure);
  std::ranges::stable_sort(portfolio.members, {}, &Member::path);
  refuseClashes(portfolio);
  return portfolio;
}

std::vector<std::string> selectMembers(Portfolio& portfolio, std::string_view list) {
  const auto normal = [](const fs::path& path) {
    return fs::absolute(path).lexically_normal().remove_trailing_separator();
  };
  std::set<std::string> wanted;
  for (const bool nul = contains(list, '\0'); !list.empty();) {
    const std::string name(nul ? takeUntil(list, '\0') : takeLine(list));
    if (name.empty()) continue;
    std::string path = fs::path(name).lexically_normal().string();
    if (path.starts_with("./")) path.erase(0, 2);
    for (const Portfolio::Root& root : portfolio.roots) {
      const std::string folder = normal(fs::path(root.folder) / "x").parent_path().string() + '/';
      const std::string absolute = normal(name).string();
      if (absolute.starts_with(folder) && (fs::exists(fs::symlink_status(name)) || portfolio.find(path) == nullptr)) {
        path = root.prefix + absolute.substr(folder.size());
        break;
      }
    }
    wanted.insert(std::move(path));
  }
  std::set<std::string> unseen = wanted;
  for (Member& member : portfolio.members) {
    // A deck is listed by its own name, which has the suffix that its folder lacks.
    const std::string_view deckName = fileNameOf(member.file);
    const std::string listed = member.deck ? below(folderOf(folderOf(member.path)), deckName) : member.path;
    member.selected = wanted.contains(listed) || wanted.contains(member.path);
    unseen.erase(listed);
    unseen.erase(member.path);
  }
  return {unseen.begin(), unseen.end()};
}

}  // namespace cobfree
