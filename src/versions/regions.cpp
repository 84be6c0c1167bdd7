#include "versions/regions.h"

#include <cassert>
#include <functional>

#include "syntax/queries.h"

namespace cobfree {
namespace {

/// For each row of code, the rows of the statement, entry or header that it is a part of.
class Statements {
 public:
  explicit Statements(const Version& version) : first_(version.size() + 1, kNoRow), end_(version.size()) {
    const Source& source = version.source();
    std::uint32_t open = kNoRow;
    for (std::uint32_t row = 0; row < version.size(); ++row) {
      const Span lines = version.rows()[row].lines;
      if (source.lines[lines.begin].kind != LineKind::Code) continue;
      if (open == kNoRow || !continuesNode(source, lines.begin)) open = row;
      first_[row] = open;
      end_[open] = row + 1;
    }
    nextCode_.assign(version.size() + 1, static_cast<std::uint32_t>(version.size()));
    for (std::size_t row = version.size(); row-- > 0;)
      nextCode_[row] = first_[row] != kNoRow ? static_cast<std::uint32_t>(row) : nextCode_[row + 1];
    lastCode_.assign(version.size() + 1, kNoRow);
    for (std::uint32_t row = 0; row < version.size(); ++row)
      lastCode_[row + 1] = first_[row] != kNoRow ? row : lastCode_[row];
  }

  [[nodiscard]] bool hasCode(Span rows) const { return nextCode_[rows.begin] < rows.end; }
  /// Whether the first code from `row` on goes on with a statement that began before.
  [[nodiscard]] bool isMidway(std::size_t row) const { return first_[nextCode_[row]] < row; }
  /// The statement of the last code before `row`, and of the first from `row` on.
  [[nodiscard]] std::optional<Span> before(std::size_t row) const { return of(lastCode_[row]); }
  [[nodiscard]] std::optional<Span> after(std::size_t row) const { return of(nextCode_[row]); }

 private:
  static constexpr std::uint32_t kNoRow = UINT32_MAX;

  [[nodiscard]] std::optional<Span> of(std::uint32_t row) const {
    return row >= end_.size() ? std::nullopt : std::optional(Span(first_[row], end_[first_[row]]));
  }

  std::vector<std::uint32_t> first_, end_, nextCode_, lastCode_;
};

/// Closed, in half steps: the border before row n is 2n, and the row 2n + 1.
struct Extent {
  std::size_t first = 0;
  std::size_t last = 0;

  static Extent within(Span rows) { return {2 * std::size_t{rows.begin} + 1, 2 * std::size_t{rows.end} - 1}; }
  void add(std::optional<Span> rows) {
    if (rows) *this = {std::min(first, within(*rows).first), std::max(last, within(*rows).last)};
  }
};

struct Departure {
  std::size_t side = 0;  ///< 0 is the frame.
  Stretch stretch;
  Extent own;
  Extent wide;  ///< With the statements that it touches, and the other places at which it could stand.
};

bool isLaidOutAlike(const Version& one, std::size_t row, const Version& other, std::size_t otherRow) {
  const Line& a = one.firstLine(row);
  const Line& b = other.firstLine(otherRow);
  const auto startOf = [](const Line& line) {
    return (line.code.empty() ? line.comment.begin : line.code.begin) -
           std::min(line.area.begin, line.comment.begin + line.code.begin);
  };
  return a.format == b.format && (a.kind == LineKind::Blank || startOf(a) == startOf(b));
}

class Merging {
 public:
  Merging(const Version& base, const Descendant& frame, const Descendant& other)
      : base_(base), sides_{&frame, &other}, statements_(base) {}

  std::vector<Region> run(bool otherLayoutCounts) && {
    addChanges(0, false);
    addChanges(1, otherLayoutCounts);
    forEachCluster(changes_, &Departure::wide, [&](std::span<Departure> wide) {
      if (edits(wide, 0) && edits(wide, 1)) return addRegion(wide);
      forEachCluster(wide, &Departure::own, [&](std::span<Departure> narrow) { addRegion(narrow); });
    });
    return std::move(regions_);
  }

 private:
  static bool edits(std::span<const Departure> cluster, std::size_t side) {
    return std::ranges::any_of(cluster,
                               [&](const Departure& change) { return change.side == side && change.stretch.isEdit(); });
  }

