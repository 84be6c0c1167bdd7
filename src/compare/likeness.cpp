#include "compare/likeness.h"

#include "compare/alignment.h"
#include "member/indent/respacing.h"
#include "member/verify/verify.h"

namespace cobfree {
namespace {

bool continuesEntry(const Line& line) {
  return line.commentKind == CommentKind::Entry && !isEntryHeader(leadingWord(trimLeft(line.commentText())));
}

bool removesEntry(const Version& host, Span rows) {
  for (std::size_t row = rows.begin; row < rows.end; ++row) {
    if (host.firstLine(row).commentKind == CommentKind::Entry && !continuesEntry(host.firstLine(row))) return true;
  }
  return false;
}

/// The alignment, in which each row that is the same is a stretch of its own.
std::vector<Stretch> alignRows(const Version& from, const Version& to) {
  std::vector<Stretch> rows;
  for (const Stretch& one : align(from, to)) {
    if (one.kind != Stretch::Kind::Same) rows.push_back(one);
    for (std::size_t at = 0; one.kind == Stretch::Kind::Same && at < one.from.size(); ++at)
      rows.push_back({{one.from.begin + at, one.from.begin + at + 1}, {one.to.begin + at, one.to.begin + at + 1}});
  }
  return rows;
}

/// The further lines of a comment-entry would be code without the one that opens it, so they are edited with it.
std::vector<Stretch> editsToCarry(const Version& host, const std::vector<Stretch>& rows) {
  std::vector<Stretch> edits;
  bool lacksHeader = false;
  for (const Stretch& row : rows) {
    if (row.isEdit()) edits.push_back(row);
    lacksHeader = lacksHeader || (row.isEdit() && removesEntry(host, row.from));
    if (row.isEdit() || row.from.empty()) continue;
    const Line& line = host.firstLine(row.from.begin);
    lacksHeader = lacksHeader && line.isRemark() && (line.commentKind != CommentKind::Entry || continuesEntry(line));
    if (!lacksHeader || !continuesEntry(line)) continue;
    if (edits.back().from.end != row.from.begin) edits.push_back(row);
    std::tie(edits.back().from.end, edits.back().to.end) = std::pair(row.from.end, row.to.end);
  }
  return edits;
}

/// The tree may have another layout than the host. So an edited line is indented like the nearest card of its level in
/// its block, or else as far from the card that opens the block as it is in the tree.
std::vector<std::size_t> indentsOnHost(const Version& host, const Version& tree, const std::vector<Stretch>& rows) {
  constexpr std::size_t kReach = 200;
  const std::vector<Line>& lines = tree.source().lines;
  const auto hasLevel = [isFree = hasFreeLines(tree.source())](const Line& line) {
    return line.kind == LineKind::Code && !line.debugging && line.format.isFree() == isFree;
  };
  std::vector<std::size_t> indents(lines.size(), kNone);
  for (const Stretch& row : rows) {
    if (!row.isEdit() && !row.from.empty() && !row.to.empty() && hasLevel(tree.firstLine(row.to.begin)))
      indents[tree.linesOf(row.to).begin] = host.firstLine(row.from.begin).indent();
  }
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (indents[index] != kNone || !hasLevel(lines[index])) continue;
    const std::size_t own = lines[index].indent();
    const auto nearest = [&](bool upwards) {
      for (std::size_t distance = 1; distance <= kReach; ++distance) {
        const std::size_t at = upwards ? index - distance : index + distance;
        if (at < lines.size() && indents[at] != kNone && lines[at].indent() <= own) return at;
      }
      return kNone;
    };
    const auto isLevel = [&](std::size_t at) { return at != kNone && lines[at].indent() == own; };
    const std::size_t model = nearest(isLevel(nearest(true)) || !isLevel(nearest(false)));
    if (model != kNone) indents[index] = indents[model] + own - lines[model].indent();
  }
  // The text of a comment that came from a card still has its own blanks.
  for (const Stretch& row : rows) {
    const auto replaced = std::span(host.rows()).subspan(row.from.begin, row.from.size());
    if (std::ranges::all_of(replaced, &Row::isCode)) continue;
    for (const Row& own : std::span(tree.rows()).subspan(row.to.begin, row.to.size())) {
      if (!own.isCode) indents[own.lines.begin] = 0;
    }
  }
  return indents;
}

/// Reads `bytes` as the host's member was read.
std::optional<Source> readAsHost(std::string_view bytes, const Side& host, const Side& tree, Diagnostics& diagnostics) {
  const Member& member = host.text().member();
  Settings settings = *member.settings;
  Reading reading = host.source().reading;
  settings.text.targetEncoding = tree.source().text.ascii ? host.source().text.encoding : tree.source().text.encoding;
  settings.text.targetRecords = TargetRecords::Lines;
  reading.storage.wellFormed = false;
  if (host.source().text.ascii && !tree.source().text.ascii) {
    reading.storage.encoding = tree.source().text.encoding;
    reading.storage.columns = Columns::Bytes;
  }
  Diagnostics found;
  if (std::optional<Text> text = decode(bytes, reading.storage, settings.text, found)) {
    Source source = read(std::move(*text), reading, found);
    Names names(source);
    if (!found.failed()) judgeMargins(source, member.path, names, settings.format.amendments);
    if (!found.failed()) return source;
  }
  const Diagnostic& error = *found.first(Severity::Error);
  diagnostics.add(
      diagnose(Code::CannotExpress, {},
               fmt::format("line {} of the result could not be read: {}", error.location.line, error.message)));
  return std::nullopt;
}

/// The first ID of the `edited` lines of `tree` that the cards for its own row lack. What counts as numbering depends
/// on all cards, so it need only stand in their margins.
std::optional<Difference> findLostId(const Side& tree, const Source& result, const std::vector<bool>& edited) {
  const Version cards(result, tree.version().settings(), Sameness::Code);
  for (auto [rows, written, kind] : alignRows(tree.code(), cards)) {
    std::vector<AmendmentId> ids;
    std::ranges::copy_if(tree.version().idsOf(tree.version().linesOf(rows)), std::back_inserter(ids),
                         [&](const AmendmentId& id) { return edited[id.line]; });
    if (ids.empty()) continue;
    // An ID that found no room follows on a card of its own, and so may a comment.
    for (std::size_t room = ids.size() + 1; room > 0 && written.end < cards.size() && !cards.rows()[written.end].isCode;
         --room)
      ++written.end;
    const Span lines = cards.linesOf(written);
    std::set<std::string_view> tags;
    for (const AmendmentId& id : cards.idsOf(lines)) tags.insert(trim(id.text));
    for (const Line& line : std::span(result.lines).subspan(lines.begin, lines.size()))
      tags.insert({trim(leftField(line)), trim(rightField(line))});
    const auto missing =
        std::ranges::find_if(ids, [&](const AmendmentId& id) { return !tags.contains(trim(id.text)); });
    if (missing != ids.end())
      return Difference{Code::IdLost, printable(missing->text), tree.source().locate(missing->line), {}};
  }
  return std::nullopt;
}

/// The first way in which `result` is not what `tree` says.
std::optional<Difference> checkLikeness(const Side& tree, const Source& result, const std::vector<bool>& edited) {
  const Version version(result, tree.version().settings());
  for (const Stretch& stretch : align(tree.version(), version)) {
    const Excerpt wanted{&tree.version(), stretch.from};
    const Excerpt written{&version, stretch.to};
    // A line that has nothing but a tag says nothing, and one without is blank.
    if (!stretch.isEdit() ||
        (remarksIn(wanted).words() == remarksIn(written).words() && haveSameTerms(wanted, written)))
      continue;
    const std::size_t line = std::min(tree.lineOf(stretch.from.begin), tree.source().lines.size() - 1);
    return Difference{Code::CannotExpress,
                      "in the host's layout, this line would say something else",
                      tree.source().locate(line),
                      {}};
  }
  return tree.source().ids.empty() ? std::nullopt : findLostId(tree, result, edited);
}

bool isDateOfPrefix(const Source& source, const AmendmentId& id) {
  return id.field == AmendmentId::Field::Left && source.reading.prefix >= Prefix::Date &&
         source.lines[id.line].prefix().ends_with(id.text);
}

/// Puts `stamp` in the field in which `host` has most of its IDs, if it fits there. On the `edited` lines of the tree
/// it takes the place of an older ID, and today's date that of an older one.
void makeRoomFor(Stamp& stamp, const Source& host, VersionText& tree, const std::vector<bool>& edited) {
  std::set<std::string_view> dates;
  std::ptrdiff_t lean = 0;
  for (const AmendmentId& id : host.ids) {
    if (isDateOfPrefix(host, id)) {
      dates.insert(id.text);
    } else {
      lean += id.field == AmendmentId::Field::Left ? 1 : -1;
    }
  }
  stamp.field = lean > 0 && stamp.id.size() <= kSequenceWidth ? AmendmentId::Field::Left : AmendmentId::Field::Right;
  tree.dropIds([&](const AmendmentId& id) {
    return edited[id.line] && ((!stamp.id.empty() && id.field == stamp.field) ||
                               (id.field == AmendmentId::Field::Left && dates.contains(id.text)));
  });
}

/// Line `index` without the IDs `gone`, and with those that are `added`.
std::string withIds(const Source& source, std::size_t index, bool hasMarks, const IdSet& gone, const IdSet& added) {
  const Line& line = source.lines[index];
  const auto markOfId = [](const IdSet::value_type& id) {
    Bytes mark;
    appendMark(mark, {id.second, 0, id.first});
    return std::string(mark.view());
  };
  std::string text(trimRight(line.raw()));
  const auto columns = [&] { return columnsOf(text, source.text.encoding->charset, Columns::Characters); };
  for (const auto& id : gone) {
    if (const std::size_t at = text.rfind(markOfId(id)); at != kNone) text.erase(at, markOfId(id).size());
  }
  for (const auto& id : added) {
    if (!hasMarks && id.first == AmendmentId::Field::Left) {
      text.replace(0, kSequenceWidth, fmt::format("{:{}}", id.second, kSequenceWidth));
    } else if (!hasMarks) {
      text.resize(std::min<std::size_t>(text.size(), line.area.end));
      text.append(kStandardMargin - std::min<std::size_t>(columns(), kStandardMargin), ' ').append(id.second);
    } else {
      const bool inComment = line.floatingComment || contains(from(text, line.code.end), "*>");
      if (!inComment && !line.format.isFree())
        text.append(kStandardMargin - 1 - std::min<std::size_t>(columns(), kStandardMargin - 1), ' ');
      text.append(inComment ? "" : " *>").append(markOfId(id));
    }
  }
  return text;
}

/// The bytes of `host` with the `edits` of `tree`; null after an error.
std::optional<Bytes> withEdits(const Side& host, const Side& tree, const std::vector<Stretch>& edits,
                               const Stamp& stamp, const Neighbours& neighbours, Diagnostics& diagnostics) {
  Splicer splicer(host, tree, neighbours, diagnostics, &stamp);
  std::size_t kept = 0;
  for (const Stretch& edit : edits) {
    if (std::optional<Diagnostic> card = findRawCard(tree, edit.to)) diagnostics.add(std::move(*card));
    splicer.keep({std::exchange(kept, edit.from.end), edit.from.begin});
    splicer.take(edit.to, edit.from);
  }
  splicer.keep({kept, host.version().size()});
  return std::move(splicer).finish();
}

}  // namespace

