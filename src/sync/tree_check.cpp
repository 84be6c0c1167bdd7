#include "compare/merge_steps.h"
#include "sync/edited_tree.h"
#include "sync/night.h"

namespace cobfree {
namespace {

class TreeChecker {
 public:
  TreeChecker(OutputTree& tree, Ledger& ledger, const TouchedFiles& touched, const Build& build, Closing& closing)
      : tree_(tree), ledger_(ledger), touched_(touched), build_(build), closing_(closing), settings_(ledger) {}

  /// True if every COPY could read its book.
  bool run() {
    readTree();
    bool sound = true;
    bool mended = false;
    for (std::size_t index = 0; index < members().size(); ++index) {
      if (!hasMisreadCopy(index)) continue;
      sound = false;
      mended = mendOrReport(index) || mended;
    }
    if (build_.compiler && mended) readTree();
    if (build_.compiler) compile(*build_.compiler);
    return sound;
  }

 private:
  [[nodiscard]] const std::vector<Member>& members() const { return read_->portfolio().members; }
  BookIndex& books() { return read_->library().index(); }
  [[nodiscard]] bool isTouched(std::size_t index) const { return touched_.contains(members()[index].path); }
  [[nodiscard]] LedgerEntry entryAt(const std::string& place) const { return ledger_.entryOf(ledger_.ownerOf(place)); }

  void readTree() {
    Portfolio portfolio =
        walk({.sources = {tree_.locate({})}, .fingerprints = true, .copyFolders = build_.copyFolders}, build_.profile);
    std::erase_if(portfolio.members, [](const Member& member) { return member.path.ends_with(kConflictSuffix); });
    for (Member& member : portfolio.members) {
      if (member.outside) continue;
      const std::string path = ledger_.ownerOf(member.path);
      member.settings =
          &settings_.of(ledger_.entryOf(path), path.empty() ? *member.settings : build_.profile.settingsFor(path));
    }
    portfolio.linkCache = &tree_.cache("tree-links");
    read_ = std::make_unique<ReadTree>(std::move(portfolio));
  }

  /// The faults among the host's own members are the host's.
  bool hasMisreadCopy(std::size_t index) {
    return !members()[index].outside &&
           std::ranges::any_of(books().linksOfMember(index).copies, [&](const Links::Copy& copy) {
             const std::optional<std::size_t> book = books().nearest(index, copy.name, copy.library).member;
             return book && (isTouched(index) || isTouched(*book)) && !books().faultOf(index, copy).empty();
           });
  }

  /// True if the member has been given islands.
  bool mendOrReport(std::size_t index) {
    const Member& member = members()[index];
    const ReadTree::Loaded loaded(*read_, member);
    const Source* source = loaded.text.source();
    if (source == nullptr) return false;
    const std::vector<BookIndex::Misreading> faults = books().misreadingsIn(index, *source);
    std::vector<const Statement*> statements;
    for (const BookIndex::Misreading& fault : faults) {
      if (fault.copy.format.form == Form::Free) statements.push_back(fault.statement);
    }
    const LedgerEntry entry = entryAt(member.path);
    const bool mayMend = isTouched(index) && entry.taken && !entry.conflict && statements.size() == faults.size();
    const std::optional<Bytes> mended = mayMend ? withIslands(Side(loaded.text), statements) : std::nullopt;
    if (!mended || !entry.taken) {
      for (const Diagnostic& error : checkCopies(books(), index, *source))
        closing_.diagnostics.emplace_back(member.shownName(), error);
      return false;
    }
    const NewFile file{mended->view(), loaded.content.mode, digestOf(loaded.text.bytes()), member.file};
    ledger_.takeIn(ledger_.ownerOf(member.path), *entry.taken, &file);
    for (const BookIndex::Misreading& fault : faults) {
      closing_.diagnostics.emplace_back(
          member.shownName(),
          diagnose(Code::FixedIsland, source->locate(fault.statement->firstLine), nameOf(Form::Fixed),
                   fmt::format("the copybook {} is in fixed form", printable(fault.copy.name))));
    }
    return true;
  }

  /// The members that were touched, or copy one that was.
  std::vector<bool> reachedByEdits() {
    std::vector<bool> reached(members().size());
    std::vector<std::size_t> open;
    for (std::size_t index = 0; index < reached.size(); ++index) {
      if (isTouched(index)) open.push_back(index);
    }
    while (!open.empty()) {
      const std::size_t index = open.back();
      open.pop_back();
      if (reached[index]) continue;
      reached[index] = true;
      if (!books().isCopied(index)) continue;
      for (const BookIndex::Call& call : books().callsOf(books().keyOf(index))) open.push_back(call.caller);
    }
    return reached;
  }

  /// A program that did not compile as the host has it is nobody's fault here.
  void compile(const CompilerOptions& compiler) {
    const std::vector<bool> reached = reachedByEdits();
    const auto texts = [&](std::size_t index, const std::function<void(const TextPair&)>& use) {
      const Member& member = members()[index];
      ReadTree::Loaded now(*read_, member);
      const std::string path = ledger_.ownerOf(member.path);
      const std::optional<Bytes> base =
          isTouched(index) ? ledger_.bases().read(path, ledger_.entryOf(path).base()) : std::nullopt;
      const VersionText before(base ? base->view() : now.text.bytes(), member, now.neighbours);
      TextPair pair{.originalBytes = before.bytes(),
                    .pedigree = isTouched(index) && !base ? Pedigree::New : Pedigree::Edited};
      if (reached[index] && now.text.detected().source) {
        pair.converted = &*now.text.detected().source;
        pair.original = before.source() != nullptr ? before.source() : pair.converted;
      }
      use(pair);
    };
    for (const auto& [place, opinion] : crossCheck(compiler, read_->portfolio(), books(), texts, build_.opinions)) {
      for (const Diagnostic& said : opinion) closing_.diagnostics.emplace_back(printable(tree_.locate(place)), said);
    }
  }

  OutputTree& tree_;
  Ledger& ledger_;
  const TouchedFiles& touched_;
  const Build& build_;
  Closing& closing_;
  TreeSettings settings_;
  std::unique_ptr<ReadTree> read_;
};

}  // namespace

Diagnostics checkCopies(BookIndex& books, std::size_t index, const Source& source) {
  Diagnostics errors;
  for (const auto& [statement, copy, fault] : books.misreadingsIn(index, source))
    errors.add(diagnose(Code::CopybookMisread, source.locateLogical(statement->firstLine, statement->offset),
                        printable(copy.name), fault));
  return errors;
}

void checkEditedTree(OutputTree& tree, Ledger& ledger, const TouchedFiles& touched, Digest sources, const Build& build,
                     Closing& closing) {
  if (touched.empty()) return;
  Hasher files;
  for (const auto& [place, digest] : touched) files.add(place + digest.text());
  for (const auto& [path, entry] : ledger.members()) files.add(entry.place + entry.base().text());
  files.add(sources.text());
  Cache& sound = tree.cache(kSoundRuns);
  if (!build.compiler && sources != Digest() && sound.find(files.digest())) return;
  if (TreeChecker(tree, ledger, touched, build, closing).run()) sound.put(files.digest(), {});
  ledger.save();
}

}  // namespace cobfree
