#include "sync/upload.h"

#include "compare/likeness.h"

namespace cobfree {
namespace {

/// The folder at or above `source` whose ledger covers it, or else its manifest.
std::optional<std::string> treeAround(const std::string& source) {
  for (std::optional<std::string> folder = folderAboveWith(source, std::string(kStateFolder)); folder;) {
    Disk disk;
    // The manifest of a tree that was converted in place has no files.
    if (Ledger::isKeptIn(*folder) || !OutputTree(*folder, disk, OutputTree::Use::Reading).manifest().empty())
      return relativePath(*folder);
    const std::string above(folderOf(absolutePath(*folder)));
    folder = above.empty() || above == *folder ? std::nullopt : folderAboveWith(above, std::string(kStateFolder));
  }
  return std::nullopt;
}

/// The member of `host` that has the path of `member`, or else the end of the path by which that was named.
const Member* findNamesake(const Portfolio& host, const Member& member) {
  const Member* found = host.find(member.path);
  if (found != nullptr || !member.named) return found;
  const auto alike =
      std::ranges::find_if(host.members, [&](const Member& one) { return member.file.ends_with('/' + one.path); });
  return alike == host.members.end() ? nullptr : &*alike;
}

bool saysWhatHostSays(const Member& member, const Member& namesake, bool isCobol) {
  if (!isCobol)
    return member.fingerprint && namesake.fingerprint && member.fingerprint->digest == namesake.fingerprint->digest;
  const std::array contents{load(member), load(namesake)};
  return !contents[0].tooLarge && sayTheSame({contents[0].bytes.view(), member}, {contents[1].bytes.view(), namesake});
}

void refuseMarkers(Member& member, const Member* namesake) {
  const Content content = load(member);
  std::size_t line = findMarker(content.bytes.view());
  if (line != 0 && namesake != nullptr) line = findMarker(content.bytes.view(), load(*namesake).bytes.view());
  if (line != 0)
    member.found.add(diagnose(Code::UnreadableEdit, {static_cast<std::uint32_t>(line), 1}, "it is a conflict marker"));
}

bool isNameOfLibrary(std::string_view path) {
  constexpr std::size_t kLongestName = 8;
  const std::string_view name = fileNameOf(path).substr(0, fileNameOf(path).rfind('.'));
  return !name.empty() && name.size() <= kLongestName && !isDigit(name[0]) &&
         std::ranges::all_of(name, [](char c) { return isAlphanumeric(c) || contains("@#$", c); });
}

/// Whether the lines of the text `member` end in CRLF; null if it is no such text, or has both ends.
std::optional<bool> lineEndsOf(const Member& member) {
  const Content content = load(member);
  const std::string_view bytes = content.bytes.view();
  const bool crlf = contains(bytes, "\r\n");
  return !content.tooLarge && isAsciiLines(bytes) && withLineEnds(bytes, crlf) == bytes ? std::optional(crlf)
                                                                                        : std::nullopt;
}

/// For a member that is new as a whole.
void stampAllLines(Source& source, std::string_view id) {
  std::erase_if(source.ids, [&](const AmendmentId& old) {
    return old.field == AmendmentId::Field::Right && source.lines[old.line].format.isFree();
  });
  for (std::uint32_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.format.isFree() && (line.hasProgramText() || line.hasComment))
      source.ids.push_back({id, index, AmendmentId::Field::Right});
  }
  std::ranges::stable_sort(source.ids, {}, &AmendmentId::line);
}

}  // namespace

