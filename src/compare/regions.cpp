#include <set>

#include "compare/merge_steps.h"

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

  static Extent around(Span rows) { return {2 * std::size_t{rows.begin}, 2 * std::size_t{rows.end}}; }
  /// For no rows, their border.
  static Extent within(Span rows) {
    return rows.empty() ? around(rows) : Extent{2 * std::size_t{rows.begin} + 1, 2 * std::size_t{rows.end} - 1};
  }
  void add(Extent other) { *this = {std::min(first, other.first), std::max(last, other.last)}; }
  void add(std::optional<Span> rows) {
    if (rows) add(within(*rows));
  }
};

/// One way in which a side differs from the base.
struct SideChange {
  enum class Kind : std::uint8_t { Style, Remarks, Code };

  std::size_t side = 0;  ///< 0 is the frame.
  Span from;
  Span to;
  Kind kind = Kind::Style;
  Extent own = Extent::within(from);  ///< It grows to those of others, where they must be decided together.
  Extent touching = kind == Kind::Style ? own : Extent::around(from);
  /// The same, but a line that only has another comment stays in its place, and so reaches no further.
  Extent adjoining = kind == Kind::Code || from.size() != to.size() ? touching : own;
  Extent wide = own;  ///< For code: all where an edit of the other side would conflict.
};

std::set<std::string> wordsOfRow(const Version& version, std::size_t row) {
  std::set<std::string> words;
  for (Terms::Reader reader = version.termsOf({row, row + 1}); const std::optional<Term> term = reader.next();)
    words.insert(upperCase(term->text()));
  return words;
}

/// The rows of code in an edit that were changed, and not deleted or added: all if both sides have as many, else those
/// that keep half of their words.
std::vector<std::pair<std::size_t, std::size_t>> changedRows(const Version& base, const Version& side,
                                                             const Stretch& edit) {
  constexpr std::size_t kMostTried = 8;
  const auto codeRows = [](const Version& version, Span rows) {
    std::vector<std::size_t> found;
    for (std::size_t row = rows.begin; row < rows.end; ++row) {
      if (version.rows()[row].isCode) found.push_back(row);
    }
    return found;
  };
  const std::vector<std::size_t> before = codeRows(base, edit.from);
  const std::vector<std::size_t> after = codeRows(side, edit.to);
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
  for (std::size_t at = 0, next = 0; at < before.size() && next < after.size(); ++at) {
    std::size_t best = before.size() == after.size() ? at : kNone;
    const std::set<std::string> words = best == kNone ? wordsOfRow(base, before[at]) : std::set<std::string>();
    for (std::size_t other = next, most = 0; !words.empty() && other < std::min(next + kMostTried, after.size());
         ++other) {
      const std::set<std::string> others = wordsOfRow(side, after[other]);
      const auto kept = static_cast<std::size_t>(
          std::ranges::count_if(words, [&](const std::string& word) { return others.contains(word); }));
      if (kept > most && 2 * kept >= std::max(words.size(), others.size()))
        std::tie(best, most) = std::pair(other, kept);
    }
    if (best == kNone) continue;
    pairs.emplace_back(before[at], after[best]);
    next = best + 1;
  }
  return pairs;
}

/// Finds the changes of one side.
class SideChangeFinder {
 public:
  SideChangeFinder(const Trio& trio, const Statements& statements, std::size_t side, std::vector<SideChange>& found)
      : trio_(trio),
        base_(trio.base),
        side_(side == 0 ? trio.frame : trio.other),
        number_(side),
        statements_(statements),
        own_(side_.version()),
        found_(found) {}

  void run(const std::vector<Stretch>& alignment) {
    std::size_t same = 0;  // The rows right before the stretch that match one for one.
    for (const Stretch& stretch : alignment) {
      if (stretch.kind == Stretch::Kind::Same) {
        for (std::size_t at = 0; at < stretch.from.size(); ++at)
          addSameCode(stretch.from.begin + at, stretch.to.begin + at);
      } else if (stretch.kind == Stretch::Kind::Moved) {
        addCode(stretch.from, stretch.to);
      } else if (haveSameTerms({&base_.code(), stretch.from}, {&side_.code(), stretch.to})) {
        addNoCode(stretch.from, stretch.to);
      } else if (stretch.from.empty() || stretch.to.empty()) {
        addInsertedOrDeleted(stretch, same);
      } else {
        addEdit(stretch);
      }
      same = stretch.kind == Stretch::Kind::Same ? stretch.from.size() : 0;
    }
  }

