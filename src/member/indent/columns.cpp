#include "member/indent/columns.h"

namespace cobfree {
namespace {

/// Fewer blanks after a level number or a verb are a habit, as in `05  NAME`, and no column.
constexpr std::size_t kWideHabit = 3;

bool isPictureWord(Symbol symbol) { return symbol == "PIC"_word || symbol == "PICTURE"_word; }

/// A word or sign that a reader's eye goes by, unlike an operand.
bool isLandmark(Symbol symbol) {
  return symbol == Symbol::Comment || (symbol >= Symbol::Plus && symbol < Symbol::FirstWord) ||
         vocabulary().cased[indexOf(symbol)];
}

}  // namespace

WordColumns::WordColumns(const Source& source, const Levels& levels, const LayoutOptions& options)
    : source_(source), levels_(levels), options_(options) {
  addCells();
  connect();
  alignPictures();
  std::vector<bool> leads(cells_.size());
  for (const Cell& cell : cells_) {
    if (cell.leader != kNoIndex) leads[cell.leader] = true;
  }
  for (std::uint32_t at = 0; at < cells_.size(); ++at) {
    if (leads[at] || cells_[at].leader != kNoIndex || isInColumn(cells_[at])) order_.push_back(at);
  }
  std::ranges::stable_sort(order_, {}, [&](std::uint32_t at) { return cells_[at].column; });
}

void WordColumns::addCells() {
  // Nothing is aligned across a header.
  constexpr std::uint32_t kPastHeader = 100;
  const std::span<const Token> tokens = source_.tokens();
  cells_.reserve(tokens.size());
  Cell place;
  std::uint32_t records = 0;
  for (const LayoutBlock& block : levels_.blocks) {
    const Node& node = source_.structure().nodes[block.node];
    if (node.kind <= NodeKind::Paragraph) place.row += kPastHeader;
    if (node.level == 1 || node.level == 77 || (node.level != 0 && place.record == 0)) ++records;
    if (node.kind != NodeKind::Insertion) place.record = node.level != 0 ? records : 0;
    for (std::size_t first = node.tokens.begin, end = first;
         first < tokens.size() && tokens[first].line() < block.lines.end; first = end) {
      place.line = tokens[first].line();
      while (end < tokens.size() && tokens[end].line() == place.line) ++end;
      ++place.row;
      if (levels_.opensNode[place.line]) place.owner = place.line;
      if (levels_.movable[place.line]) addCellsOf(place, tokens.subspan(first, end - first));
    }
  }
}

void WordColumns::addCellsOf(Cell place, std::span<const Token> tokens) {
  const Line& line = source_.lines[place.line];
  const std::string_view code = line.codeText();
  const bool isPlain = !hasHighBytes(code);
  std::size_t measured = 0;
  place.column = static_cast<int>(line.code.begin);
  place.opener = tokens[0].symbol();
  const auto add = [&](Symbol symbol, Span gap) {
    const std::string_view passed = code.substr(measured, gap.begin - measured);
    place.column += static_cast<int>(
        gap.size() + (isPlain ? passed.size() : columnsOf(passed, source_.text.encoding->charset, Columns::Width)));
    measured = gap.end;
    std::tie(place.symbol, place.gap) = std::pair(symbol, gap);
    cells_.push_back(place);
  };
  const bool hasSecond = levels_.opensNode[place.line] || vocabulary().reserved[indexOf(place.opener)];
  // A line that goes far to the left takes along the operands that stand close together.
  constexpr int kFar = 12;
  const bool goesFar = levels_.shifts[place.line] < -kFar && place.record == 0;
  for (const Token& token : tokens) {
    if (token.zone() != Zone::Code) return;
    const Span gap = place.ordinal == 0 ? Span() : Span((&token - 1)->end().offset, token.offset());
    const std::size_t leastGap = goesFar && !isLandmark(token.symbol()) ? kWideHabit : 1;
    const bool isPicture = isPictureWord(token.symbol());
    place.isSecond = place.ordinal == 1 && hasSecond && !isPicture;
    if (place.ordinal == 0 ? !levels_.opensNode[place.line]
                           : gap.size() >= leastGap && !(isPicture && options_.keepsPictures))
      add(token.symbol(), gap);
    ++place.ordinal;
  }
  place.isSecond = false;
  const std::string_view rest = line.slice({line.code.end, std::max(line.area.end, line.code.end)});
  if (line.format.isFree() && rest.starts_with(' ') && !trimLeft(rest).empty())
    add(Symbol::Comment, {code.size(), code.size() + rest.size() - trimLeft(rest).size()});
}

/// Both stand in the same column, which may be chance.
bool WordColumns::areOfOneColumn(const Cell& above, const Cell& below) {
  constexpr std::uint32_t kReachOfLandmark = 8;
  constexpr std::uint32_t kReach = 2;
  const std::uint32_t distance = below.row - above.row;
  if (distance > kReachOfLandmark && (above.record == 0 || above.record != below.record)) return false;
  const auto opensClause = [](const Cell& cell) {
    return cell.record != 0 && (cell.isWide() || cell.gap.empty() || (cell.ordinal == 2 && cell.line == cell.owner));
  };
  if ((above.symbol == Symbol::Comment) != (below.symbol == Symbol::Comment)) return false;
  const auto isHabit = [](const Cell& cell) { return cell.isSecond && cell.gap.size() < kWideHabit; };
  if (isHabit(above) || isHabit(below)) return false;
  if (above.isSecond || below.isSecond)
    return distance <= kReach && ((above.isWide() && below.isWide()) || above.symbol == below.symbol);
  if (distance == 1 && isLandmark(above.symbol) && isLandmark(below.symbol) && (above.isWide() || below.isWide()))
    return true;
  if (opensClause(above) && opensClause(below)) return true;
  if (above.symbol == below.symbol && isLandmark(above.symbol)) return distance <= kReachOfLandmark;
  return distance <= kReach &&
         ((above.isWide() && below.isWide()) || (above.ordinal == below.ordinal && above.ordinal > 0 &&
                                                 (above.opener == below.opener || above.owner == below.owner)));
}

void WordColumns::connect() {
  // For each column, the last cell there, and the last one that had blanks before it or a partner.
  std::vector<std::array<std::uint32_t, 2>> lastAt;
  for (std::uint32_t at = 0; at < cells_.size(); ++at) {
    Cell& cell = cells_[at];
    if (std::ssize(lastAt) <= cell.column)
      lastAt.resize(static_cast<std::size_t>(cell.column) + 1, {kNoIndex, kNoIndex});
    auto& [last, lastOfNote] = lastAt[static_cast<std::size_t>(cell.column)];
    if (cell.gap.empty() && last != kNoIndex && cells_[last].owner == cell.owner) cell.leader = last;
    for (const std::uint32_t above : {lastOfNote, last}) {
      if (above != kNoIndex && cell.leader == kNoIndex && areOfOneColumn(cells_[above], cell)) unite(above, at);
    }
    if (cell.leader != kNoIndex) continue;
    last = at;
    if ((cell.isWide() && !cell.isSecond) || cell.group != kNoIndex) lastOfNote = at;
  }
}

void WordColumns::unite(std::uint32_t above, std::uint32_t below) {
  for (const std::uint32_t at : {above, below}) {
    if (cells_[at].group == kNoIndex)
      moveTo(at, at == above ? addGroup(cells_[at].column, Group::Kind::None) : cells_[above].group);
  }
  const auto [lesser, greater] =
      std::minmax({cells_[above].group, cells_[below].group},
                  [&](std::uint32_t a, std::uint32_t b) { return groups_[a].cells.size() < groups_[b].cells.size(); });
  if (lesser != greater) {
    for (const std::uint32_t at : std::exchange(groups_[lesser].cells, {})) moveTo(at, greater);
  }
  const Cell& one = cells_[above];
  const Cell& other = cells_[below];
  // Second words of lines that start in one column stay aligned anyway.
  const bool isHabit =
      one.isSecond && other.isSecond && source_.lines[one.line].code.begin == source_.lines[other.line].code.begin;
  if (groups_[lesser].kind == Group::Kind::Kept || ((one.isWide() || other.isWide()) && !isHabit))
    groups_[greater].kind = Group::Kind::Kept;
}

std::uint32_t WordColumns::addGroup(int column, Group::Kind kind) {
  groups_.push_back({{}, column, kind});
  return static_cast<std::uint32_t>(groups_.size() - 1);
}

/// Its former group passes over it from now on.
void WordColumns::moveTo(std::uint32_t cell, std::uint32_t group) {
  cells_[cell].group = group;
  groups_[group].cells.push_back(cell);
}

bool WordColumns::isInColumn(const Cell& cell) const {
  return cell.group != kNoIndex && groups_[cell.group].kind != Group::Kind::None;
}

void WordColumns::alignPictures() {
  std::vector<std::uint32_t> pictures;
  for (std::uint32_t at = 0; at < cells_.size(); ++at) {
    const Cell& cell = cells_[at];
    if (!isPictureWord(cell.symbol) || cell.record == 0 || cell.line != cell.owner) continue;
    if (options_.pictureColumn) moveTo(at, addGroup(static_cast<int>(*options_.pictureColumn) - 1, Group::Kind::Given));
    if (!options_.pictureColumn && cell.ordinal <= 2) pictures.push_back(at);
  }
  joinStrays(pictures);
  for (std::size_t first = 0, end = 0; first < pictures.size(); first = end) {
    while (end < pictures.size() && cells_[pictures[end]].record == cells_[pictures[first]].record) ++end;
    alignRecord(std::span(pictures).subspan(first, end - first));
  }
}

/// A picture that is a little off the column of most of its neighbours joins them, if there is room.
void WordColumns::joinStrays(std::span<const std::uint32_t> pictures) {
  constexpr std::size_t kEachSide = 3;
  constexpr int kFarthest = 2;
  constexpr std::uint32_t kReach = 24;
  for (std::size_t at = 0; at < pictures.size(); ++at) {
    const Cell& cell = cells_[pictures[at]];
    if (isInColumn(cell)) continue;
    std::vector<const Cell*> around;
    for (std::size_t other = at - std::min(at, kEachSide); other < std::min(pictures.size(), at + kEachSide + 1);
         ++other) {
      const Cell& one = cells_[pictures[other]];
      if (other != at && std::max(one.row, cell.row) - std::min(one.row, cell.row) <= kReach) around.push_back(&one);
    }
    for (const Cell* one : around) {
      const int column = isInColumn(*one) ? groups_[one->group].column : cell.column;
      if (column == cell.column || std::abs(column - cell.column) > kFarthest) continue;
      const auto sharing = std::ranges::count(around, column, &Cell::column);
      if (sharing < 2 || 2 * sharing <= std::ssize(around) + 1 || leftmostOf(cell, levels_.shifts[cell.line]) > column)
        continue;
      moveTo(pictures[at], one->group);
      break;
    }
  }
}

void WordColumns::alignRecord(std::span<const std::uint32_t> pictures) {
  const bool hasColumn = (pictures.size() == 1 && cells_[pictures[0]].isWide()) ||
                         std::ranges::any_of(pictures, [&](std::uint32_t at) { return isInColumn(cells_[at]); });
  const std::uint32_t made = hasColumn ? kNoIndex : addGroup(0, Group::Kind::Made);
  for (const std::uint32_t at : pictures) {
    if (!hasColumn) {
      moveTo(at, made);
    } else if (cells_[at].isWide() && !isInColumn(cells_[at])) {
      moveTo(at, addGroup(cells_[at].column, Group::Kind::Kept));
    }
  }
}

/// The first column that `cell` could have when the text before it has moved by `shift`.
int WordColumns::leftmostOf(const Cell& cell, int shift) const {
  if (!cell.gap.empty()) return cell.column + shift - static_cast<int>(cell.gap.size()) + 1;
  const int ownerColumn = static_cast<int>(source_.lines[cell.owner].code.begin) + levels_.shifts[cell.owner];
  return std::min(cell.column + shift, ownerColumn + static_cast<int>(kAreaAWidth));
}

void WordColumns::settle(Group& group, const std::vector<int>& shifts) const {
  group.newColumn = group.column;
  for (const std::uint32_t at : group.cells) {
    const Cell& cell = cells_[at];
    if (&groups_[cell.group] != &group || !levels_.movable[cell.line]) continue;
    if (const int leftmost = leftmostOf(cell, shifts[cell.line]); leftmost > group.newColumn)
      std::tie(group.newColumn, group.pusher) = std::pair(leftmost, cell.line);
  }
}

std::vector<LineSpacing> WordColumns::spacings() {
  // How far the rest of each line has moved.
  std::vector<int> shifts = levels_.shifts;
  std::vector<LineSpacing> spacings(shifts.size());
  for (std::size_t line = 0; line < shifts.size(); ++line) spacings[line].shift = shifts[line];
  for (Group& group : groups_) group.newColumn = -1;
  for (const std::uint32_t at : order_) {
    Cell& cell = cells_[at];
    int& shift = shifts[cell.line];
    cell.newColumn = cell.column + shift;
    if (!levels_.movable[cell.line] || (cell.leader == kNoIndex && !isInColumn(cell))) continue;
    if (cell.leader == kNoIndex && groups_[cell.group].newColumn < 0) settle(groups_[cell.group], shifts);
    cell.newColumn = std::max(cell.leader != kNoIndex ? cells_[cell.leader].newColumn : groups_[cell.group].newColumn,
                              leftmostOf(cell, shift));
    const int blanks = static_cast<int>(cell.gap.size()) + cell.newColumn - cell.column - shift;
    shift = cell.newColumn - cell.column;
    LineSpacing& spacing = spacings[cell.line];
    if (cell.gap.empty()) {
      spacing.shift = shift;
    } else if (cell.symbol == Symbol::Comment) {
      spacing.commentGap = blanks;
    } else if (std::cmp_not_equal(blanks, cell.gap.size())) {
      spacing.gaps.push_back({cell.gap, static_cast<std::size_t>(blanks)});
    }
  }
  return spacings;
}

std::size_t WordColumns::blame(std::size_t line) {
  std::size_t culprit = line;
  for (const Cell& own : std::span(std::ranges::lower_bound(cells_, line, {}, &Cell::line),
                                   std::ranges::upper_bound(cells_, line, {}, &Cell::line))) {
    const Cell& cell = own.leader != kNoIndex ? cells_[own.leader] : own;
    if (cell.group == kNoIndex || groups_[cell.group].newColumn < 0) continue;
    Group& group = groups_[cell.group];
    if (group.kind != Group::Kind::Kept) {
      group.kind = Group::Kind::None;
      return kNone;
    }
    if (group.newColumn > group.column && culprit == line) culprit = group.pusher;
  }
  return culprit;
}

}  // namespace cobfree