Upload::Upload(UploadOptions options, Portfolio& tree, Profile& hostProfile)
    : options_(std::move(options)), tree_(tree) {
  Portfolio host = walk({.sources = {options_.host}, .fingerprints = true}, hostProfile);
  // What the upload leaves out is for its own profile to say.
  for (Member& member : host.members) member.excluded = false;
  std::vector<Cover> covers;
  for (const Portfolio::Root& root : tree.roots) covers.push_back(root.outside ? Cover() : coverOf(root, host));
  std::vector<Pairing> pairings;
  for (Member& member : tree.members) pairings.push_back(pair(member, covers[member.root], host));
  if (tree.ownCount() > 0 && std::ranges::none_of(tree.members, [](const Member& one) { return one.found.failed(); }) &&
      std::ranges::none_of(pairings, [](const Pairing& one) { return one.namesake != nullptr; })) {
    throw RunError(fmt::format("--like {} has no member with the path of one in the source, such as {}{}",
                               printable(options_.host), printable(tree.members[0].path),
                               host.members.empty() ? "" : "; it has " + printable(host.members[0].path)));
  }
  forEachMember(MemberSizes(tree.members), [&](std::size_t index) {
    try {
      if (tree.members[index].selected && tree.members[index].hasContent) guard(tree.members[index], pairings[index]);
    } catch (const std::system_error& error) {
      tree.members[index].found.add(diagnose(Code::Unreadable, {}, error.code().message()));
    }
    return InOrder();
  });
  // A member that was moved gets its old path. A new file there has been refused.
  for (std::size_t index = 0; index < pairings.size(); ++index) {
    Member& member = tree.members[index];
    const Pairing& pairing = pairings[index];
    const bool moved = !pairing.path.empty() && pairing.view->ledger.entryOf(pairing.path).place != pairing.path;
    if (moved && !options_.keepsPaths && !member.named && pairing.namesake != nullptr)
      member.path = pairing.namesake->path;
    if (const auto [known, added] = pairings_.try_emplace(member.path, pairing); !added && moved)
      known->second = pairing;
  }
  std::erase_if(tree.members, [](const Member& member) { return member.path.empty(); });
  std::ranges::stable_sort(tree.members, {}, [](const Member& member) {
    return std::pair(std::string_view(member.path), member.found.failed());
  });
  host_ = std::make_unique<ReadTree>(std::move(host));
  host_->library().index().usesOf(0);
  books_ = std::make_unique<BookIndex>(tree);
}

Upload::Cover Upload::coverOf(const Portfolio::Root& root, const Portfolio& host) {
  const std::optional<std::string> top = treeAround(root.folder);
  if (!top) {
    if (std::ranges::count(unguarded_, root.folder) == 0) unguarded_.push_back(root.folder);
    return {};
  }
  if (Ledger::isLostIn(*top))
    throw RunError(fmt::format(
        "{0} has lost its ledger. Take it from version control, or run `cobfree convert {1} -o {0} --merge`",
        printable(*top), printable(options_.host)));
  const auto [view, added] = views_.try_emplace(*top, *top);
  if (added)
    view->second.moves = followMovedOutputs(view->second.tree, view->second.ledger, filesOfTree(*top),
                                            [&](std::string_view path) { return host.find(path) != nullptr; });
  return {&view->second, relativePathUnder(*top, root.folder).value_or("")};
}

/// It clears the path of a file that is not for the host.
Upload::Pairing Upload::pair(Member& member, const Cover& cover, Portfolio& host) const {
  if (member.outside) return {};
  const bool isOnly = host.members.size() == 1 && host.members[0].named && tree_.ownCount() == 1;
  Pairing pairing{isOnly ? host.members.data() : findNamesake(host, member), cover.view};
  const std::string& prefix = tree_.roots[member.root].prefix;
  const std::string place = below(cover.way, std::string_view(member.path).substr(prefix.size()));
  if (cover.view != nullptr ? cover.view->isAside(place)
                            : isNoWorkOfTree(member.path) && !fileNameOf(member.path).starts_with(".git")) {
    if (pairing.namesake == nullptr) member.path.clear();
    return pairing;
  }
  if (cover.view == nullptr) return pairing;
  pairing.place = place;
  if (cover.view->moves.withheld.contains(place))
    member.found.add(describeDoubt(cover.view->tree, cover.view->moves.waiting.at(place)));
  Ledger& ledger = cover.view->ledger;
  pairing.path = ledger.ownerOf(place);
  const LedgerEntry entry = ledger.entryOf(pairing.path);
  member.settings = &cover.view->settings.of(entry, *member.settings);
  if (pairing.path.empty()) {
    if (const std::string heir = ledger.entryOf(place).place; heir != place)
      member.found.add(diagnose(Code::NameClash, {}, printable(heir)));
    return pairing;
  }
  // HOST may stand for the whole tree, or for the folder of it that is the source.
  const Member* whole = host.find(pairing.path);
  const std::optional<std::string> way = cover.way.empty() ? pairing.path : spelledPathUnder(cover.way, pairing.path);
  const Member* part = way ? host.find(prefix + *way) : nullptr;
  if (!isOnly) pairing.namesake = whole != nullptr ? whole : part;
  if (!entry.taken || pairing.namesake == nullptr) return pairing;
  Member& namesake = host.members[host.indexOf(*pairing.namesake)];
  member.wasConverted = namesake.wasConverted = entry.taken->wasConverted();
  if (const Settings* settings = ledger.settingsOf(*entry.taken, true)) namesake.settings = settings;
  return pairing;
}

