#include "compare/splicer.h"

#include <charconv>

namespace cobfree {
namespace {

/// The numbers for `count` cards between two, as round as they can be; none if there is no room.
std::vector<std::uint64_t> numbersBetween(std::uint64_t before, std::uint64_t after, std::size_t count) {
  constexpr std::uint64_t kUsualStep = 100;
  std::uint64_t step = after > before ? std::min((after - before) / (count + 1), kUsualStep) : 0;
  if (step > 10) step -= step % 10;
  std::vector<std::uint64_t> numbers;
  for (std::size_t at = 1; step > 0 && at <= count; ++at) numbers.push_back(before + at * step);
  return numbers;
}

constexpr std::uint64_t kIspfLevels = 100;

/// The places of a card that may hold its number.
enum class NumberField : std::uint8_t { Prefix, Left, Right };

/// The digits that number line `index` there; empty if it has none, or an ID.
std::string_view numberOf(const Source& source, std::size_t index, NumberField field) {
  const Line& line = source.lines[index];
  if (field == NumberField::Prefix) {
    const std::string_view number = line.prefix().substr(0, kSequenceWidth);
    return source.reading.prefix == Prefix::NumberAndDate && allDigits(number) ? number : "";
  }
  const std::string_view text = field == NumberField::Left ? leftField(line) : rightField(line);
  const auto side = field == NumberField::Left ? AmendmentId::Field::Left : AmendmentId::Field::Right;
  const bool isId = std::ranges::any_of(source.idsOf(index, index),
                                        [&](const AmendmentId& id) { return id.field == side && id.text == text; });
  return allDigits(text) && !isId && text.size() <= kIdentificationWidth &&
                 !(field == NumberField::Right && line.overflows)
             ? text
             : "";
}

std::uint64_t valueOfDigits(std::string_view digits) {
  std::uint64_t value = 0;
  std::from_chars(digits.data(), digits.data() + digits.size(), value);
  return value;
}

/// With statistics on, ISPF numbers a card in columns 73-78, and keeps the level of its last change in 79-80:
///     00000803
///     00000900
/// This is the highest such level; 0 if all eight digits count.
std::uint64_t ispfLevelOf(const Source& source) {
  std::uint64_t level = 0;
  std::uint64_t last = 0;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const std::string_view number = numberOf(source, index, NumberField::Right);
    if (number.empty()) continue;
    const std::uint64_t value = valueOfDigits(number);
    if (number.size() != kIdentificationWidth || value / kIspfLevels <= last) return 0;
    last = value / kIspfLevels;
    level = std::max(level, value % kIspfLevels);
  }
  return level;
}

/// The columns that each line of `source` has, if they are filled to a card's length; else 0.
std::size_t commonLengthOf(const Source& source) {
  const auto lengthOf = [&](const Line& line) {
    return columnsOf(line.raw(), source.text.encoding->charset,
                     source.text.storage.columnsIn(*source.text.storage.encoding));
  };
  const std::size_t length = source.lines.empty() ? 0 : lengthOf(source.lines[0]);
  const bool isCommon = length >= kStandardMargin - kSequenceWidth &&
                        std::ranges::all_of(source.lines, [&](const Line& line) { return lengthOf(line) == length; });
  return isCommon ? length : 0;
}

bool hasSameLayout(const Source& one, const Source& other) {
  const Reading& a = one.reading;
  const Reading& b = other.reading;
  return a.prefix == b.prefix && (a.rightMargin == b.rightMargin || isFreeForm(one)) &&
         a.vendorComments >= b.vendorComments && isFreeForm(one) == isFreeForm(other) &&
         (a.form == b.form || isFreeForm(one));
}

/// Dual form is fixed form too, but the host has its own places for comments, marks and `>>D`.
bool needsCardsOfHost(const Side& host, const Side& tree) {
  return shapeOf(host.text()) == Shape::Cards && hasFloatingMargins(tree.source());
}

}  // namespace

/// Lays out rows of the other side in one format.
struct Splicer::Cards {
  Cards(const Side& side, const Side& frame, const Layout& layout, const Neighbours& neighbours,
        Diagnostics& diagnostics, const Stamp* stamp)
      : settings(settingsFor(side, frame)),
        output(side.source(), settings),
        rewriting{side.source(), settings,    neighbours,
                  output,        diagnostics, stamp != nullptr ? stamp->indents : std::span<const std::size_t>()},
        writer(rewriting,
               {.purpose = Purpose::Edits,
                .margin = !layout.pads ? kStandardMargin : layout.margin + kSequenceWidth - layout.sequenceWidth,
                .holdsIds = layout.sequenceWidth != 0}) {
    if (stamp != nullptr && stamp->dual) dualWriter.emplace(rewriting, Purpose::Edits);
  }

