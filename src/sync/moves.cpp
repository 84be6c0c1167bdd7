
#include "sync/edited_tree.h"
#include "sync/merging.h"
#include "sync/night.h"

namespace cobfree {
namespace {

/// A member that is missing, or a file that has appeared.
struct Suspect {
  std::string path;
  std::string name;  ///< Of its file, in upper case.
  Digest bytes = {};
  Digest says = {};          ///< Zero if only the digest of its bytes is known.
  std::string program = {};  ///< Its first PROGRAM-ID.
  bool matched = false;
};

void examine(Suspect& suspect, std::string_view bytes, const Settings* own) {
  static const Settings usual;
  const Member member{.path = suspect.path, .file = suspect.path, .settings = own != nullptr ? own : &usual};
  const VersionText text(bytes, member);
  if (text.source() == nullptr) {
    suspect.says = digestOf(withLineEnds(bytes, false));
    return;
  }
  const Version version(*text.source(), usual);
  const Excerpt whole{&version, {0, version.size()}};
  std::string said = remarksIn(whole).text;
  for (const auto& [field, id] : idsIn(whole)) said.append(1, '\n').append(id);
  for (Terms::Reader reader = version.termsOf(whole.rows); const std::optional<Term> term = reader.next();)
    said.append(term->debugging ? "\nD" : "\n ")
        .append(term->token.isLiteral() ? fmt::format("{}\"{}", Literal(term->text()).prefix, term->literal.value)
                                        : std::string(term->text()));
  suspect.says = digestOf(said);
  if (!text.source()->outline().units.empty()) suspect.program = upperCase(text.source()->outline().units[0].name);
}

/// The members that one side lacks, and the files that it has instead.
class Lineup {
 public:
  explicit Lineup(Ledger& ledger) : ledger_(ledger) {}

  void addMissing(const std::string& path, std::string_view place) {
    missing_.push_back({path, upperCase(fileNameOf(place)), ledger_.entryOf(path).base()});
  }
  void addFile(Member file) {
    found_.push_back({file.path, upperCase(fileNameOf(file.path))});
    files_.push_back(std::move(file));
  }
  [[nodiscard]] bool lacksAny() const { return !missing_.empty(); }

  /// Calls `follow` for each pair that is certain, and notes the doubts about the others.
  void match(bool onHost, Moves& moves,
             const std::function<bool(const std::string& path, const std::string& file)>& follow) {
    if (missing_.empty() || found_.empty()) return;
    read();
    // Members with the same text are told apart by their names.
    for (const bool byName : {false, true}) {
      std::map<std::pair<Digest, std::string_view>, std::array<std::vector<Suspect*>, 2>> alike;
      for (const std::size_t side : {0U, 1U}) {
        for (Suspect& one : side == 0 ? missing_ : found_) {
          const Digest text = one.says == Digest() || withoutText_.contains(one.bytes) ? one.bytes : one.says;
          if (!one.matched && text != Digest())
            alike[{text, byName ? std::string_view(one.name) : ""}].at(side).push_back(&one);
        }
      }
      for (const auto& [text, sides] : alike) {
        if (sides[0].size() == 1 && sides[1].size() == 1)
          sides[0][0]->matched = sides[1][0]->matched = follow(sides[0][0]->path, sides[1][0]->path);
      }
    }
    for (const auto sign : {&Suspect::name, &Suspect::program}) doubt(sign, onHost, moves);
  }

 private:
  void read() {
    for (Suspect& member : missing_) {
      const std::optional<Bytes> base = ledger_.bases().read(member.path, member.bytes);
      if (base) examine(member, base->view(), nullptr);
      if (!base) withoutText_.insert(member.bytes);
    }
    forEachMember(MemberSizes(files_), [&](std::size_t at) {
      try {
        const Content content =
            kindAt(files_[at].file) == FileKind::Regular ? load(files_[at]) : Content{.bytes = {}, .tooLarge = true};
        if (content.tooLarge) return InOrder();
        found_[at].bytes = digestOf(content.bytes.view());
        examine(found_[at], content.bytes.view(), files_[at].settings);
      } catch (const std::system_error&) {
        found_[at].says = {};  // Its name may still tell.
      }
      return InOrder();
    });
  }

  /// Members and files that share their `sign`. Each is named with the first of the other side, so that many namesakes
  /// stay cheap.
  void doubt(std::string Suspect::*sign, bool onHost, Moves& moves) const {
    const auto firstsOf = [&](const std::vector<Suspect>& side) {
      std::map<std::string_view, const Suspect*> firsts;
      for (const Suspect& one : side) {
        if (!one.matched && !(one.*sign).empty()) firsts.try_emplace(one.*sign, &one);
      }
      return firsts;
    };
    const auto members = firstsOf(missing_);
    const auto files = firstsOf(found_);
    for (const Suspect& member : missing_) {
      if (!member.matched && files.contains(member.*sign))
        moves.waiting.try_emplace(member.path, Doubt{member.path, files.at(member.*sign)->path, onHost});
    }
    for (const Suspect& file : found_) {
      if (file.matched || !members.contains(file.*sign)) continue;
      moves.waiting.try_emplace(file.path, Doubt{members.at(file.*sign)->path, file.path, onHost});
      moves.withheld.insert(file.path);
    }
  }