void Upload::guard(Member& member, Pairing& pairing) {
  const auto refuse = [&](Code code, std::string_view why) { member.found.add(diagnose(code, {}, why)); };
  const Member* namesake = pairing.namesake;
  LedgerEntry entry = pairing.view != nullptr ? pairing.view->ledger.entryOf(pairing.path) : LedgerEntry();
  if (entry.conflict || (pairing.view == nullptr && statusOf(member.file + std::string(kConflictSuffix))))
    return refuse(Code::MergeConflict, "it has an open conflict, so sending it would undo the host's change");
  if (entry.taken && namesake == nullptr)
    return refuse(Code::HostChanged, "the host has removed this member, so sending it would bring it back");
  if (namesake == nullptr && member.settings->compiler.shortNames && !isNameOfLibrary(member.path))
    return refuse(
        Code::CannotExpress,
        "a new member of a library needs a name of 1 to 8 letters, digits, @, # or $, which starts with no digit");
  if (!member.fingerprint || member.fingerprint->digest != entry.base()) refuseMarkers(member, namesake);
  if (pairing.view == nullptr || namesake == nullptr || member.found.failed()) return;
  Ledger& ledger = pairing.view->ledger;
  const std::optional<LedgerEntry> returned = afterReturn(ledger, pairing.path, entry, *namesake);
  if (returned) entry = *returned;
  const bool edited = hasChanged(ledger, pairing.path, entry, member, false);
  // The stamps of the last upload are in the tree only after a night, and another upload would take them off.
  if (returned && edited && entry.taken) entry.taken->source = {};
  const bool hostChanged = hasChanged(ledger, pairing.path, entry, *namesake, true);
  // A file that was passed through has the numbers of its day.
  pairing.isBase = !edited && entry.taken && entry.taken->source != entry.taken->result && entry.taken->isCobol;
  if (edited && entry.taken && !entry.taken->isCobol) member.crlf = lineEndsOf(*namesake);
  if (!hostChanged && (edited || pairing.isBase)) return;
  // An earlier upload may have arrived there since the last night.
  if (edited && !saysWhatHostSays(member, *namesake,
                                  entry.taken ? entry.taken->isCobol : suffixOf(member.path) != Suffix::Other)) {
    return refuse(Code::HostChanged, entry.taken
                                         ? "the host has changed this member too, and the tree has not taken that in"
                                         : "the host has another member of this name, which the tree has not taken in");
  }
  std::tie(member.file, member.deck, member.fingerprint, member.size, member.settings) =
      std::tie(namesake->file, namesake->deck, namesake->fingerprint, namesake->size, namesake->settings);
  member.crlf.reset();
  if (edited || !hostChanged) return;
  Diagnostic note = diagnose(Code::HostChanged, {},
                             "the tree has not taken in the last change of this member, so it keeps the host's bytes");
  note.severity = Severity::Note;
  member.found.add(std::move(note));
}

void Upload::noteSent(const Member& member, std::string_view cards, const Content& output) {
  const Pairing& pairing = pairingOf(member);
  if (!options_.isRecorded || pairing.view == nullptr || output.tooLarge || looksBinary(cards)) return;
  GuardedTree& tree = *pairing.view;
  const std::scoped_lock lock(mutex_);
  if (!tree.notes) {
    if (!Ledger::isKeptIn(tree.tree.locate({}))) return;
    tree.isReadOnly = !isWritableFolder(tree.tree.locate(kStateFolder));
    if (tree.isReadOnly) return;
    tree.notes.emplace(tree.writable.emplace(normalPath(tree.tree.locate(".")), tree.disk, OutputTree::Use::Outputs));
  }
  // This ledger has not followed the moves that the upload has.
  std::string path = tree.notes->ownerOf(pairing.place);
  if (path.empty()) path = pairing.path.empty() ? pairing.place : pairing.path;
  tree.notes->noteSent(path, cards, output.bytes.view(), output.mode);
}

