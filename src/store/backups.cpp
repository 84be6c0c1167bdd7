#include "store/backups.h"

#include "portfolio/fields.h"
#include "portfolio/own_files.h"
#include "system/replace.h"
#include "text/paths.h"

namespace cobfree {
namespace {

constexpr std::string_view kLogName = "replaced";
constexpr std::string_view kLogTag = "replaced-1";

}  // namespace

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
  for (const std::string& generation : store_.generations()) {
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

}  // namespace cobfree
