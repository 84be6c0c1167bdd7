#include "output/output_tree.h"

namespace cobfree {
namespace {

Readers readersOf(const Member& member) {
  return Readers::of({.kind = FileKind::Regular, .mode = member.mode, .group = member.group});
}

/// What a run makes in the tree belongs to the same group as the folder of its state.
unsigned groupOfNewFiles(const OutputTree& tree) { return statusAt(tree.locate(kStateFolder)).group; }

/// A folder that holds other people's files is not cobfree's to close.
bool holdsOnlyState(const OutputTree& tree) { return listFolder(tree.locate({})).size() == 1; }

[[noreturn]] void cannotGuard(const OutputTree& tree, const std::system_error& error) {
  throw RunError(fmt::format("cannot make {} as private as the source: {}", printable(tree.locate({})), error.what()));
}

}  // namespace

OutputTree::OutputTree(std::string folder, Disk& disk, Use use, std::string_view manifestName)
    : folder_(std::move(folder)), disk_(disk), use_(use), manifestName_(manifestName) {
  try {
    if (use != Use::Reading) lock();
    readManifest();
    for (const std::string& path :
         interrupted_&& use != Use::Reading ? filesBelow(folder_) : std::vector<std::string>()) {
      if (fileNameOf(path).starts_with(kTemporaryPrefix) && isWritableFolder(locate(folderOf(path))))
        disk_.remove(locate(path));
    }
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot use the folder {}: {}", printable(folder_), error.what()));
  }
}

std::string OutputTree::locate(std::string_view path) const { return below(folder_, path); }

std::string OutputTree::statePath(std::string_view name) { return below(kStateFolder, name); }

File lockTree(Disk& disk, const std::string& folder, Sharing sharing) try {
  File lock = disk.openLog(below(folder, OutputTree::statePath(kLockFile)));
  disk.ifOffered("lock the folder", [&] {
    if (!disk.lock(lock, sharing))
      throw RunError(
          fmt::format("another run of cobfree is writing to {}. Wait until it has ended", printable(folder)));
  });
  return lock;
} catch (const std::system_error& error) {
  throw RunError(fmt::format("cannot use the folder {}: {}", printable(folder), error.what()));
}

void OutputTree::lock() {
  if (disk_.makeFolders(folder_)) newFolders_.emplace();
  makeFolders(kStateFolder);
  lock_ = lockTree(disk_, folder_, Sharing::Alone);
}

void OutputTree::readManifest() {
  const std::string manifestFile = locate(statePath(manifestName_));
  if (const std::optional<FileStatus> status = statusOf(manifestFile)) {
    const Bytes text = File::open(manifestFile).readAll();
    manifest_ = parseManifest(text.view(), manifestFile);
    manifestDigest_ = digestOf(text.view());
    savedAt_ = status->changedAt;
  }
  const std::string journalFile = locate(statePath("journal"));
  interrupted_ = statusOf(journalFile).has_value();
  if (interrupted_) announced_ = parseJournal(File::open(journalFile).readAll().view());
  // Take over what the interrupted run got to write, so that it stays known even if this run does not come to it.
  for (const auto& [path, digest] : announced_) {
    if (const Occupant occupant = inspect(path); occupant.kind == Occupant::Kind::Ours && occupant.digest == digest) {
      manifest_[path] = {WrittenFile(digest)};
    }
  }
}

const OutputEntry* OutputTree::entryFor(std::string_view path) const {
  const auto found = manifest_.find(path);
  return found == manifest_.end() ? nullptr : &found->second;
}

bool OutputTree::foldersAreReal(std::string_view path) {
  const std::scoped_lock lock(mutex_);
  for (std::string_view folder = folderOf(path); !folder.empty() && !realFolders_.contains(folder);
       folder = folderOf(folder)) {
    if (statusAt(locate(folder)).kind != FileKind::Folder) return false;
  }
  if (!realFolders_.contains(folderOf(path))) realFolders_.emplace(folderOf(path));
  return true;
}

bool OutputTree::liesInNewFolder(std::string_view path) {
  const std::scoped_lock lock(mutex_);
  return newFolders_.contains(folderOf(path));
}

OutputTree::Occupant OutputTree::inspect(const std::string& path, const std::string& place) {
  using enum Occupant::Kind;
  const std::string file = locate(place);
  const std::optional<FileStatus> status = foldersAreReal(place) ? statusOf(file) : std::nullopt;
  if (!status) return {};
  if (status->kind != FileKind::Regular) return {NotAFile, {}, *status};
  const OutputEntry* entry = entryFor(path);
  // A file that changed in the clock tick in which the manifest was saved could change again without a new time.
  const bool untouched = entry != nullptr && entry->file.hasStamp(*status) && entry->file.changedAt < savedAt_;
  Digest digest = untouched ? entry->file.digest : File::open(file).digest();
  Digest other = allowsForGit_ && (entry == nullptr || entry->file.digest != digest)
                     ? File::open(file).digestWithOtherLineEnds()
                     : Digest();
  if (entry != nullptr && other != Digest() && other == entry->file.digest) std::swap(digest, other);
  const auto [first, last] = announced_.equal_range(path);
  const bool ours = (entry != nullptr && entry->file.digest == digest) ||
                    std::any_of(first, last, [&](const auto& announcement) { return announcement.second == digest; }) ||
                    (entry == nullptr && use_ == Use::Report && savedAt_ == 0 && isReportFile(folder_, path));
  return {ours ? Ours : entry != nullptr ? Edited : Foreign, digest, *status, other};
}

std::string OutputTree::conflictWith(const Occupant& occupant, const std::string& path, bool force) const {
  using enum Occupant::Kind;
  if (occupant.kind == Nothing || occupant.kind == Ours) return {};
  if (occupant.status.kind == FileKind::Folder) return printable(locate(path)) + " is a folder";
  if (force) return {};
  return printable(locate(path)) +
         (occupant.kind == Edited ? " was edited after cobfree wrote it" : " was not written by cobfree");
}

void OutputTree::makeFolders(std::string_view path, bool durable) {
  const std::scoped_lock lock(mutex_);
  if (path.empty() || realFolders_.contains(path)) return;
  for (std::size_t end = 0; end != kNone;) {
    end = path.find('/', end + 1);
    const std::string_view folder = path.substr(0, end);
    if (realFolders_.contains(folder)) continue;
    // Whoever may convert the source may also use its state, whichever of them came first.
    const bool made = disk_.makeFolder(locate(folder));
    if (made) newFolders_.emplace(folder);
    if (const auto limit = privateFolders_.find(folder); made && limit != privateFolders_.end())
      narrowMode(folder, limit->second.allowedMode(statusAt(locate(folder)).group));
    if (made && use_ == Use::InPlace && folder == kStateFolder)
      disk_.copyRights(File::open(folder_), File::open(locate(folder)));
    if (durable) disk_.ifOffered("flush folders", [&] { disk_.syncFolder(locate(folderOf(folder))); });
    realFolders_.emplace(folder);
  }
}

void OutputTree::limitFolder(const std::string& path, const Readers& readers) {
  if (readers.everyone || !writes()) return;
  privateFolders_[path] = readers;
  if (const std::optional<FileStatus> status = foldersAreReal(path) ? statusOf(locate(path)) : std::nullopt;
      status && status->kind == FileKind::Folder)
    narrowMode(path, readers.allowedMode(status->group));
}

void OutputTree::narrowMode(std::string_view path, unsigned allowed) {
  const File file = File::open(locate(path));
  const unsigned mode = file.status().mode & 07777;
  if ((mode & 0077 & ~allowed) != 0)
    disk_.ifOffered("set the modes of files", [&] { disk_.setMode(file, mode & (allowed | 07700)); });
}

/// The journal exists for as long as temporary files may, and names each file before it appears.
void OutputTree::addToJournal(std::string_view line) {
  if (const std::scoped_lock lock(mutex_); !journal_.isOpen()) {
    File journal = disk_.openLog(locate(statePath("journal")));
    disk_.write(journal, (interrupted_ ? "\n" : "") + journalHeader());
    journal_ = std::move(journal);
  }
  disk_.write(journal_, line);
}

void OutputTree::write(const std::string& path, const NewFile& file) {
  addToJournal({});
  replace(disk_, locate(path), file);
}

void OutputTree::writeOutput(const std::string& path, Digest digest, const NewFile& file) {
  makeFolders(folderOf(path));
  announce(path, digest);
  replace(disk_, locate(path), file);
}

void OutputTree::setMode(const std::string& path, unsigned mode) {
  disk_.ifOffered("set the modes of files", [&] { disk_.setMode(File::open(locate(path)), mode & 0777); });
}

void OutputTree::move(const std::string& from, const std::string& to) {
  makeFolders(folderOf(to));
  disk_.rename(locate(from), locate(to));
  removeEmptyAbove(from);
  const std::scoped_lock lock(mutex_);
  newFolders_.erase(std::string(folderOf(to)));
}

void OutputTree::remove(const std::string& path) {
  disk_.remove(locate(path));
  removeEmptyAbove(path);
}

void OutputTree::removeEmptyAbove(std::string_view path) {
  const std::scoped_lock lock(mutex_);
  for (std::string_view folder = folderOf(path); !folder.empty() && disk_.removeFolder(locate(folder));
       folder = folderOf(folder))
    realFolders_.erase(std::string(folder));
}

bool OutputTree::removeEmptyFolders(const std::string& path) {
  if (path.empty() || !foldersAreReal(path) || statusAt(locate(path)).kind != FileKind::Folder) return false;
  const auto entries = listFolder(locate(path));
  if (std::ranges::any_of(entries, [](const auto& entry) { return entry.second == FileKind::Regular; }) ||
      !filesBelow(locate(path)).empty())
    return false;
  for (const auto& [name, kind] : entries) removeEmptyFolders(below(path, name));
  removeEmptyAbove(below(path, "."));
  return !statusOf(locate(path));
}

Bytes OutputTree::readState(std::string_view name) const {
  try {
    return File::open(locate(statePath(name))).readAll();
  } catch (const std::system_error&) {
    return {};
  }
}

void OutputTree::makeStateFolders(std::string_view store, std::string_view path) {
  if (!path.empty()) makeStateFolders(store, folderOf(path));
  const std::string folder = statePath(path.empty() ? std::string(store) : below(store, path));
  makeFolders(folder, use_ == Use::InPlace);
  const std::scoped_lock lock(mutex_);
  if (guardedFolders_.contains(folder)) return;
  const FileStatus wanted = statusAt(locate(path), true);
  const FileStatus actual = statusAt(locate(folder));
  if (wanted.kind == FileKind::Folder && (newFolders_.contains(folder) || (actual.mode & ~wanted.mode & 077) != 0))
    disk_.copyRights(File::open(locate(path)), File::open(locate(folder)));
  guardedFolders_.insert(folder);
}

void OutputTree::updateState(std::string_view name, std::string_view text) {
  if (readState(name).view() != text) write(statePath(name), {text});
}

Cache& OutputTree::cache(std::string_view name) {
  return caches_.try_emplace(std::string(name), [this, file = std::string(name)] { return readState(file); })
      .first->second;
}

void OutputTree::saveCaches() {
  for (auto& [name, cache] : caches_) {
    if (const std::optional<std::string> text = cache.takeNews()) write(statePath(name), {*text});
  }
}

void OutputTree::finish(const std::function<void()>& last) {
  try {
    const bool racy =
        std::ranges::any_of(manifest_, [&](const auto& entry) { return entry.second.file.changedAt >= savedAt_; });
    if (racy || !manifestKept_) {
      const std::string text = formatManifest(manifest_);
      const Digest digest = digestOf(text);
      if (std::exchange(manifestDigest_, digest) != digest || racy) write(statePath(manifestName_), {text});
    }
    if (last) last();
    saveCaches();
    disk_.remove(locate(statePath("journal")));
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot save the state of {}: {}. The next run takes over what was written",
                               printable(folder_), error.what()));
  }
}

