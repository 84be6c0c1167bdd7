#include "output/backups.h"

#include "base/system/process.h"

namespace cobfree {
namespace {

constexpr std::string_view kLogName = "replaced";
constexpr std::string_view kLogTag = "replaced-1";

class InPlace : public FullDestination {
 public:
  InPlace(const Portfolio& portfolio, Direction direction, bool backup, Disk& disk)
      : portfolio_(portfolio), direction_(direction), backup_(backup) {
    for (const Portfolio::Root& root : portfolio.roots) {
      if (root.outside) break;
      const std::string folder = realPath(root.folder);
      placeOfRoot_.push_back(&places_.try_emplace(folder, root.folder, disk).first->second);
    }
  }

  /// A converted book serves callers in either form, but a fixed one only fixed callers.
  std::vector<std::vector<std::size_t>> waves(Library& library) override {
    std::vector<std::vector<std::size_t>> order = booksFirst(portfolio_, library.index());
    if (direction_ == Direction::ToFixed) std::ranges::reverse(order);
    return order;
  }

  void deliver(const Delivery& delivery, MemberResult& result) override {
    if (!delivery.conversion.converted()) return;
    const Member& member = delivery.member;
    try {
      placeOfRoot_[member.root]->backups.replace(member.path.substr(portfolio_.roots[member.root].prefix.size()),
                                                 delivery.content.bytes.view(), delivery.bytes(), backup_);
      result.written = true;
    } catch (const std::system_error& error) {
      result.outcome.diagnostics.add(diagnose(Code::WriteFailed, {}, error.what()));
    }
  }

  Closing close() override {
    for (auto& [folder, place] : places_) place.tree.finish();
    return {};
  }

 private:
  struct Place {
    Place(const std::string& folder, Disk& disk) : tree(folder, disk, OutputTree::Use::InPlace), backups(tree) {}

    OutputTree tree;
    Backups backups;
  };

