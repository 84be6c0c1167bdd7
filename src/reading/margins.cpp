#include "reading/margins.h"

#include <re2/re2.h>
#include <set>

#include "format/margins.h"
#include "format/marks.h"
#include "reading/numbering.h"

namespace cobfree {
namespace {

class MarginReader {
 public:
  MarginReader(Source& source, Names& names, const AmendmentRules& rules, Diagnostics& diagnostics)
      : source_(source),
        names_(names),
        rules_(rules),
        diagnostics_(diagnostics),
        numbering_(source),
        floating_(numbering_.hasMargins() && hasFloatingMargins(source)) {}

  Outside run() && {
    for (std::size_t index = 0, end = source_.lines.size(); index < end; ++index) {
      const Line& line = source_.lines[index];
      if (line.kind == LineKind::LibraryInclude) continue;
      if (const std::string_view date = numbering_.dateOf(index); !date.empty()) keepDate(index, date);
      if (numbering_.hasMargins()) readFields(index);
      if (line.hasComment && line.commentText().ends_with(']')) takeMarks(source_, index);
    }
    return std::move(outside_);
  }

 private:
  void readFields(std::size_t index) {
    const Line& line = source_.lines[index];
    const std::string_view left = leftField(line);
    if (!left.empty()) {
      const bool numbered = numbering_.coversLeft(index);
      // Two ascending digits may as well be level numbers.
      if (line.hasProgramText() && (!numbered || left.size() < kSequenceWidth || left[0] == ' '))
        outside_.left.push_back({index, left, !numbered});
      if (numbered && !rules_.keepsNumbers && !matchesPattern(left)) {
        ++source_.numbersDropped;
      } else {
        readLeft(index, left);
      }
    }
    const std::string_view right = rightField(line);
    if (right.empty()) return;
    if (floating_ || (!line.hasComment && trimLeft(right).starts_with("*>")))
      return keepAsComment(source_.lines[index]);
    if (numbering_.coversRight(index, right) && !rules_.keepsNumbers && !matchesPattern(right)) {
      ++source_.numbersDropped;
    } else {
      readRight(index, right);
    }
  }

  [[nodiscard]] bool matchesPattern(std::string_view field) const {
    return rules_.pattern && RE2::PartialMatch(forDisplay(trim(field), *source_.text.encoding), *rules_.pattern);
  }

  void keepDate(std::size_t index, std::string_view date) {
    if (rules_.pattern ? matchesPattern(date) : !numbering_.isCommonestDate(date)) {
      source_.ids.push_back({date, static_cast<std::uint32_t>(index), AmendmentId::Field::Left});
    } else {
      ++source_.numbersDropped;
    }
  }

  /// Keeps the part of `field` that lies in `columns` as an ID, and counts the field as dropped if there is none.
  void keep(std::size_t index, std::string_view field, AmendmentId::Field side) {
    const bool left = side == AmendmentId::Field::Left;
    const std::optional<ColumnRange>& columns = left ? rules_.left : rules_.right;
    const unsigned first = left ? 1 : kStandardMargin + 1;
    const unsigned last = left ? kSequenceWidth : kStandardMargin + kIdentificationWidth;
    if (columns && columns->last < last) field = field.substr(0, sizeOf(field, columns->last - first + 1));
    field = columns ? trimRight(field.substr(sizeOf(field, columns->first - first))) : "";
    if (field.empty() || (rules_.pattern && !matchesPattern(field))) {
      ++source_.numbersDropped;
    } else {
      source_.ids.push_back({field, static_cast<std::uint32_t>(index), side});
    }
  }

  [[nodiscard]] std::size_t sizeOf(std::string_view text, std::size_t characters) const {
    return fittingSize(text, characters, source_.text.encoding->charset, Columns::Characters);
  }