  Ledger& ledger_;
  std::vector<Suspect> missing_;
  std::vector<Suspect> found_;
  std::vector<Member> files_;
  std::set<Digest> withoutText_;  ///< The bases that the ledger knows only by their digests.
};

}  // namespace

bool isNoWorkOfTree(std::string_view place) {
  static const GlobSet backups({"*~", "#*#", ".#*", ".*.sw[a-p]", "*.bak", "*.orig", "*.rej"});
  const std::string_view name = fileNameOf(place);
  return name.ends_with(kConflictSuffix) || name.starts_with(".git") || backups.matches(name);
}

Moves followMovedOutputs(OutputTree& tree, Ledger& ledger, const std::vector<std::string>& files,
                         const std::function<bool(std::string_view path)>& isOnHost) {
  const auto isThere = [&](const std::string& place) { return std::ranges::binary_search(files, place); };
  Lineup lineup(ledger);
  bool hostLacksOne = false;
  for (const auto& [path, entry] : ledger.members()) {
    if (isThere(entry.place) || !(entry.taken || entry.conflict)) continue;
    lineup.addMissing(path, entry.place);
    hostLacksOne = hostLacksOne || !isOnHost(path);
  }
  for (const std::string& place : lineup.lacksAny() ? std::span(files) : std::span<const std::string>()) {
    // A file at a path of the host has been moved back there, or has followed the host's own move.
    const bool isFree = !isOnHost(place) || ledger.members().contains(place) || hostLacksOne;
    const LedgerEntry owner = ledger.entryOf(ledger.ownerOf(place));
    // One that was sent to the host as a new member is a member in its own right.
    if (isFree && !owner.taken && !owner.conflict && owner.sent.empty() && !isNoWorkOfTree(place))
      lineup.addFile({.path = place, .file = tree.locate(place), .size = statusAt(tree.locate(place)).size});
  }
  Moves moves;
  lineup.match(false, moves, [&](const std::string& path, const std::string& place) {
    if (place != path && isOnHost(place) && (isOnHost(path) || ledger.members().contains(place))) return false;
    const LedgerEntry entry = ledger.entryOf(path);
    ledger.follow(path, place, entry.conflict && !isThere(entry.conflict->file));
    return true;
  });
  std::vector<std::pair<std::string, std::string>> alike;
  for (const auto& [path, entry] : ledger.members()) {
    if (entry.place != path && isOnHost(entry.place) && !isOnHost(path) && !ledger.members().contains(entry.place))
      alike.emplace_back(path, entry.place);
  }
  for (const auto& [path, place] : alike) ledger.rename(path, place);
  return moves;
}

Moves followAllMoves(OutputTree& tree, Ledger& ledger, const Portfolio& host) {
  Moves moves = followMovedOutputs(tree, ledger, filesOfTree(tree.locate({})),
                                   [&](std::string_view path) { return host.find(path) != nullptr; });
  Lineup lineup(ledger);
  const Settings usual;
  for (const auto& [path, entry] : ledger.members()) {
    if (!entry.taken || host.find(path) != nullptr || kindAt(tree.locate(entry.place)) != FileKind::Regular) continue;
    const Member output{.path = entry.place, .file = tree.locate(entry.place), .settings = &usual};
    if (entry.conflict || !entry.sent.empty() || hasChanged(ledger, path, entry, output, false))
      lineup.addMissing(path, path);
  }
  for (const Member& member : lineup.lacksAny() ? std::span(host.members) : std::span<const Member>()) {
    if (member.hasContent && !member.outside && !ledger.members().contains(member.path)) lineup.addFile(member);
  }
  lineup.match(true, moves, [&](const std::string& path, const std::string& now) {
    const LedgerEntry entry = ledger.entryOf(path);
    if (!tree.writes() || entry.conflict || statusOf(tree.locate(now))) return false;
    tree.move(entry.place, now);
    ledger.rename(path, now);
    return true;
  });
  for (const auto& [path, entry] : ledger.members()) {
    if (entry.mayHaveMoved != moves.waiting.contains(path)) ledger.setMayHaveMoved(path, !entry.mayHaveMoved);
  }
  return moves;
}

Diagnostic describeDoubt(const OutputTree& tree, const Doubt& doubt) {
  const std::string what =
      doubt.onHost ? fmt::format("the host no longer has {}, which was edited, and its {} may be that member",
                                 printable(doubt.path), printable(doubt.file))
                   : fmt::format("the output of {} is missing, and {} may be it", printable(doubt.path),
                                 printable(tree.locate(doubt.file)));
  return diagnose(
      Code::MaybeMoved, {},
      fmt::format("{}. If so, run {}; if not, {}", what,
                  resolveCommand(tree, doubt.path,
                                 (doubt.file.starts_with('-') ? "--moved-to=" : "--moved-to ") + shellWord(doubt.file)),
                  resolveCommand(tree, doubt.path, "--take host")));
}

void allowForLetterCase(OutputTree& tree, Ledger* ledger, Portfolio& portfolio) {
  if (!ignoresCase(tree.locate(kStateFolder))) return;
  std::unordered_map<std::string, const Member*> byFoldedPath;
  for (Member& member : portfolio.members) {
    if (!member.hasContent || member.outside) continue;
    const auto [first, added] = byFoldedPath.try_emplace(foldCase(member.path), &member);
    if (added) continue;
    member.found = {};
    member.found.add(diagnose(Code::NameClash, {}, printable(first->second->path)));
    member.hasContent = false;
  }
  Manifest& manifest = tree.manifest();
  for (auto entry = manifest.begin(); entry != manifest.end();) {
    const auto current = entry++;
    const auto heir = byFoldedPath.find(foldCase(current->first));
    if (heir == byFoldedPath.end() || heir->second->path == current->first) continue;
    const std::string& path = heir->second->path;
    if (tree.writes() && statusOf(tree.locate(path)))
      tree.disk().rename(tree.locate(current->first), tree.locate(path));
    auto moved = manifest.extract(current);
    if (ledger != nullptr && ledger->ownerOf(moved.key()) == moved.key()) ledger->rename(moved.key(), path);
    moved.key() = path;
    manifest.insert(std::move(moved));
  }
}

}  // namespace cobfree