 private:
  void addSameCode(std::size_t row, std::size_t own) {
    const Line& before = base_.version().firstLine(row);
    const Line& now = side_.version().firstLine(own);
    const bool relaid =
        number_ == 1 && (trio_.otherLayoutCounts ? !isLaidOutAlike(before, now)
                                                 : trio_.otherIslandsCount && before.format != now.format);
    if (relaid || base_.version().rows()[row].key != side_.version().rows()[own].key)
      addNoCode({row, row + 1}, {own, own + 1});
  }

  void addNoCode(Span from, Span to) {
    if (from.empty() && to.empty()) return;
    const bool alike = remarksIn({&base_.version(), from}) == remarksIn({&side_.version(), to});
    found_.push_back({number_, from, to, alike ? SideChange::Kind::Style : SideChange::Kind::Remarks});
  }

  void addCode(Span from, Span to) {
    SideChange& edit = found_.emplace_back(SideChange{number_, from, to, SideChange::Kind::Code});
    if (trio_.touchingConflicts) edit.wide = edit.touching;
    if (statements_.isMidway(from.begin) || own_.isMidway(to.begin)) edit.wide.add(statements_.before(from.begin));
    if (statements_.isMidway(from.end) || own_.isMidway(to.end)) edit.wide.add(statements_.after(from.end));
  }

  /// The comments before and after the code are changes of their own.
  void addRows(Span from, Span to) {
    const auto codeOf = [](const Version& version, Span rows) {
      while (!rows.empty() && !version.rows()[rows.begin].isCode) ++rows.begin;
      while (!rows.empty() && !version.rows()[rows.end - 1].isCode) --rows.end;
      return rows;
    };
    const Span before = codeOf(base_.version(), from);
    const Span after = codeOf(side_.version(), to);
    addNoCode({from.begin, before.begin}, {to.begin, after.begin});
    if (!before.empty() || !after.empty()) addCode(before, after);
    addNoCode({before.end, from.end}, {after.end, to.end});
  }

  /// Among others like them, the rows could as well stand further up, by at most `same`.
  void addInsertedOrDeleted(const Stretch& edit, std::size_t same) {
    const std::vector<Row>& rows = (edit.from.empty() ? side_ : base_).code().rows();
    const Span moved = edit.from.empty() ? edit.to : edit.from;
    std::size_t up = 0;
    while (up < same && rows[moved.begin - up - 1].key == rows[moved.end - up - 1].key) ++up;
    if (up == 0) return addRows(edit.from, edit.to);
    addCode(edit.from, edit.to);
    found_.back().wide.add(Extent::around({edit.from.begin - up, edit.from.begin}));
  }

  void addEdit(const Stretch& edit) {
    std::size_t from = edit.from.begin;
    std::size_t to = edit.to.begin;
    for (const auto& [row, own] : changedRows(base_.version(), side_.version(), edit)) {
      addRows({std::exchange(from, row + 1), row}, {std::exchange(to, own + 1), own});
      addCode({row, row + 1}, {own, own + 1});
    }
    addRows({from, edit.from.end}, {to, edit.to.end});
  }

  const Trio& trio_;
  const Side& base_;
  const Side& side_;
  std::size_t number_;
  const Statements& statements_;
  Statements own_;
  std::vector<SideChange>& found_;
};

/// Calls `use` for each run of `changes` whose extents overlap.
template <typename Use>
void forEachCluster(std::span<SideChange> changes, Extent SideChange::*extent, Use use) {
  std::ranges::stable_sort(changes, {}, [&](const SideChange& one) { return (one.*extent).first; });
  while (!changes.empty()) {
    std::size_t count = 0;
    for (std::size_t last = (changes[0].*extent).last; count < changes.size() && (changes[count].*extent).first <= last;
         ++count)
      last = std::max(last, (changes[count].*extent).last);
    use(changes.first(count));
    changes = changes.subspan(count);
  }
}