void Upload::close(Closing& closing) {
  for (const std::string& source : unguarded_)
    closing.diagnostics.emplace_back(printable(source), diagnose(Code::NoLedger, {}));
  for (auto& [folder, tree] : views_) {
    if (tree.isReadOnly) closing.diagnostics.emplace_back(printable(folder), diagnose(Code::NotRecorded, {}));
    if (tree.writable && tree.notes) tree.writable->finish([&ledger = *tree.notes] { ledger.save(); });
  }
}

Digest Upload::digestOf(const Member& member) const {
  const Member* namesake = pairingOf(member).namesake;
  if (namesake == nullptr || !namesake->hasContent) return {};
  try {
    return namesake->fingerprint ? namesake->fingerprint->digest : File::open(namesake->file).digest();
  } catch (const std::system_error&) {
    return {};  // Writing it will say why.
  }
}

std::string Upload::settingsTextOf(const Member& member) const {
  const Pairing& pairing = pairingOf(member);
  return fmt::format("{} {} {} {} {} {}", digestOf(member).text(), pairing.isBase, member.wasConverted,
                     options_.stamp.id, options_.stamp.date,
                     pairing.namesake != nullptr ? pairing.namesake->settings->portable : "");
}

/// A member keeps the form that it has on the host, and so does each book that is there.
void Upload::checkBooks(const Member& member, const Source& result, const Neighbours& neighbours,
                        Diagnostics& diagnostics) {
  BookIndex& hosts = host_->library().index();
  const std::size_t index = host_->indexOf(*pairingOf(member).namesake);
  const std::vector<Links::Copy>& before = hosts.linksOfMember(index).copies;
  for (const Statement& statement : result.outline().statements) {
    const std::optional<Links::Copy> copy = copyOf(result, statement);
    if (!copy ||
        std::ranges::any_of(before, [&](const Links::Copy& old) { return bookKey(old.name) == bookKey(copy->name); }))
      continue;
    std::string_view fault = hosts.faultOf(index, *copy);
    const bool isNew = hosts.named(bookKey(copy->name)).all.empty() && !books_->named(bookKey(copy->name)).all.empty();
    if (isNew && !neighbours.ask(Neighbours::Question::BookIsConverted, copy->name))
      fault = "is new, and cannot be sent";
    if (!fault.empty())
      diagnostics.add(diagnose(Code::CopybookMisread, {}, "on the host, " + printable(copy->name), fault));
  }
}

Stamp Upload::stampFor(const Member& namesake, const Source& source) {
  BookIndex& hosts = host_->library().index();
  Stamp stamp = options_.stamp;
  if (source.reading.form != Form::Fixed || source.declaresFormat() || !hosts.isCopied(host_->indexOf(namesake)))
    return stamp;
  for (const BookIndex::Call& call : hosts.callsOf(bookKey(namesake.path))) {
    const CallerFormat& format = call.copy->format;
    stamp.dual = stamp.dual || format.form == Form::Free;
    stamp.isReadWider = stamp.isReadWider || format.form != Form::Fixed || format.rightMargin > kStandardMargin;
  }
  const auto isTagged = [](const Line& line) { return line.hasProgramText() && !rightField(line).empty(); };
  stamp.dual = stamp.dual && fitsFreeForm(source);
  stamp.isReadWider = stamp.isReadWider && std::ranges::none_of(source.lines, isTagged);
  return stamp;
}

bool Upload::hasCallerInFreeForm(const Member& book) {
  return std::ranges::any_of(books_->callsOf(bookKey(book.path)), [&](const BookIndex::Call& call) {
    const Member* namesake = pairingOf(tree_.members[call.caller]).namesake;
    if (namesake == nullptr || call.copy->format.form != Form::Free) return false;
    const ReadTree::Loaded caller(*host_, *namesake);
    return caller.text.source() != nullptr && isFreeForm(*caller.text.source());
  });
}