  static void forEachCluster(std::span<Departure> changes, Extent Departure::*reach,
                             const std::function<void(std::span<Departure>)>& use) {
    std::ranges::stable_sort(changes, {}, [&](const Departure& change) { return (change.*reach).first; });
    while (!changes.empty()) {
      std::size_t count = 0;
      for (std::size_t last = (changes[0].*reach).last; count < changes.size() && (changes[count].*reach).first <= last;
           ++count)
        last = std::max(last, (changes[count].*reach).last);
      use(changes.first(count));
      changes = changes.subspan(count);
    }
  }

  void addChanges(std::size_t side, bool layoutCounts) {
    const Version& version = sides_.at(side)->version;
    const Statements own(version);
    std::size_t same = 0;  // The rows right before the stretch that match one for one.
    for (const Stretch& stretch : sides_.at(side)->alignment) {
      if (stretch.isEdit()) addEdit(side, stretch, own, same);
      if (stretch.kind == Stretch::Kind::Relaid)
        changes_.push_back({side, stretch, Extent::within(stretch.from), Extent::within(stretch.from)});
      same = stretch.kind == Stretch::Kind::Same ? stretch.from.size() : 0;
      for (std::size_t at = 0; layoutCounts && at < same; ++at) {
        const Stretch row{{stretch.from.begin + at, stretch.from.begin + at + 1},
                          {stretch.to.begin + at, stretch.to.begin + at + 1},
                          Stretch::Kind::Relaid};
        if (!isLaidOutAlike(base_, row.from.begin, version, row.to.begin))
          changes_.push_back({side, row, Extent::within(row.from), Extent::within(row.from)});
      }
    }
    if (side == 1) otherLayoutCounts_ = layoutCounts;
  }

  void addEdit(std::size_t side, const Stretch& edit, const Statements& own, std::size_t same) {
    const Version& version = sides_.at(side)->version;
    const Extent reach{2 * std::size_t{edit.from.begin}, 2 * std::size_t{edit.from.end}};
    Extent wide = reach;
    if (edit.from.empty() || edit.to.empty()) {
      const std::vector<Row>& rows = (edit.from.empty() ? version : base_).rows();
      const Span moved = edit.from.empty() ? edit.to : edit.from;
      for (std::size_t up = 1; up <= same && rows[moved.begin - up].key == rows[moved.end - up].key; ++up)
        wide.first -= 2;
    }
    if (statements_.hasCode(edit.from) || own.hasCode(edit.to)) {
      if (statements_.isMidway(edit.from.begin) || own.isMidway(edit.to.begin))
        wide.add(statements_.before(edit.from.begin));
      if (statements_.isMidway(edit.from.end) || own.isMidway(edit.to.end)) wide.add(statements_.after(edit.from.end));
    }
    changes_.push_back({side, edit, reach, wide});
  }

  void addRegion(std::span<const Departure> cluster) {
    Span base = cluster[0].stretch.from;
    for (const Departure& change : cluster)
      base = {std::min(base.begin, change.stretch.from.begin), std::max(base.end, change.stretch.from.end)};
    const std::array<std::size_t, 2> before = shifts_;
    // These wrap around if a side has lost rows.
    for (const Departure& change : cluster)
      shifts_.at(change.side) += change.stretch.to.size() - change.stretch.from.size();
    Region region{
        base, {base.begin + before[0], base.end + shifts_[0]}, {base.begin + before[1], base.end + shifts_[1]}};
    if (edits(cluster, 0) && edits(cluster, 1)) {
      if (!sayTheSame({&sides_[0]->version, region.frame}, {&sides_[1]->version, region.other}))
        region.choice = Region::Choice::Conflict;
    } else if (edits(cluster, 1) ||
               (!edits(cluster, 0) && otherLayoutCounts_ && std::ranges::count(cluster, 1, &Departure::side) > 0)) {
      region.choice = Region::Choice::Other;
    }
    assert(regions_.empty() || regions_.back().base.end <= base.begin);
    assert(region.frame.end <= sides_[0]->version.size() && region.other.end <= sides_[1]->version.size());
    regions_.push_back(region);
  }

  const Version& base_;
  std::array<const Descendant*, 2> sides_;
  Statements statements_;
  bool otherLayoutCounts_ = false;
  std::vector<Departure> changes_;
  std::array<std::size_t, 2> shifts_{};
  std::vector<Region> regions_;
};

}  // namespace

std::vector<Region> regionsOf(const Version& base, const Descendant& frame, const Descendant& other,
                              bool otherLayoutCounts) {
  return Merging(base, frame, other).run(otherLayoutCounts);
}

}  // namespace cobfree
