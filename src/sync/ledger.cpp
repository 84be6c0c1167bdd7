#include "sync/ledger.h"

namespace cobfree {
namespace {

constexpr std::string_view kBases = "bases";

std::string nameOfBase(std::string_view path, Digest digest) { return below(folderOf(path), digest.text()); }

constexpr std::string_view kLedgerFile = "ledger";
constexpr std::string_view kStepsFile = "steps";
constexpr std::string_view kMergeFile = "merge";  ///< Of release 1.2.0.

constexpr std::string_view kGitIgnore =
    "# The ledger and its bases are committed with the tree. The rest belongs to one machine.\n"
    "*\n!.gitattributes\n!.gitignore\n!/ledger\n!/steps\n!/bases/\n!/bases/**\n.cobfree-tmp-*\n";
constexpr std::string_view kGitAttributes =
    "# These files are known by their hashes, so git must not change a byte.\n"
    "* -text -filter -ident !eol !working-tree-encoding\n"
    "bases/** -diff -merge\n"
    "ledger merge=union\n";

/// The texts among the bases that `entry` needs.
std::vector<Digest> textsOf(const LedgerEntry& entry) {
  std::vector<Digest> texts{entry.base()};
  if (entry.conflict) texts.insert(texts.end(), {entry.conflict->waiting.result, entry.conflict->output});
  for (const Sent& sent : entry.sent) texts.insert(texts.end(), {sent.cards, sent.output});
  return texts;
}

bool hasStateFile(const std::string& folder, std::string_view name) {
  return kindAt(below(folder, OutputTree::statePath(name))) != FileKind::Unknown;
}

}  // namespace

std::set<std::string>& Bases::names() {
  if (names_) return *names_;
  const std::vector<std::string> files = filesBelow(tree_.locate(OutputTree::statePath(kBases)));
  return names_.emplace(files.begin(), files.end());
}

bool Bases::has(std::string_view path, Digest digest) {
  const std::string name = nameOfBase(path, digest);
  const std::scoped_lock lock(mutex_);
  return names().contains(name);
}

std::optional<Bytes> Bases::read(std::string_view path, Digest digest) const {
  Bytes bytes = tree_.readState(below(kBases, nameOfBase(path, digest)));
  if (digestOf(bytes.view()) != digest) return std::nullopt;
  return bytes;
}

void Bases::add(std::string_view path, Digest digest, std::string_view bytes, unsigned mode) {
  if (has(path, digest) && read(path, digest)) return;
  tree_.makeStateFolders(kBases, folderOf(path));
  tree_.write(OutputTree::statePath(below(kBases, nameOfBase(path, digest))), {bytes, mode & 0666});
  const std::scoped_lock lock(mutex_);
  names().insert(nameOfBase(path, digest));
}

unsigned Bases::modeOf(std::string_view path, Digest digest) const {
  return File::open(tree_.locate(OutputTree::statePath(below(kBases, nameOfBase(path, digest))))).status().mode;
}

std::string Bases::stagingFor(std::string_view path) {
  tree_.makeStateFolders(kBases, folderOf(path));
  const std::scoped_lock lock(mutex_);
  for (;;) {
    if (const std::string name = below(folderOf(path), fmt::format("step-{}", staged_++)); names().insert(name).second)
      return below(kBases, name);
  }
}

void Bases::sweep(const std::function<void(const Need&)>& forEachNeeded) {
  const std::scoped_lock lock(mutex_);
  std::set<std::string>& spare = names();
  forEachNeeded([&](std::string_view path, Digest digest) { spare.erase(nameOfBase(path, digest)); });
  for (const std::string& name : spare) tree_.remove(OutputTree::statePath(below(kBases, name)));
  names_.reset();
}

bool Ledger::isKeptIn(const std::string& folder) {
  return hasStateFile(folder, kLedgerFile) || hasStateFile(folder, kMergeFile) ||
         hasStateFile(folder, ".gitattributes");
}

bool Ledger::isLostIn(const std::string& folder) {
  return isKeptIn(folder) && !hasStateFile(folder, kLedgerFile) && !hasStateFile(folder, kMergeFile);
}

std::optional<TreeProfile> Ledger::profileIn(const std::string& folder) {
  return parseTreeProfile(readSmallFile(below(folder, OutputTree::statePath(kLedgerFile)), SIZE_MAX).value_or(""));
}

Ledger::Ledger(OutputTree& tree) : tree_(tree), bases_(tree) {
  tree.allowForGit();
  try {
    load();
    replaySteps();
    // The log starts anew with each run.
    if (changed_ && tree.writes()) save();
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot use the ledger of {}: {}", printable(tree.locate({})), error.what()));
  }
  Manifest& manifest = tree.manifest();
  std::erase_if(manifest, [&](const auto& entry) {
    const auto own = record_.members.find(entry.first);
    return own == record_.members.end() || own->second.base() != entry.second.file.digest;
  });
  for (const auto& [path, entry] : record_.members) {
    if (entry.taken) manifest.try_emplace(path, OutputEntry{WrittenFile(entry.base())});
    if (entry.place != path) moved_[entry.place] = path;
  }
}

void Ledger::load() {
  const std::string file = tree_.locate(OutputTree::statePath(kLedgerFile));
  if (statusOf(file)) {
    record_ = parseLedger(File::open(file).readAll().view(), file);
    return;
  }
  changed_ = true;
  // The manifest is not under version control, so it may be that of another branch.
  if (isLostIn(tree_.locate({}))) return;
  for (const auto& [path, entry] : tree_.manifest())
    record_.members[path] = {
        path, HostText{entry.made.source,
                       entry.file.digest,
                       {},
                       {},
                       entry.made.source == Digest() || entry.made.record.outcome.status != Status::Skipped}};
  if (const std::string earlier = tree_.locate(OutputTree::statePath(kMergeFile)); statusOf(earlier))
    parseMergeFile(File::open(earlier).readAll().view(), earlier, record_);
}

void Ledger::replaySteps() {
  const std::string file = tree_.locate(OutputTree::statePath(kStepsFile));
  if (!statusOf(file)) return;
  changed_ = true;
  for (LedgerStep& step : parseSteps(File::open(file).readAll().view(), record_)) {
    const LedgerEntry before = entryOf(step.path);
    // Version control may have brought a later ledger since.
    if (before.base() != step.baseBefore || statusOf(tree_.locate(OutputTree::statePath(step.staged)))) continue;
    if (before.conflict && !step.entry.conflict && tree_.writes()) removeMarked(*before.conflict, step.spent);
    set(step.path, std::move(step.entry));
  }
}

LedgerEntry Ledger::entryOf(std::string_view path) const {
  const std::scoped_lock lock(mutex_);
  const auto found = record_.members.find(path);
  return found == record_.members.end() ? LedgerEntry{std::string(path)} : found->second;
}

std::string Ledger::ownerOf(std::string_view place) const {
  const std::scoped_lock lock(mutex_);
  if (const auto found = moved_.find(place); found != moved_.end()) return found->second;
  const auto found = record_.members.find(place);
  return found != record_.members.end() && found->second.place == place ? found->first : "";
}

Digest Ledger::nameOf(const Settings& settings) {
  const std::scoped_lock lock(mutex_);
  const auto [name, added] = names_.try_emplace(&settings);
  if (added) record_.profiles.emplace(name->second = digestOf(settings.portable), settings.portable);
  return name->second;
}

const Settings* Ledger::settingsOf(const HostText& text, bool pinned) {
  if (text.profile == Digest()) return nullptr;
  const std::scoped_lock lock(mutex_);
  std::unique_ptr<Profile>& profile = profiles_[{text.profile, pinned ? text.pins : ""}];
  if (!profile) {
    std::vector<std::string> pins;
    for (std::string_view rest = pinned ? std::string_view(text.pins) : ""; !rest.empty();)
      pins.emplace_back(takeLine(rest));
    profile = std::make_unique<Profile>(tree_.locate(OutputTree::statePath(kLedgerFile)), pins,
                                        [&](const std::string&) { return record_.profiles.at(text.profile); });
  }
  return &profile->settingsFor({});
}

void Ledger::set(const std::string& path, LedgerEntry entry) {
  const std::scoped_lock lock(mutex_);
  LedgerEntry& own = record_.members[path];
  moved_.erase(own.place);
  own = std::move(entry);
  if (own.place != path) moved_[own.place] = path;
  changed_ = true;
}

void Ledger::log(const LedgerStep& step) {
  Disk& disk = tree_.disk();
  const std::scoped_lock lock(mutex_);
  changed_ = true;
  if (!log_.isOpen()) log_ = disk.openLog(tree_.locate(OutputTree::statePath(kStepsFile)));
  const Digest profile =
      step.entry.conflict ? step.entry.conflict->waiting.profile : step.entry.taken.value_or(HostText()).profile;
  if (profile != Digest() && !logged_.contains(profile))
    disk.write(log_, formatProfileLine(record_.profiles.at(profile)));
  logged_.insert(profile);
  disk.write(log_, formatStep(step));
}

void Ledger::take(LedgerStep step, const std::string& place, NewFile file) {
  tree_.makeFolders(folderOf(place));
  step.staged = bases_.stagingFor(step.path);
  file.staging = tree_.locate(OutputTree::statePath(step.staged));
  // After a power failure, an old or empty output must not pass for an edit.
  if (file.replaces) file.durability = Durability::Name;
  file.whenWritten = [&] {
    log(step);
    if (file.replaces) tree_.disk().sync(log_);
  };
  replace(tree_.disk(), tree_.locate(place), file);
  set(step.path, std::move(step.entry));
}

void Ledger::removeMarked(const Conflict& conflict, Digest spent) {
  const OutputTree::Occupant occupant = tree_.inspect(conflict.file);
  if (occupant.holds(conflict.marked) || occupant.holds(spent)) tree_.disk().remove(tree_.locate(conflict.file));
}

void Ledger::takeIn(const std::string& path, const HostText& text, const NewFile* output, Digest spent) {
  const LedgerEntry before = entryOf(path);
  LedgerEntry entry{before.place, text};
  if (before.taken && before.taken->source == text.source) entry.sent = before.sent;
  if (output != nullptr) {
    take({{}, before.base(), spent, path, entry}, before.place, *output);
  } else if (before.taken != text || before.conflict) {
    set(path, entry);
  }
  if (before.conflict) removeMarked(*before.conflict, spent);
}

void Ledger::hold(const std::string& path, const Conflict& conflict, const NewFile& marked) {
  const LedgerEntry before = entryOf(path);
  take({{}, before.base(), {}, path, {before.place, before.taken, conflict}}, conflict.file, marked);
}

void Ledger::noteSent(const std::string& path, std::string_view cards, std::string_view output, unsigned mode) {
  constexpr std::size_t kMostOpen = 8;
  LedgerEntry entry = entryOf(path);
  const Sent sent{digestOf(cards), digestOf(output)};
  bases_.add(path, sent.cards, cards, mode);
  bases_.add(path, sent.output, output, mode);
  if (!entry.sent.empty() && entry.sent.back() == sent) return;
  std::erase_if(entry.sent, [&](const Sent& earlier) { return earlier.cards == sent.cards; });
  if (entry.sent.size() == kMostOpen) entry.sent.erase(entry.sent.begin());
  entry.sent.push_back(sent);
  set(path, std::move(entry));
}

void Ledger::takeBack(const std::string& path, const std::optional<HostText>& text, std::vector<Sent> open,
                      const NewFile* output) {
  const LedgerEntry before = entryOf(path);
  const LedgerEntry entry{before.place, text, std::nullopt, std::move(open)};
  if (output != nullptr) return take({{}, before.base(), {}, path, entry}, before.place, *output);
  // The merge that may follow is a step from this base, so this is one too. Its file never exists.
  if (tree_.writes()) log({bases_.stagingFor(path), before.base(), {}, path, entry});
  set(path, entry);
}

bool Ledger::setProfile(const TreeProfile& profile) {
  changed_ = changed_ || record_.profile != profile;
  return std::exchange(record_.profile, profile).value_or(profile) != profile;
}

void Ledger::setMayHaveMoved(const std::string& path, bool waits) {
  LedgerEntry entry = entryOf(path);
  if (std::exchange(entry.mayHaveMoved, waits) != waits) set(path, std::move(entry));
}

void Ledger::follow(const std::string& path, const std::string& place, bool withMarkers) {
  LedgerEntry entry = entryOf(path);
  entry.place = place;
  entry.mayHaveMoved = false;
  if (entry.conflict && withMarkers) entry.conflict->file = place + std::string(kConflictSuffix);
  set(path, std::move(entry));
}

void Ledger::rename(const std::string& path, const std::string& place) {
  LedgerEntry entry = entryOf(path);
  if (!entry.taken && !entry.conflict) return;
  for (const Digest digest : textsOf(entry)) {
    if (const std::optional<Bytes> text = tree_.writes() ? bases_.read(path, digest) : std::nullopt)
      bases_.add(place, digest, text->view(), statusAt(tree_.locate(entry.place)).mode | 0600);
  }
  forget(path);
  tree_.manifest().erase(path);
  if (entry.taken) tree_.manifest().try_emplace(place, OutputEntry{WrittenFile(entry.base())});
  entry.place = place;
  entry.mayHaveMoved = false;
  set(place, std::move(entry));
}

void Ledger::forget(const std::string& path, bool keepsPlace) {
  if (const LedgerEntry entry = entryOf(path); keepsPlace && entry.place != path) {
    if (entry.taken || entry.conflict) set(path, {entry.place});
    return;
  }
  moved_.erase(entryOf(path).place);
  changed_ = record_.members.erase(path) > 0 || changed_;
}

void Ledger::save() {
  if (!changed_) return;
  tree_.write(OutputTree::statePath(kLedgerFile), {.bytes = formatLedger(record_), .durability = Durability::Name});
  // These come second, since a tree that has them and no ledger has lost it.
  tree_.updateState(".gitignore", kGitIgnore);
  tree_.updateState(".gitattributes", kGitAttributes);
  changed_ = false;
  log_ = {};
  logged_.clear();
  for (const std::string_view name : {kStepsFile, kMergeFile})
    tree_.disk().remove(tree_.locate(OutputTree::statePath(name)));
  bases_.sweep([&](const Bases::Need& need) {
    for (const auto& [path, entry] : record_.members) {
      for (const Digest digest : textsOf(entry)) need(path, digest);
    }
  });
}

}  // namespace cobfree