bool Upload::writeLikeModel(std::string_view bytes, const Member& member, const Neighbours& neighbours,
                            Conversion& conversion, Diagnostics& diagnostics) {
  const Pairing& pairing = pairingOf(member);
  try {
    if (pairing.namesake == nullptr || !pairing.namesake->hasContent) {
      // A new book stays as it is for a caller that the host has in free form.
      if (hasCallerInFreeForm(member)) return true;
      diagnostics.add(diagnose(Code::NoNamesake, {}, printable(options_.host)));
      if (!options_.stamp.id.empty() && conversion.detected.source)
        stampAllLines(*conversion.detected.source, options_.stamp.id);
      return false;
    }
    ReadTree::Loaded host(*host_, *pairing.namesake);
    if (host.text.source() == nullptr) {
      const Diagnostic* error = host.text.detected().diagnostics.first(Severity::Error);
      diagnostics.add(diagnose(
          Code::CannotExpress, {},
          fmt::format(
              "{} cannot be read{}", pairing.namesake->shownName(),
              error == nullptr ? " as COBOL" : fmt::format(" in line {}: {}", error->location.line, error->message))));
      return true;
    }
    VersionText tree(bytes, member, neighbours, std::move(conversion.detected));
    const std::optional<Stamp> stamp =
        pairing.isBase ? std::nullopt : std::optional(stampFor(*pairing.namesake, *host.text.source()));
    const std::optional<Bytes> cased = pairing.isBase ? std::nullopt : withKeywordsOf(tree, *host.text.source());
    std::optional<VersionText> casedTree;
    if (cased && sayTheSame({bytes, member, neighbours}, {cased->view(), member, neighbours}))
      casedTree.emplace(cased->view(), member, neighbours);
    writeLike(casedTree ? *casedTree : tree, host.text, host.content.bytes, stamp, neighbours, conversion, diagnostics);
    if (stamp && stamp->dual && conversion.result && !fitsFreeForm(*conversion.result))
      diagnostics.add(diagnose(Code::CopybookMisread, {}, "on the host, this copybook",
                               "is copied from free form, and would be in fixed form"));
    conversion.detected = std::move(tree).release();
    if (conversion.result && !pairing.isBase) checkBooks(member, *conversion.result, neighbours, diagnostics);
  } catch (const std::system_error& error) {
    diagnostics.add(diagnose(Code::Unreadable, {}, "the host's member: " + error.code().message()));
  }
  return true;
}

std::shared_ptr<const FileDiff> Upload::compare(const Delivery& delivery) const {
  const Member* namesake = pairingOf(delivery.member).namesake;
  if (namesake == nullptr || !namesake->hasContent)
    return std::make_shared<const FileDiff>(std::nullopt, delivery.bytes(), TextOptions());
  const Content host = load(*namesake);
  // Of a file that is too large to load, the start may be the same.
  if (host.tooLarge || delivery.content.tooLarge)
    return std::make_shared<const FileDiff>(digestOf(delivery.member).text(), delivery.sourceDigest().text(),
                                            TextOptions());
  return std::make_shared<const FileDiff>(host.bytes.view(), delivery.bytes(), namesake->settings->text);
}

void Sender::deliver(const Delivery& delivery, MemberResult& result) {
  const Digest digest = delivery.conversion.converted() ? digestOf(delivery.bytes()) : delivery.sourceDigest();
  const bool differs = digest != upload_.digestOf(delivery.member);
  Diagnostics& diagnostics = result.outcome.diagnostics;
  if (diagnostics.failed()) {
    result.placement = Placement::NotWritten;
    return;
  }
  result.outcome.counts[Count::Changes] = 0;
  try {
    if (differs) {
      result.againstHost = upload_.compare(delivery);
      result.outcome.counts[Count::Changes] = result.againstHost->change().edits.size();
      upload_.noteSent(delivery.member, delivery.bytes(), delivery.content);
    }
    if (differs || !changedOnly_) inner_->deliver(delivery, result);
  } catch (const std::system_error& error) {
    diagnostics.add(diagnose(Code::WriteFailed, {}, error.what()));
  }
  if (!differs && changedOnly_) result.placement = Placement::Omitted;
  if (!diagnostics.failed()) result.sending = differs ? Sending::Differs : Sending::Same;
}

Closing Sender::close() {
  Closing closing = inner_->close();
  upload_.close(closing);
  return closing;
}

}  // namespace cobfree