  const Portfolio& portfolio_;
  Direction direction_;
  bool backup_;
  std::map<std::string, Place> places_;
  std::vector<Place*> placeOfRoot_;
};

/// The files under `folder` that git decodes when it reads them, sorted; none if it cannot be asked.
std::vector<std::string> filesDecodedByGit(const std::string& folder) {
  const std::optional<std::string> git = folderAboveWith(folder, ".git") ? findProgram("git") : std::nullopt;
  if (!git) return {};
  const ProcessResult listed =
      runProcess({*git, "-c", "core.fsmonitor=", "ls-files", "-z", "--cached", "--others", "--", ".",
                  ":(exclude,attr:!working-tree-encoding)", ":(exclude,attr:-working-tree-encoding)",
                  ":(exclude,attr:working-tree-encoding=UTF-8)"},
                 folder, std::chrono::minutes(1));
  std::vector<std::string> files;
  for (std::string_view rest = listed.output.view(); !rest.empty();) files.emplace_back(takeUntil(rest, '\0'));
  std::ranges::sort(files);
  return files;
}

}  // namespace

std::string BackupStore::nameOf(unsigned generation) const {
  return generation == 1 ? std::string(name_) : fmt::format("{}-{}", name_, generation);
}

std::map<unsigned, std::string> BackupStore::generations() const {
  std::map<unsigned, std::string> found;
  for (const auto& [name, kind] : listFolder(tree_.locate(OutputTree::statePath({})))) {
    const std::string_view digits = from(name, name_.size() + 1);
    unsigned generation = 1;
    std::from_chars(digits.data(), digits.data() + digits.size(), generation);
    if (name == nameOf(generation)) found[generation] = name;
  }
  return found;
}

std::string BackupStore::keepWith(const std::string& path, std::optional<Digest> digest,
                                  const std::function<void(const std::string&)>& put) {
  Disk& disk = tree_.disk();
  const auto flush = [&](std::string_view folder) {
    disk.ifOffered("flush folders", [&] { disk.syncFolder(tree_.locate(folder)); });
  };
  // A name may have been a file once, and be a folder now.
  const auto isBarred = [&](std::string_view folder) {
    std::optional<FileStatus> status;
    for (; !(status = statusOf(tree_.locate(folder))); folder = folderOf(folder)) {
    }
    return status->kind != FileKind::Folder && status->kind != FileKind::Link;
  };
  flush({});
  for (unsigned generation = 1;; ++generation) {
    std::string name = below(nameOf(generation), path);
    const std::string kept = OutputTree::statePath(name);
    const std::string file = tree_.locate(kept);
    const std::optional<FileStatus> status = statusOf(file);
    if (status ? status->kind != FileKind::Regular || !tree_.foldersAreReal(kept) || File::open(file).digest() != digest
               : isBarred(folderOf(kept)))
      continue;
    tree_.makeStateFolders(nameOf(generation), folderOf(path));
    if (!status) put(kept);
    flush(folderOf(kept));
    return name;
  }
}

std::string BackupStore::keep(const std::string& path) {
  Disk& disk = tree_.disk();
  if (statusAt(tree_.locate(path)).kind != FileKind::Regular)
    return keepWith(path, std::nullopt,
                    [&](const std::string& kept) { disk.rename(tree_.locate(path), tree_.locate(kept)); });
  const File source = File::open(tree_.locate(path));
  return keepCopy(path, source.digest(), {.source = &source});
}

std::string BackupStore::keep(const std::string& path, std::string_view bytes) {
  return keepCopy(path, digestOf(bytes), {bytes});
}

std::string BackupStore::keepCopy(const std::string& path, Digest digest, NewFile copy) {
  copy.rightsOf = tree_.locate(path);
  copy.durability = Durability::Content;
  return keepWith(path, digest, [&](const std::string& kept) { tree_.write(kept, copy); });
}

Diagnostic keepOverwritten(OutputTree& tree, const std::string& path) {
  const std::string kept = BackupStore(tree, kOverwritten).keep(path);
  return diagnose(Code::Overwritten, {}, printable(tree.locate(OutputTree::statePath(kept))));
}

void Backups::note(const std::string& backup, Digest original, Digest result) {
  Disk& disk = tree_.disk();
  // It starts on a new line, whatever a kill left before it.
  std::string line = "\n";
  FieldWriter(line, kLogTag) << backup << result << original;
  const std::scoped_lock lock(mutex_);
  if (!log_.isOpen()) {
    log_ = disk.openLog(tree_.locate(OutputTree::statePath(kLogName)));
    const FileStatus state = File::open(tree_.locate(kStateFolder)).status();
    if (disk.setOwner(log_, std::nullopt, state.group))
      disk.ifOffered("set the modes of files", [&] { disk.setMode(log_, state.mode & 0666); });
  }
  disk.write(log_, line);
}

void Backups::replace(const std::string& path, std::string_view original, std::string_view bytes, bool backup) {
  const Digest before = digestOf(original);
  const auto keepOriginal = [&] {
    if (backup) note(store_.keep(path, original), before, digestOf(bytes));
  };
  tree_.write(path, {.bytes = bytes,
                     .replaces = before,
                     .rightsOf = tree_.locate(path),
                     .durability = Durability::Name,
                     .whenWritten = keepOriginal});
}

std::map<std::string, Backups::History> Backups::histories(const OnUnreadable& onUnreadable) const {
  const auto locate = [&](std::string_view name) { return tree_.locate(OutputTree::statePath(name)); };
  std::map<std::string, History> histories;
  for (const auto& [number, generation] : store_.generations()) {
    for (const std::string& path : filesBelow(locate(generation), onUnreadable)) {
      if (!fileNameOf(path).starts_with(kTemporaryPrefix))
        histories[path].files.push_back(below(locate(generation), path));
    }
  }
  Bytes log;
  try {
    if (statusOf(locate(kLogName))) log = File::open(locate(kLogName)).readAll();
  } catch (const std::system_error& error) {
    onUnreadable(locate(kLogName), error);
  }
  for (std::string_view text = log.view(); !text.empty();) {
    FieldReader line(takeLine(text));
    const std::string backup = line.text();
    Replacement one{locate(backup), line.digest(), std::nullopt};
    if (!line.atEnd()) one.original = line.digest();
    if (line.tag() == kLogTag && line.good() && staysInside(backup))
      histories[backup.substr(backup.find('/') + 1)].replacements.push_back(std::move(one));
  }
  return histories;
}

std::unique_ptr<Destination> inPlace(const Portfolio& portfolio, Direction direction, bool backup, Disk& disk) {
  return std::make_unique<InPlace>(portfolio, direction, backup, disk);
}

void markUnwritable(Portfolio& portfolio) {
  std::map<std::string_view, bool> folders;
  std::map<std::string, std::vector<std::string>> decoded;
  for (Member& member : portfolio.members) {
    if (const Portfolio::Root& root = portfolio.roots[member.root]; !root.outside) {
      if (!decoded.contains(root.folder)) decoded[root.folder] = filesDecodedByGit(root.folder);
      member.decodedByGit = std::ranges::binary_search(decoded[root.folder], member.path.substr(root.prefix.size()));
    }
    const auto [folder, added] = folders.try_emplace(folderOf(member.file));
    if (added) folder->second = isWritableFolder(std::string(folder->first));
    member.writable = member.selected && folder->second;
  }
}

}  // namespace cobfree