  static Settings settingsFor(const Side& side, const Side& frame) {
    Settings settings = side.version().settings();
    const Storage& storage = frame.source().text.storage;
    const bool shifts = storage.encoding->family == Encoding::Family::Ebcdic;
    settings.compiler.countsHostBytes = shifts && storage.encoding->charset != Charset::SingleByte;
    settings.fitsBytesToo = frame.version().settings().text.columns == Columns::Auto && storage.encoding->isUnicode();
    settings.text.columns = shifts                      ? Columns::Characters
                            : frame.source().text.ascii ? Columns::Bytes
                                                        : storage.columnsIn(*storage.encoding);
    settings.newline = Newline::Lf;
    return settings;
  }

  Settings settings;
  Output output;
  Rewriting rewriting;
  FixedWriter writer;
  std::optional<DualWriter> dualWriter;
};

Splicer::Splicer(const Side& frame, const Side& other, const Neighbours& neighbours, Diagnostics& diagnostics,
                 const Stamp* stamp)
    : frame_(frame),
      other_(other),
      neighbours_(neighbours),
      diagnostics_(diagnostics),
      stamp_(stamp),
      sameLayout_(frame.isPlain() || (hasSameLayout(frame.source(), other.source()) &&
                                      !(stamp != nullptr && needsCardsOfHost(frame, other)))),
      sameBytes_(sameLayout_ && stamp == nullptr && frame.stored().isStoredLike(other.stored()) &&
                 (other.source().text.ascii || frame.isPlain() ||
                  frame.source().text.storage.encoding->is(*other.source().text.storage.encoding))),
      ispfLevel_(ispfLevelOf(frame.source())),
      commonLength_(stamp == nullptr ? 0 : commonLengthOf(frame.source())),
      state_{frame.formatAt(0)} {
  if (frame.stored().size() != frame.source().lines.size() || other.stored().size() != other.source().lines.size())
    throw std::logic_error("the records of a member are not its lines");
  // The directive that a member opens with stays first.
  const std::size_t first = frame.lineOf(0);
  const bool opensWithForm = first > 0 && frame.source().lines[0].kind == LineKind::SourceDirective;
  if (opensWithForm) copy(frame, {0, 1});
}

Splicer::State Splicer::stateOf(const Side& side, std::size_t row) {
  return {side.formatAt(side.lineOf(row)), row < side.version().size() && side.version().rows()[row].conditional};
}

void Splicer::add(Made made) {
  entries_.push_back({{}, kNone, made_.size()});
  made.format = state_.format;
  made_.push_back(std::move(made));
}

std::optional<std::string> Splicer::withoutStrayNumber(std::size_t index) {
  const Line& line = other_.source().lines[index];
  std::optional<std::string> card;
  for (const NumberField field : {NumberField::Left, NumberField::Right}) {
    const std::string_view number = numberOf(other_.source(), index, field);
    if (number.empty()) continue;
    std::optional<std::uint64_t>& highest = highestNumbers_.at(field == NumberField::Left ? 0 : 1);
    for (std::size_t own = 0, end = highest ? 0 : frame_.source().lines.size(); own < end; ++own)
      highest = std::max(highest.value_or(0), valueOfDigits(numberOf(frame_.source(), own, field)));
    if (highest.value_or(0) == 0 || valueOfDigits(number) <= 2 * highest.value_or(0)) continue;
    if (!card) card = line.raw();
    card->replace(static_cast<std::size_t>(number.data() - line.data), number.size(), number.size(), ' ');
  }
  return card ? std::optional(std::string(trimRight(*card))) : std::nullopt;
}

void Splicer::copy(const Side& side, Span lines) {
  const bool own = &side == &frame_;
  for (std::size_t index = lines.begin; index < lines.end; ++index) {
    if (std::optional<std::string> card = own ? std::nullopt : withoutStrayNumber(index)) {
      add({.text = std::move(*card), .isCard = true, .origin = index});
      state_.format = side.formatAt(index + 1);
    } else if (own || sameBytes_) {
      entries_.push_back({side.stored()[index], own ? index : kNone});
    } else {
      const Line& line = side.source().lines[index];
      add({.text = std::string(line.raw()),
           .isCard = stamp_ != nullptr && !line.format.isFree(),
           .origin = line.kind == LineKind::SourceDirective ? kNone : index});
      state_.format = side.formatAt(index + 1);
    }
  }
  if (own) nextLine_ = lines.end;
  if (!lines.empty()) state_.format = side.formatAt(lines.end);
}

