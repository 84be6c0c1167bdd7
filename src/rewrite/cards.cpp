#include "rewrite/cards.h"

#include "format/literal_context.h"
#include "format/marks.h"
#include "rewrite/area_a.h"
#include "rewrite/chunks.h"

namespace cobfree {
namespace {

constexpr std::size_t kSequenceNumbers = 1'000'000;

/// The indentation that all free-form code of the member has, which `target.indent` may have put there.
std::size_t commonIndent(const Source& source) {
  std::size_t least = kNone;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.kind == LineKind::Code && line.format.isFree() && belongsInAreaA(source, index))
      least = std::min(least, line.indent());
  }
  return least == kNone ? 0 : least;
}

}  // namespace

CardWriter::CardWriter(const Source& source, const Settings& settings, Output& output, Diagnostics& diagnostics,
                       Options options)
    : source_(source),
      settings_(settings),
      output_(output),
      diagnostics_(diagnostics),
      options_(options),
      breaker_(options.margin - kSequenceWidth - 1, source.text.encoding->charset,
               storageOfResult(source.text, settings.text.columns).columns),
      numbered_(options.wayBack && settings.sequenceNumbers),
      // Precompilers do not take the floating comment indicator.
      inlineComments_(!options.wayBack || std::ranges::none_of(source.outline.statements,
                                                               [](const Statement& statement) {
                                                                 return statement.kind == Statement::Kind::Exec;
                                                               })),
      baseIndent_(options.wayBack ? commonIndent(source) : 0),
      step_(source.lines.size() < 5'000    ? 100
            : source.lines.size() < 50'000 ? 10
                                           : 1) {}

bool CardWriter::isCardAlready(const Line& line) const {
  const std::string_view card = line.slice({line.sequenceSize, line.area.end});
  const bool marked = contains(card, " [id");
  const bool vendorComment =
      line.hasComment && (line.kind == LineKind::Comment ? !contains(" */", card.empty() ? ' ' : card[0])
                                                         : line.data[line.comment.begin - 1] != '>');
  return line.format.form == Form::Fixed && settings_.format.rightMargin == options_.margin && !line.overflows &&
         !marked && !vendorComment && line.kind != LineKind::SourceDirective &&
         line.sequenceSize >= std::min(line.size, kSequenceWidth) &&
         (card.empty() || breaker_.columns(card) + line.padding + kSequenceWidth == options_.margin);
}

std::size_t CardWriter::addGroup(std::size_t index) {
  const Line& line = source_.lines[index];
  const std::size_t last = line.kind == LineKind::Code ? source_.lastLineOf(index) : index;
  if (line.kind == LineKind::LibraryInclude) {
    output_.addLine(trimRight(line.raw()));
    return index + 1;
  }
  const auto group = std::span(source_.lines).subspan(index, last - index + 1);
  if (std::ranges::all_of(group, [&](const Line& part) { return isCardAlready(part); })) {
    for (std::size_t part = index; part <= last; ++part) {
      const std::string_view card =
          source_.lines[part].slice({source_.lines[part].sequenceSize, source_.lines[part].area.end});
      cards_.push_back({card.empty() ? ' ' : card[0], std::string(from(card, 1))});
      flush(output_.idsOf(part, part));
    }
    return last + 1;
  }

  if (line.kind == LineKind::Code) {
    layOutCode(index, last);
  } else if (line.kind == LineKind::Directive || (line.kind == LineKind::SourceDirective && line.joined != 0)) {
    const std::string_view text = source_.logicalText(line);
    if (breaker_.columns(text) > breaker_.width()) {
      diagnostics_.add(diagnose(Code::CannotExpress, source_.locate(index), "the directive is longer than a card"));
    }
    const std::size_t indent = breaker_.columns(text) + line.indent() <= breaker_.width() ? line.indent() : 0;
    cards_.push_back(text.starts_with('$') ? Card{'$', std::string(text.substr(1))}
                                           : Card{' ', std::string(indent, ' ').append(text)});
    if (line.hasComment) layOutComment(line);
  } else if (line.hasComment) {
    layOutComment(line);
  } else if (line.kind != LineKind::SourceDirective) {
    cards_.emplace_back();
  }
  if (line.kind == LineKind::SourceDirective) output_.label(Rule::SourceDirective);
  flush(output_.idsOf(index, last));
  return last + 1;
}

std::size_t CardWriter::indentOf(std::size_t index) const {
  const Line& line = source_.lines[index];
  const std::size_t indent = line.indent() - (line.format.isFree() ? std::min(line.indent(), baseIndent_) : 0);
  if (!options_.wayBack) return indent;
  if (belongsInAreaA(source_, index)) return indent < kAreaAWidth ? indent : 0;
  return indent >= kAreaAWidth || mayStandInAreaA(line) ? indent : kAreaAWidth;
}

/// A debugging line cannot be continued, so a literal that is longer than a card must bear being a concatenation. One
/// in an island does not, or there would be no island.
bool CardWriter::mayConcatenate(std::size_t index) const {
  const std::string_view text = source_.logicalText(source_.lines[index]);
  const std::vector<Span> chunks = chunksOf(text, source_.lines[index].embedded);
  return std::ranges::all_of(literalsOf(source_, index), [&](const TextWord& literal) {
    const Span chunk = *std::ranges::upper_bound(chunks, literal.offset, {}, &Span::end);
    return breaker_.columns(text.substr(chunk.begin, chunk.size())) + kAreaAWidth <= breaker_.width() ||
           (options_.wayBack && whyNotConcatenated(source_, literal, settings_.compiler.wholeLiteralAfter).empty());
  });
}

