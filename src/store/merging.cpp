#include "store/merging.h"

#include "portfolio/host_tree.h"
#include "reading/storage.h"
#include "store/backups.h"
#include "system/whole_files.h"
#include "text/characters.h"
#include "versions/merge.h"

namespace cobfree {
namespace {

class OutputMerger {
 public:
  OutputMerger(OutputTree& tree, MergeState& state, const Member& member, const Delivery& delivery, Digest digest,
               MemberResult& result)
      : tree_(tree),
        state_(state),
        member_(member),
        delivery_(delivery),
        digest_(digest),
        result_(result),
        file_(tree.locate(member.path)) {}

  bool run() {
    const OutputEntry* earlier = tree_.entryFor(member_.path);
    std::optional<Bytes> base = earlier != nullptr ? state_.base(member_.path, earlier->file.digest) : std::nullopt;
    // An OUT from before `--merge` has no bases, but shows whether the host has changed.
    const bool hostIsAsItWas =
        earlier != nullptr &&
        (earlier->file.digest == digest_ || (!base && earlier->made.source == delivery_.sourceDigest(member_)));
    if (hostIsAsItWas) return settle(Placement::Kept);
    if (result_.outcome.status == Status::Refused) {
      result_.placement = Placement::NotWritten;
      return false;
    }
    const std::optional<MergeState::Conflict> open = state_.conflictOf(member_.path);
    const bool stillOpen = open && !(earlier != nullptr && earlier->file.digest == open->result);
    // People may be at work on the text with the markers, so it stays as it is, and `resolve` means that very change.
    if (stillOpen && statusOf(file_ + std::string(kConflictSuffix))) {
      return report(fmt::format("the conflict is still open{}",
                                open->result == digest_ ? "" : ", and a later change of the host waits for it"));
    }
    const Bytes ours = File::open(file_).readAll();
    NoNeighbours books;
    const Merged merged = merge({base ? std::optional(base->view()) : std::nullopt,
                                 ours.view(),
                                 delivery_.bytes(),
                                 {"the converted tree", "the host"},
                                 true},
                                member_, books);
    if (merged.bytes && merged.conflicts == 0 && !stillOpen) return write(ours.view(), merged.bytes->view());
    if (const Diagnostic* error = merged.errors[1].first(Severity::Error);
        error != nullptr && error->code != Code::MergeFailed && !stillOpen) {
      result_.placement = Placement::NotWritten;
      const std::string place =
          error->location.line == 0 ? "" : fmt::format(":{}:{}", error->location.line, error->location.column);
      // The message is shown with the host's member, so it names the place in the output.
      Diagnostic said =
          error->code == Code::UnreadableEdit ? *error : diagnose(Code::UnreadableEdit, {}, error->message);
      said.location = {};
      said.message = fmt::format("{}{}: {}", printable(file_), place, said.message);
      result_.outcome.diagnostics.add(std::move(said));
      return false;
    }
    state_.addBase(member_.path, digest_, delivery_.bytes(), delivery_.content.mode);
    state_.open(member_.path, digest_, merged.bytes ? merged.bytes->view() : delivery_.bytes(), delivery_.content.mode);
    return report(!merged.bytes ? "the two texts cannot be merged; the host's is shown whole"
                  : base        ? "the host changed what was edited in the output too"
                         : "the output was edited, and there is no base to tell the host's changes from those edits");
  }

 private:
  bool report(const std::string& what) {
    result_.placement = Placement::Conflict;
    result_.outcome.diagnostics.add(
        diagnose(Code::MergeConflict, {}, fmt::format("{}. See {}{}", what, printable(file_), kConflictSuffix)));
    return false;
  }

  bool settle(Placement placement) {
    state_.addBase(member_.path, digest_, delivery_.bytes(), delivery_.content.mode);
    state_.close(member_.path);
    result_.placement = placement;
    return true;
  }

  /// It is not announced in the journal, since it is not cobfree's own. After a kill, the next run finds the host's
  /// change on both sides.
  bool write(std::string_view ours, std::string_view merged) {
    if (merged == ours) return settle(Placement::Kept);
    state_.addBase(member_.path, digest_, delivery_.bytes(), delivery_.content.mode);
    Backups(tree_).replace(member_.path, ours, merged, false);
    result_.written = true;
    return settle(Placement::Merged);
  }

  OutputTree& tree_;
  MergeState& state_;
  const Member& member_;
  const Delivery& delivery_;
  Digest digest_;
  MemberResult& result_;
  std::string file_;
};

}  // namespace

bool mergeIntoOutput(OutputTree& tree, MergeState& state, const Member& member, const Delivery& delivery, Digest digest,
                     MemberResult& result) {
  return OutputMerger(tree, state, member, delivery, digest, result).run();
}

std::string resolveConflict(OutputTree& tree, MergeState& state, const std::string& path) {
  const std::optional<MergeState::Conflict> conflict = state.conflictOf(path);
  if (!conflict) return "it has no open conflict";
  if (tree.inspect(path).status.kind != FileKind::Regular) return "the output is not there";
  const std::string text = asUtf8(File::open(tree.locate(path)).readAll().view());
  std::size_t number = 1;
  for (std::string_view rest = text; !rest.empty(); ++number) {
    if (const std::string_view line = takeLine(rest); line.starts_with("<<<<<<< ") || line.starts_with(">>>>>>> "))
      return fmt::format("line {} still has a conflict marker", number);
  }
  tree.manifest()[path] = {WrittenFile(conflict->result)};
  return {};
}

}  // namespace cobfree
