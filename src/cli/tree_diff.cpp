#include "base/system/files.h"
#include "cli/comparison.h"
#include "compare/diff.h"
#include "member/detect/storage.h"
#include "portfolio/walk.h"

namespace cobfree {
namespace {

bool isCompared(const Member* member) { return member != nullptr && member->hasContent; }

void loadSide(ReadTree& tree, const Member* member, std::optional<ReadTree::Loaded>& side, Diagnostics& errors) {
  if (member != nullptr && !member->hasContent && member->found.failed()) errors = member->found;
  try {
    if (isCompared(member)) side.emplace(tree, *member);
  } catch (const std::system_error& error) {
    errors.add(diagnose(Code::Unreadable, {}, error.code().message()));
  }
}

/// The same text may be another program for a reason that lies outside its rows, such as a caller's REPLACING.
bool findOutsideDifference(ReadTree& oldTree, const Version& old, const Version& now, MemberDiff& diff) {
  std::optional<Surroundings> around;
  const std::optional<Difference> other = findOtherProgram(old.terms(), now.terms(), [&]() -> const Surroundings& {
    // Letter case is an edit anyway, so it does not matter who publishes names.
    return around ? *around
                  : around.emplace(surroundingsOf(oldTree.library().index(), oldTree.indexOf(*diff.old),
                                                  [](std::size_t) { return false; }));
  });
  if (other) diff.errors[1].add(diagnose(other->code, other->converted, other->detail));
  return other.has_value();
}

/// Notes what is wrong with `side`. False if it is binary or too large to be shown as lines.
bool checkSide(const ReadTree::Loaded& side, bool asCobol, Diagnostics& errors) {
  const std::string_view bytes = side.text.bytes();
  if (!asCobol && (side.content.tooLarge || looksBinary(bytes) || contains(bytes, '\0'))) return false;
  if (const Diagnostic* error = side.text.detected().diagnostics.first(Severity::Error)) errors.add(*error);
  if (!hasTooManyLines(bytes)) return true;
  if (!errors.failed()) errors.add(diagnose(Code::LimitExceeded, {}, kTooManyLines));
  return false;
}

/// False if the two say the same.
bool findDifference(ReadTree& oldTree, ReadTree& newTree, MemberDiff& diff) {
  const std::array members{diff.old, diff.now};
  if (isCompared(diff.old) && isCompared(diff.now) && diff.old->fingerprint && diff.now->fingerprint &&
      diff.old->fingerprint->digest == diff.now->fingerprint->digest)
    return false;
  std::array<std::optional<ReadTree::Loaded>, 2> sides;
  for (const std::size_t at : {0U, 1U}) {
    loadSide(at == 0 ? oldTree : newTree, members.at(at), sides.at(at), diff.errors.at(at));
  }
  if (diff.errors[0].failed() || diff.errors[1].failed()) return true;
  auto& [old, now] = sides;
  if (!old && !now) return false;
  if (old && now && (old->content.tooLarge || now->content.tooLarge))
    return File::open(diff.old->file).digest() != File::open(diff.now->file).digest();
  if (old && now) holdForComparing(old->text, now->text);
  const bool asCobol =
      std::ranges::all_of(sides, [](const auto& side) { return !side || side->text.source() != nullptr; });
  std::array<Source, 2> plain;
  std::vector<Version> versions;
  for (const std::size_t at : {0U, 1U}) {
    const std::optional<ReadTree::Loaded>& side = sides.at(at);
    if (side && !checkSide(*side, asCobol, diff.errors.at(at))) return true;
    if (!side || !asCobol) plain.at(at) = plainSource(side ? side->text.bytes() : "");
    versions.emplace_back(side && asCobol ? *side->text.source() : plain.at(at),
                          *(diff.old != nullptr ? diff.old : diff.now)->settings);
  }
  diff.hunks = hunksOf(versions[0], versions[1]);
  return !diff.hunks.empty() || !old || !now || findOutsideDifference(oldTree, versions[0], versions[1], diff);
}

}  // namespace

void diffTrees(ReadTree& old, ReadTree& now, bool singlePair, const std::function<void(const MemberDiff&)>& show) {
  const std::vector<MemberPair> pairs = pairTrees(old.portfolio(), now.portfolio(), singlePair);
  for (ReadTree* tree : {&old, &now}) {
    if (!tree->portfolio().members.empty()) tree->library().index().usesOf(0);
  }
  const auto compare = [&](std::size_t at) -> InOrder {
    const auto diff = std::make_shared<MemberDiff>(MemberDiff{pairs[at], {}, {}});
    if (!findDifference(old, now, *diff)) return {};
    return [&show, diff] { show(*diff); };
  };
  forEachMember({pairs.size(), [&](std::size_t at) { return pairs[at].size(); }}, compare, Order::Members);
}

}  // namespace cobfree