/// `line` of `side` is the one that needs `wanted`.
void Splicer::enter(State wanted, const Side& side, std::size_t line) {
  const auto addDirective = [&](std::string_view text) {
    add({std::string(state_.format.isFree() ? state_.format.startingColumn - 1U : kSequenceWidth + 1, ' ')
             .append(text)});
  };
  if (state_.conditional && state_ != wanted) {
    addDirective(">>END-IF");
    state_.conditional = false;
  }
  if (state_.format != wanted.format) {
    // The side's own directive is spelled for its compiler.
    const std::vector<Line>& lines = side.source().lines;
    while (line > 0 && lines[line - 1].kind != LineKind::SourceDirective) --line;
    if (line > 0 && side.formatAt(line - 1) == state_.format && side.formatAt(line) == wanted.format &&
        !lines[line - 1].hasComment && lines[line - 1].joined == 0) {
      const std::size_t next = nextLine_;
      copy(side, {line - 1, line});
      nextLine_ = next;
    } else if (frame_.version().settings().directive == DirectiveStyle::Set) {
      add({fmt::format("{:{}}$SET SOURCEFORMAT\"{}\"", "", state_.format.isFree() ? 0 : kSequenceWidth,
                       upperCase(nameOf(wanted.format.form)))});
    } else {
      const std::size_t column = wanted.format.startingColumn;
      addDirective(fmt::format(">>SOURCE FORMAT IS {}{}", upperCase(nameOf(wanted.format.form)),
                               column > 1 ? fmt::format(" STARTING IN COLUMN {}", column) : ""));
    }
  }
  if (state_.format = wanted.format; wanted.conditional && !state_.conditional)
    addDirective(fmt::format(">>IF {} IS DEFINED", frame_.version().settings().debuggingName));
  state_ = wanted;
}

void Splicer::copyRows(const Side& side, Span rows) {
  enter(stateOf(side, rows.begin), side, side.lineOf(rows.begin));
  copy(side, {side.lineOf(rows.begin), side.gapBefore(rows.end)});
  state_.conditional = side.version().rows()[rows.end - 1].conditional;
}

void Splicer::keep(Span rows) {
  // The lines before the first, which only set the form, stay too if they find the state that they had.
  const std::size_t gap = std::max(frame_.gapBefore(rows.begin), rows.begin == 0 ? nextLine_ : 0);
  const bool wasConditional = rows.begin > 0 && frame_.version().rows()[rows.begin - 1].conditional;
  const bool atEnd = rows.begin == frame_.version().size();
  if (rows.empty() && !atEnd) return;
  if (nextLine_ <= gap && gap <= frame_.lineOf(rows.begin) && state_ == State{frame_.formatAt(gap), wasConditional}) {
    copy(frame_, {gap, frame_.lineOf(rows.begin)});
    state_ = stateOf(frame_, rows.begin);
  }
  if (!atEnd) copyRows(frame_, rows);
}

void Splicer::take(Span rows, Span replaced) {
  if (rows.empty()) return;
  const ReferenceFormat format = replaced.empty() ? state_.format : stateOf(frame_, replaced.begin).format;
  const bool allFree =
      std::ranges::all_of(std::span(other_.version().rows()).subspan(rows.begin, rows.size()),
                          [&](const Row& row) { return other_.source().lines[row.lines.begin].format.isFree(); });
  if (sameLayout_ || (format.isFree() && (allFree || other_.source().reading.form == Form::Fixed)))
    return copyRows(other_, rows);
  enter({format.isFree() ? ReferenceFormat() : format}, frame_, frame_.lineOf(replaced.begin));
  layOut(rows, replaced);
}

void Splicer::addLine(std::string text, const Side& side, std::size_t row) {
  enter(stateOf(side, row), side, side.lineOf(row));
  add({std::move(text)});
}

void Splicer::addIsland(Span rows) {
  enter({}, frame_, frame_.lineOf(rows.begin));
  layOut(rows, {});
}