void writeLike(VersionText& treeText, VersionText& hostText, Bytes& hostBytes, std::optional<Stamp> stamp,
               const Neighbours& neighbours, Conversion& conversion, Diagnostics& diagnostics) {
  holdForComparing(hostText, treeText);
  const Side tree(treeText);
  const Side host(hostText);
  const Settings& settings = tree.version().settings();
  const std::vector<Stretch> alignment = stamp ? alignRows(host.version(), tree.version()) : std::vector<Stretch>();
  const std::vector<Stretch> edits = editsToCarry(host.version(), alignment);
  std::vector<bool> edited(tree.source().lines.size());
  for (const Stretch& edit : edits) {
    const Span lines = tree.version().linesOf(edit.to);
    std::fill(edited.begin() + lines.begin, edited.begin() + lines.end, true);
  }
  std::optional<Source> result;
  if (stamp && !edits.empty()) {
    stamp->indents = indentsOnHost(host.version(), tree.version(), alignment);
    makeRoomFor(*stamp, host.source(), treeText, edited);
    std::optional<Bytes> bytes = withEdits(host, tree, edits, *stamp, neighbours, diagnostics);
    if (bytes) result = readAsHost((conversion.bytes = std::move(*bytes)).view(), host, tree, diagnostics);
    if (!result) return;
  }
  const Source& written = result ? *result : host.source();
  std::optional<Difference> difference = result ? checkLikeness(tree, written, edited) : std::nullopt;
  if (!difference) difference = comparePrograms(tree.version().terms(), Terms(written, settings));
  if (!difference && result && !findTrap(host.source(), settings)) difference = findTrap(written, settings);
  if (difference) return diagnostics.add(diagnose(difference->code, difference->original, difference->detail));
  if (result) {
    // The host's own literals stay, whatever their length.
    const std::vector<Diagnostic> overlong = overlongLiterals(tree.version().terms());
    if (!overlong.empty() && overlong.size() > overlongLiterals(Terms(host.source(), settings)).size()) {
      for (const Diagnostic& error : overlong) diagnostics.add(error);
      return;
    }

    conversion.result = std::move(result);
  } else {
    conversion.result = std::move(hostText).release().source;
    conversion.bytes = std::move(hostBytes);
  }
}