void CardWriter::layOutCode(std::size_t index, std::size_t last) {
  const Line& line = source_.lines[index];
  if (line.debugging) output_.label(Rule::Debugging);
  if ((line.debugging && !mayConcatenate(index)) ||
      !breaker_.layOut(source_.logicalText(line), indentOf(index), line, cards_)) {
    diagnostics_.add(diagnose(Code::CannotExpress, source_.locate(index),
                              line.debugging
                                  ? "a debugging line cannot be continued, and this text is longer than a card"
                                  : "this text is longer than a card, and cannot be continued"));
    return;
  }
  if (cards_.size() > 1 || last > index) output_.label(Rule::LineBroken);
  bool first = true;
  for (const Line& part : std::span(source_.lines).subspan(index, last - index + 1)) {
    if (!part.hasComment) continue;
    const std::size_t gap =
        std::max<std::size_t>(part.slice({std::min(part.code.end, part.comment.begin), part.comment.begin}).size(), 3) -
        2;
    const std::size_t needed = breaker_.columns(cards_.back().text) + 2 + breaker_.columns(part.commentText());
    if (std::exchange(first, false) && inlineComments_ && part.kind != LineKind::Comment && needed < breaker_.width()) {
      cards_.back().text.append(std::min(gap, breaker_.width() - needed), ' ').append("*>").append(part.commentText());
    } else {
      output_.label(Rule::CommentMoved);
      layOutComment(part);
    }
  }
}

void CardWriter::layOutComment(const Line& line) {
  std::string_view text = line.commentText();
  if (options_.wayBack && (line.commentKind == CommentKind::WasListing || line.commentKind == CommentKind::Listing)) {
    if (line.commentKind == CommentKind::WasListing && text.starts_with(' ')) text.remove_prefix(1);
    if (breaker_.columns(text) > breaker_.width()) text = trimLeft(text);
    output_.label(Rule::Listing);
    // An option card may start in column 1, and so be longer than area A and B.
    cards_.push_back({' ', std::string(text), breaker_.columns(text) > breaker_.width()});
    return;
  }
  if (line.isPageEject()) output_.label(Rule::PageEject);
  const bool indented =
      line.floatingComment && line.kind == LineKind::Comment && line.comment.begin > line.area.begin + 2 + baseIndent_;
  const std::size_t indent = indented ? line.comment.begin - line.area.begin - 2 - baseIndent_ : 0;
  wrapComment(line.isPageEject() ? '/' : '*', indent + breaker_.columns(text) <= breaker_.width()
                                                  ? std::string(indent, ' ').append(text)
                                                  : std::string(text));
}

void CardWriter::wrapComment(char indicator, std::string_view text) {
  for (bool first = true; first || !text.empty(); first = false) {
    // After the asterisk, a `>` would be read as a part of the indicator.
    const std::string lead = !first || text.starts_with('>') ? " " : "";
    const std::size_t cut = commentCut(text, breaker_.fitting(text, breaker_.width() - lead.size()));
    cards_.push_back({first ? indicator : '*', lead + std::string(text.substr(0, cut))});
    text = trimLeft(text.substr(cut));
    if (!first) output_.label(Rule::LineBroken);
  }
}

/// Writes the cards. The n-th ID of a side goes on the n-th card; IDs that fit no margin stay marks.
void CardWriter::flush(std::span<const AmendmentId> ids) {
  if (!ids.empty()) output_.label(Rule::AmendmentId);
  std::vector<std::string_view> left;
  std::vector<std::string_view> right;
  for (const AmendmentId& id : ids) {
    const bool isLeft = id.field == AmendmentId::Field::Left;
    const bool fromColumn1 = !cards_.empty() && cards_[0].fromColumn1;
    if (breaker_.columns(id.text) <= (isLeft ? kSequenceWidth : kIdentificationWidth) &&
        !(isLeft && (fromColumn1 || (numbered_ && allDigits(id.text))))) {
      (isLeft ? left : right).push_back(id.text);
    } else {
      Bytes mark(">");
      appendMark(mark, id);
      cards_.push_back({'*', std::string(mark.view())});
    }
  }
  cards_.resize(std::max({cards_.size(), left.size(), right.size()}));
  left.resize(cards_.size());
  right.resize(cards_.size());
  for (std::size_t i = 0; i < cards_.size(); ++i) write(cards_[i], left[i], right[i]);
  cards_.clear();
}

void CardWriter::write(const Card& card, std::string_view left, std::string_view right) {
  number_ = (number_ + step_) % kSequenceNumbers;
  std::string line = card.text;
  if (!card.fromColumn1) {
    line = left.empty() && numbered_ ? fmt::format("{:06}", number_) : std::string(left);
    line.append(kSequenceWidth - breaker_.columns(line), ' ').append(1, card.indicator).append(card.text);
  }
  if (!right.empty())
    line.append(options_.margin - std::min<std::size_t>(breaker_.columns(line), options_.margin), ' ').append(right);
  // Blanks at the margin may belong to a literal, and keeping them shows what a column counts.
  output_.addLine(card.openLiteral ? std::string_view(line) : trimRight(line));
}

}  // namespace cobfree