void Splicer::layOut(Span rows, Span replaced) {
  const Layout layout = layoutOf(state_.format, frame_.source().reading);
  std::shared_ptr<Cards>& cards = cards_[state_.format.form];
  if (!cards) cards = std::make_shared<Cards>(other_, frame_, layout, neighbours_, diagnostics_, stamp_);
  const Version& version = other_.version();
  const auto isEntry = [&](std::size_t row) {
    return row < frame_.version().size() && frame_.version().firstLine(row).commentKind == CommentKind::Entry;
  };
  bool inEntry = replaced.begin > 0 && isEntry(replaced.begin - 1);
  for (std::size_t row = rows.begin; row < rows.end; ++row) {
    const Span lines = version.rows()[row].lines;
    // A comment that replaces a line of a comment-entry is one too, or the lines after it could become code.
    const std::size_t counterpart = replaced.begin + row - rows.begin;
    const Line& line = version.firstLine(row);
    const std::size_t before = cards->output.text().size();
    inEntry = counterpart < replaced.end && isEntry(counterpart) && line.kind == LineKind::Comment &&
              (inEntry || isEntryHeader(leadingWord(trimLeft(line.commentText())))) &&
              cards->writer.addEntry(lines.begin);
    for (std::size_t index = lines.begin; !inEntry && index < lines.end;)
      index = cards->dualWriter ? cards->dualWriter->addGroup(index) : cards->writer.addGroup(index);
    if (version.rows()[row].conditional && line.kind == LineKind::Code && cards->output.text().size() > before)
      cards->output.text().data()[before + kSequenceWidth] = 'D';
    for (std::string_view text = cards->output.text().view().substr(before); !text.empty();)
      addCard(takeLine(text), layout, lines.begin);
  }
}

void Splicer::addCard(std::string_view card, const Layout& layout, std::size_t origin) {
  if (layout.sequenceWidth != 0) return add({.text = std::string(card), .isCard = true, .origin = origin});
  std::string text(from(card, kSequenceWidth));
  if (layout.indicator == Layout::Indicator::Optional && (text.starts_with(' ') || text.starts_with('D')))
    text.replace(0, 1, text.starts_with('D') ? layout.debuggingMark : "");
  add({.text = std::move(text), .isCard = true, .origin = origin});
}

void Splicer::addConflict(const std::array<std::string, 2>& labels, std::size_t markerSize,
                          const std::function<void(std::size_t)>& write) {
  const State before = state_;
  for (const std::size_t side : {0U, 1U}) {
    add({side == 0 ? std::string(markerSize, '<') + ' ' + labels[0] : std::string(markerSize, '='), false, true});
    write(side);
    enter(before, frame_, nextLine_);
  }
  add({std::string(markerSize, '>') + ' ' + labels[1], false, true});
}

/// The entries from `first` up to `end` are new.
void Splicer::number(std::size_t first, std::size_t end) {
  constexpr std::size_t kReach = 50;
  const Source& source = frame_.source();
  for (const NumberField field : {NumberField::Prefix, NumberField::Left, NumberField::Right}) {
    const auto numberAt = [&](std::size_t at) {
      return entries_[at].line == kNone ? "" : numberOf(source, entries_[at].line, field);
    };
    std::string_view before;
    std::string_view after;
    for (std::size_t at = first; at > 0 && first - at < kReach && before.empty();) before = numberAt(--at);
    for (std::size_t at = end; at < entries_.size() && at - end < kReach && after.empty(); ++at) after = numberAt(at);
    const std::size_t width = std::max(before.size(), after.size());
    if (width == 0 || (before.empty() && first > 0) || (after.empty() && end < entries_.size())) continue;
    const std::uint64_t limit = after.empty() ? valueOfDigits(std::string(width, '9')) + 1 : valueOfDigits(after);
    const std::uint64_t level = field == NumberField::Right ? ispfLevel_ : 0;
    const std::uint64_t unit = level == 0 ? 1 : kIspfLevels;
    const std::vector<std::uint64_t> numbers = numbersBetween(valueOfDigits(before) / unit, limit / unit, end - first);
    for (std::size_t at = 0; at < numbers.size(); ++at) {
      Made& made = made_[entries_[first + at].made];
      const std::string digits = fmt::format("{:0{}}", numbers[at] * unit + level, width);
      const std::size_t columns = columnsIn(made.text);
      const std::size_t margin = layoutOf(state_.format, source.reading).margin;
      if (field == NumberField::Prefix) made.prefix = digits;
      if (field == NumberField::Left && trim(made.text.substr(0, kSequenceWidth)).empty())
        made.text.replace(0, width, digits);
      if (field == NumberField::Right && columns <= margin) made.text.append(margin - columns, ' ').append(digits);
    }
  }
}

std::size_t Splicer::columnsIn(std::string_view text) const {
  const Storage& storage = frame_.source().text.storage;
  return columnsOf(text, other_.source().text.encoding->charset, storage.columnsIn(*storage.encoding));
}