std::optional<Bytes> withKeywordsOf(const VersionText& tree, const Source& host) {
  if (tree.source() == nullptr || tree.member().settings->layout.keywords == KeywordCase::Keep) return std::nullopt;
  const std::vector<std::string> lines = recasedLines(*tree.source(), keywordCaseOf(host));
  if (std::ranges::all_of(lines, &std::string::empty)) return std::nullopt;
  Diagnostics ignored;
  return StoredLines(tree.bytes(), tree.source()->text.storage)
      .replacing(lines, *tree.source()->text.encoding, ignored);
}

std::optional<Bytes> withIdsOf(const VersionText& treeText, const VersionText& cardsText) {
  if (treeText.source() == nullptr || cardsText.source() == nullptr) return std::nullopt;
  const Side tree(treeText);
  const Side cards(cardsText);
  const Source& source = tree.source();
  const bool isDual = !source.declaresFormat() && hasFloatingMargins(source) && fitsFreeForm(source);
  std::vector<std::string> lines(source.lines.size());
  for (const auto& [rows, ofCards, kind] : alignRows(tree.code(), cards.code())) {
    IdSet gone = idsIn({&tree.version(), rows});
    IdSet added = idsIn({&cards.version(), ofCards});
    std::erase_if(gone, [&](const auto& id) { return added.erase(id) > 0; });
    for (std::size_t row = rows.begin; row < rows.end && !(gone.empty() && added.empty()); ++row) {
      const Span own = tree.version().rows()[row].lines;
      for (std::size_t index = own.begin; index < own.end && source.lines[own.begin].kind != LineKind::Blank; ++index)
        lines[index] = withIds(source, index, isDual || source.lines[index].format.isFree(), gone,
                               index == own.begin ? added : IdSet());
    }
  }
  Diagnostics ignored;
  std::optional<Bytes> bytes = tree.stored().replacing(lines, *source.text.encoding, ignored);
  if (!bytes) return std::nullopt;
  VersionText stamped(bytes->view(), treeText.member(), treeText.neighbours());
  stamped.follow(treeText);
  const Settings& settings = tree.version().settings();
  const bool isSound = stamped.source() != nullptr &&
                       (!findTrap(*stamped.source(), settings) || findTrap(source, settings)) &&
                       (!isDual || fitsFreeForm(*stamped.source())) &&
                       editedRows(align(Version(*stamped.source(), settings), cards.version())) == 0;
  return isSound ? std::move(bytes) : std::nullopt;
}

}  // namespace cobfree