  [[gnu::noinline]] void readLeft(std::size_t index, std::string_view field) {
    Line& line = source_.lines[index];
    const bool starred = field.front() == '*' && !line.format.isFree();
    const bool commentLine =
        line.kind == LineKind::Comment && line.commentKind == CommentKind::Plain && !line.format.isFree();
    if (commentLine && !matchesPattern(field) &&
        (std::ranges::none_of(field, isAlphanumeric) || (starred && !hasShapeOfId(field)))) {
      line.comment = {starred ? 1U : 0U, std::max(line.comment.end, line.area.begin)};
      line.overflows = true;
      line.floatingComment = false;
      return;
    }
    if (starred && !line.code.empty() && line.kind != LineKind::Comment && !hasShapeOfId(field)) {
      diagnostics_.add(diagnose(Code::Column1Asterisk, source_.locate(index, 0)));
    }
    if (line.kind == LineKind::Blank) outside_.left.push_back({index, field, true});
    keep(index, field, AmendmentId::Field::Left);
  }

  [[gnu::noinline]] void readRight(std::size_t index, std::string_view field) {
    Line& line = source_.lines[index];
    const bool asked = matchesPattern(field);
    const bool afterCode = !line.hasComment && (line.hasProgramText() || line.kind == LineKind::Blank);
    const bool code = afterCode && !asked && couldBeCode(line, field);
    const bool isId = fitsIdentificationArea(source_, field) && (asked || (!code && isTag(line, field)));
    if (afterCode) outside_.right.push_back({index, field, isId, code});
    if (isId) return keep(index, field, AmendmentId::Field::Right);
    if (code || (!line.hasComment && !line.code.empty() && !hasShapeOfId(trimLeft(field)))) {
      diagnostics_.add(diagnose(Code::TextPastMargin,
                                source_.locate(index, line.area.end + field.size() - trimLeft(field).size()),
                                layoutOf(line.format, source_.reading).margin));
    }
    keepAsComment(line);
  }

  /// Whether `field` starts with a word of the program, or with the rest of one, or with what no tag has.
  bool couldBeCode(const Line& line, std::string_view field) {
    const std::string_view text = trimLeft(field);
    if (names_.isReservedOrDeclared(leadingWord(text))) return true;
    if (line.code.empty()) return isQuote(text[0]);
    if (text.back() == '.' || text.find_first_of("\"'()") != kNone) return true;
    if (line.code.end < line.area.end || field[0] == ' ' || standsApartElsewhere(field)) return false;
    // The text touches the margin from both sides. It is a tag only where what is left of it is whole.
    const std::string_view half = trailingWord(line.codeText());
    if (half.empty() || openQuoteAfter(line.codeText()) != 0 || line.kind == LineKind::Continuation)
      return !hasShapeOfId(text) && !isQuote(line.codeText().back()) && line.codeText().back() != '.';
    if (names_.uses(std::string(half).append(leadingWord(text))) > 0) return true;
    return !hasShapeOfId(text) ||
           !(names_.isReservedOrDeclared(half) || names_.uses(half) > 1 || (allDigits(half) && !allDigits(text)));
  }

  /// Whether a short `field` past the margin is a tag of its own, rather than the end of the line's text.
  bool isTag(const Line& line, std::string_view field) {
    const std::string_view text = trimLeft(field);
    if (std::ranges::none_of(text, isAlphanumeric)) return false;
    const std::size_t gap =
        line.area.end - std::max({line.code.end, line.comment.end, line.area.begin}) + field.size() - text.size();
    // A literal that ends at the margin does not run on.
    const bool runsOn = gap <= 1 && (line.hasComment || std::ranges::none_of(line.codeText(), isQuote));
    return !runsOn || hasShapeOfId(text) || standsApartElsewhere(field);
  }

  bool standsApartElsewhere(std::string_view field) {
    if (!apart_) {
      apart_.emplace();
      for (const Line& line : source_.lines) {
        if (line.slice(line.area).ends_with("  ")) apart_->insert(rightField(line));
      }
    }
    return apart_->contains(field);
  }

  Source& source_;
  Names& names_;
  const AmendmentRules& rules_;
  Diagnostics& diagnostics_;
  Numbering numbering_;
  bool floating_;
  Outside outside_;
  std::optional<std::set<std::string_view>> apart_;
};

}  // namespace

Outside judgeMargins(Source& source, Names& names, const AmendmentRules& rules, Diagnostics& diagnostics) {
  return MarginReader(source, names, rules, diagnostics).run();
}

}  // namespace cobfree