void guardSharedFiles(OutputTree& tree, const Portfolio& portfolio) try {
  Readers common;
  for (const auto& [path, readers] : portfolio.privateFolders) common = common & readers;
  for (const Member& member : portfolio.members) common = common & (member.outside ? Readers() : readersOf(member));
  tree.limitFolder(std::string(kStateFolder), common);
  tree.limitSharedFiles(common.allowedMode(groupOfNewFiles(tree)));
} catch (const std::system_error& error) {
  cannotGuard(tree, error);
}

void guardOutputs(OutputTree& tree, Portfolio& portfolio) try {
  const unsigned group = groupOfNewFiles(tree);
  unsigned allowed = 0777;
  for (const auto& [path, readers] : portfolio.privateFolders) {
    if (!path.empty() || (tree.writes() && holdsOnlyState(tree))) {
      tree.limitFolder(path, readers);
    } else if (const std::optional<FileStatus> top = statusOf(tree.locate({}), true);
               top && (top->mode & ~readers.allowedMode(top->group) & 011) != 0) {
      allowed = readers.allowedMode(group);
    }
  }
  for (Member& member : portfolio.members) {
    // Its own mode keeps the others out, but its group may be another one here.
    const bool losesGroup = readersOf(member).group.value_or(group) != group;
    member.allowedMode = allowed & (losesGroup ? 0707 : 0777);
    if (member.fingerprint) member.fingerprint->mode &= member.allowedMode;
  }
  if (tree.writes()) guardSharedFiles(tree, portfolio);
} catch (const std::system_error& error) {
  cannotGuard(tree, error);
}

}  // namespace cobfree