/// Gives the regions of clusters, which must come in order and leave out no change.
class RegionCounter {
 public:
  Region next(std::span<const SideChange> cluster) {
    Span base = cluster[0].from;
    const std::array<std::size_t, 2> before = shifts_;
    for (const SideChange& one : cluster) {
      base = {std::min(base.begin, one.from.begin), std::max(base.end, one.from.end)};
      // These wrap around if a side has lost rows.
      shifts_.at(one.side) += one.to.size() - one.from.size();
    }
    return {base, {base.begin + before[0], base.end + shifts_[0]}, {base.begin + before[1], base.end + shifts_[1]}};
  }

 private:
  std::array<std::size_t, 2> shifts_{};
};

bool hasBothSides(std::span<const SideChange> cluster) {
  return std::ranges::any_of(cluster, [&](const SideChange& one) { return one.side != cluster[0].side; });
}

void bindTogether(std::span<SideChange> cluster) {
  Extent all = cluster[0].own;
  for (const SideChange& one : cluster) all.add(one.own);
  for (SideChange& one : cluster) one.own = all;
}

/// Both sides have made the same change, though perhaps on other lines, as when an upload has put a comment on a card
/// of its own. One may have given it IDs.
bool isOneChange(const Trio& trio, const Region& region) {
  const Remarks base = remarksIn({&trio.base.version(), region.base});
  const Remarks frame = remarksIn({&trio.frame.version(), region.frame});
  const Remarks other = remarksIn({&trio.other.version(), region.other});
  return frame.text == other.text && (frame.hasIdsOf(other) || frame.hasIdsOf(base) || other.hasIdsOf(base)) &&
         haveSameTerms({&trio.frame.code(), region.frame}, {&trio.other.code(), region.other});
}

/// Both sides have added one comment, which must not stand twice if an edit beside it has shifted it on one side.
bool sharesNewComment(const Trio& trio, const Region& region) {
  const std::set<std::string> base = commentsIn({&trio.base.version(), region.base});
  const std::set<std::string> frame = commentsIn({&trio.frame.version(), region.frame});
  return std::ranges::any_of(commentsIn({&trio.other.version(), region.other}),
                             [&](const std::string& words) { return frame.contains(words) && !base.contains(words); });
}

}  // namespace

bool isLaidOutAlike(const Line& one, const Line& other) {
  const auto startOf = [](const Line& line) {
    return (line.code.empty() ? line.comment.begin : line.code.begin) -
           std::min(line.area.begin, line.comment.begin + line.code.begin);
  };
  return one.format == other.format && (one.kind == LineKind::Blank || startOf(one) == startOf(other));
}

std::vector<Region> regionsOf(const Trio& trio, const std::array<std::vector<Stretch>, 2>& alignments) {
  const Statements statements(trio.base.version());
  std::vector<SideChange> all;
  for (const std::size_t side : {0U, 1U}) SideChangeFinder(trio, statements, side, all).run(alignments.at(side));
  const auto bindWhere = [&](Extent SideChange::*extent, auto belongTogether) {
    RegionCounter counter;
    forEachCluster(all, extent, [&](std::span<SideChange> cluster) {
      if (const Region region = counter.next(cluster); hasBothSides(cluster) && belongTogether(trio, region))
        bindTogether(cluster);
    });
  };
  bindWhere(&SideChange::touching, isOneChange);
  bindWhere(&SideChange::adjoining, sharesNewComment);
  const auto others =
      std::partition(all.begin(), all.end(), [](const SideChange& one) { return one.kind == SideChange::Kind::Code; });
  forEachCluster({all.begin(), others}, &SideChange::wide, [](std::span<SideChange> cluster) {
    if (hasBothSides(cluster)) bindTogether(cluster);
  });
  std::vector<Region> regions;
  RegionCounter counter;
  forEachCluster(all, &SideChange::own, [&](std::span<SideChange> cluster) {
    [[maybe_unused]] const Region& region = regions.emplace_back(counter.next(cluster));
    assert(regions.size() == 1 || regions[regions.size() - 2].base.end <= region.base.begin);
    assert(region.frame.end <= trio.frame.version().size() && region.other.end <= trio.other.version().size());
  });
  return regions;
}

}  // namespace cobfree