/// Gives a new line the ID: in its field on a card, and as a mark in free form. Returns why that cannot be.
std::string Splicer::whyNotStamped(Made& made) const {
  if (stamp_->id.empty() || trim(made.text).empty()) return {};
  const Layout layout = layoutOf(made.format, frame_.source().reading);
  // A wider margin is only where the member's lines were found to end.
  const bool hasRightField = !stamp_->isReadWider && layout.sequenceWidth != 0 && layout.pads && layout.margin != 0 &&
                             layout.margin <= kStandardMargin + kIdentificationWidth;
  if (made.format.isFree() || stamp_->dual) {
    const bool inComment =
        contains(made.text, "*>") && (other_.source().lines[made.origin].hasComment || made.text.ends_with(']'));
    if (!inComment && stamp_->dual)
      made.text.append(kStandardMargin - std::min<std::size_t>(columnsIn(made.text), kStandardMargin), ' ');
    Bytes mark(inComment ? "" : " *>");
    appendMark(mark, {stamp_->id, 0, stamp_->field});
    made.text.append(mark.view());
  } else if (layout.sequenceWidth != 0 && stamp_->id.size() <= kSequenceWidth &&
             (stamp_->field == AmendmentId::Field::Left || !hasRightField)) {
    made.text.replace(0, kSequenceWidth, fmt::format("{:{}}", stamp_->id, kSequenceWidth));
  } else if (hasRightField) {
    const Storage& storage = frame_.source().text.storage;
    made.text.resize(fittingSize(made.text, layout.margin, other_.source().text.encoding->charset,
                                 storage.columnsIn(*storage.encoding)));
    made.text.append(layout.margin - columnsIn(made.text), ' ').append(stamp_->id);
  } else {
    return fmt::format("the host's member has no columns for the ID {}", stamp_->id);
  }
  return {};
}

/// The bytes of a new line. Null after an error, which is at the line that it is made of.
std::optional<Bytes> Splicer::store(Made& made) {
  const Text& text = frame_.source().text;
  const Prefix prefix = frame_.source().reading.prefix;
  made.prefix.resize(made.isMarker ? 0 : static_cast<std::size_t>(prefix), prefix == Prefix::PrintControl ? ' ' : '0');
  if (stamp_ != nullptr && prefix >= Prefix::Date)
    made.prefix.replace(made.prefix.size() - kSequenceWidth, kSequenceWidth, stamp_->date);
  if (made.isMarker && text.storage.framing.records == Records::Fixed)
    made.text.resize(std::min(made.text.size(), text.storage.framing.length));
  Diagnostics found;
  if (stamp_ != nullptr && made.origin != kNone) {
    std::string fault = whyNotStamped(made);
    const std::size_t limit = other_.version().settings().compiler.cardLimit();
    if (fault.empty() && columnsIn(trimRight(made.text)) > limit)
      fault = fmt::format("a card has {} columns, and this line needs more", limit);
    if (!fault.empty()) found.add(diagnose(Code::CannotExpress, {}, fault));
  }
  if (text.storage.framing.records != Records::Fixed)
    made.text.append(commonLength_ - std::min(commonLength_, columnsIn(made.text)), ' ');
  const Encoding& held = made.isMarker ? utf8() : *(other_.source().text.ascii ? text : other_.source().text).encoding;
  std::optional<Bytes> line =
      frame_.stored().make(made.prefix + made.text, held, text.ascii || frame_.isPlain(), found);
  for (Diagnostic error : found) {
    if (made.origin != kNone) error.location = other_.source().locate(made.origin);
    diagnostics_.add(std::move(error));
  }
  return line;
}

std::optional<Bytes> Splicer::finish() && {
  const std::size_t rows = frame_.version().size();
  keep({rows, rows});
  enter(stateOf(frame_, rows), frame_, frame_.lineOf(rows));
  const auto isCard = [&](std::size_t at) {
    return at < entries_.size() && entries_[at].made != kNone && made_[entries_[at].made].isCard;
  };
  for (std::size_t first = 0, end = 0; first < entries_.size(); first = std::max(end, first + 1)) {
    for (end = first; isCard(end);) ++end;
    if (end > first) number(first, end);
  }
  std::vector<Bytes> owned;
  std::vector<std::string_view> lines;
  lines.reserve(entries_.size());
  for (const Entry& entry : entries_) {
    if (entry.made == kNone) {
      lines.push_back(entry.stored);
    } else if (std::optional<Bytes> line = store(made_[entry.made])) {
      lines.push_back(owned.emplace_back(std::move(*line)).view());
    }
  }
  if (diagnostics_.failed()) return std::nullopt;
  return frame_.stored().join(lines);
}

}  // namespace cobfree
