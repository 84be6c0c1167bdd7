#include "store/backups.h"

#include "system/whole_files.h"
#include "text/paths.h"

namespace cobfree {
namespace {

constexpr std::string_view kLogName = "replaced";

std::string nameOfGeneration(std::string_view series, int generation) {
  return generation == 1 ? std::string(series) : fmt::format("{}-{}", series, generation);
}

}  // namespace

std::string Backups::save(std::string_view series, const std::string& path, std::string_view bytes) {
  const auto flush = [&](std::string_view folder) {
    disk_.ifOffered("flush folders", [&] { disk_.syncFolder(tree_.locate(folder)); });
  };
  tree_.beginWriting();
  flush({});
  for (int generation = 1;; ++generation) {
    std::string name = below(nameOfGeneration(series, generation), path);
    const std::string backup = OutputTree::statePath(name);
    const std::string file = tree_.locate(backup);
    if (const std::optional<FileStatus> status = statusOf(file)) {
      if (status->kind != FileKind::Regular || !tree_.foldersAreReal(backup) ||
          File::open(file).readAll().view() != bytes)
        continue;
    } else {
      tree_.makeFolders(folderOf(backup), true);
      const File member = File::open(tree_.locate(path));
      PendingFile pending(disk_, file, member.status().mode & 0777);
      pending.write(bytes);
      disk_.copyRights(member, pending.file());
      pending.commit(true);
    }
    flush(folderOf(backup));
    return name;
  }
}

void Backups::replace(const std::string& path, std::string_view original, std::string_view bytes, bool backup) {
  const std::string file = tree_.locate(path);
  const File old = File::open(file);
  tree_.beginWriting();
  PendingFile pending(disk_, file, old.status().mode & 0777);
  disk_.copyRights(old, pending.file());
  pending.write(bytes);
  if (backup) {
    const std::string line = formatReplacement({save("backup", path, original), digestOf(bytes)});
    const std::scoped_lock lock(mutex_);
    if (!log_.isOpen()) {
      log_ = disk_.openLog(tree_.locate(OutputTree::statePath(kLogName)));
      const FileStatus state = File::open(tree_.locate(kStateFolder)).status();
      if (disk_.setOwner(log_, std::nullopt, state.group))
        disk_.ifOffered("set the modes of files", [&] { disk_.setMode(log_, state.mode & 0666); });
    }
    disk_.write(log_, line);
  }
  if (File::open(file).readAll().view() != original) {
    throw std::system_error(std::make_error_code(std::errc::device_or_resource_busy),
                            "the file changed during the run");
  }
  pending.commit(true);
  try {
    disk_.syncFolder(tree_.locate(folderOf(path)));
  } catch (const std::system_error&) {
    disk_.noteLack(
        "flush folders");  // The member has been replaced, so whatever the cause, that is what must be reported.
  }
}

std::map<std::string, std::vector<std::string>> Backups::list() const {
  std::map<std::string, std::vector<std::string>> backups;
  for (int generation = 1;; ++generation) {
    const std::string folder = tree_.locate(OutputTree::statePath(nameOfGeneration("backup", generation)));
    if (statusOf(folder).value_or(FileStatus()).kind != FileKind::Folder) return backups;
    for (const std::string& path : filesBelow(folder)) {
      if (!fileNameOf(path).starts_with(PendingFile::kPrefix)) backups[path].push_back(below(folder, path));
    }
  }
}

std::map<std::string, std::map<Digest, std::string>> Backups::replacements() const {
  std::map<std::string, std::map<Digest, std::string>> byPath;
  for (const Replacement& one :
       parseReplacements(readSmallFile(tree_.locate(OutputTree::statePath(kLogName)), kLargestFile).value_or(""))) {
    byPath[one.backup.substr(one.backup.find('/') + 1)][one.result] = tree_.locate(OutputTree::statePath(one.backup));
  }
  return byPath;
}

}  // namespace cobfree
