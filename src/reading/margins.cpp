#include "reading/margins.h"

#include <re2/re2.h>

#include <set>

#include "format/margins.h"
#include "format/marks.h"
#include "reading/numbering.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

/// `AM0412`, `CR-20931`: no sentence ends like that.
bool hasShapeOfId(std::string_view text) {
  return text.size() >= 3 && text.back() != '.' && std::ranges::any_of(text, isDigit) &&
         std::ranges::all_of(text, [](char c) { return isAlphanumeric(c) || contains("-_./#@$*", c); });
}

class MarginReader {
 public:
  MarginReader(Source& source, const FormatOptions& options, Diagnostics& diagnostics)
      : source_(source), options_(options), rules_(options.amendments), diagnostics_(diagnostics) {
    if (!rules_.pattern) numbering_.emplace(source);
  }

  void run() {
    for (std::size_t index = 0; index < source_.lines.size(); ++index) {
      const Line& line = source_.lines[index];
      if (line.kind == LineKind::LibraryInclude) continue;
      if (numbering_ && numbering_->coversLeft(line)) {
        ++source_.numbersDropped;
      } else if (const std::string_view left = leftField(line); !left.empty()) {
        readLeft(index, left);
      }
      const std::string_view right = rightField(line);
      if (!right.empty() && numbering_ && numbering_->coversRight(index, right)) {
        ++source_.numbersDropped;
      } else if (!right.empty()) {
        readRight(index, right);
      }
      if (line.hasComment && line.commentText().ends_with(']')) takeMarks(source_, index);
    }
  }

 private:
  [[nodiscard]] bool matchesPattern(std::string_view field) const {
    return rules_.pattern && RE2::PartialMatch(forDisplay(trim(field), *source_.text.encoding), *rules_.pattern);
  }

  /// Keeps the part of `field` that lies in `columns` as an ID, and counts the field as dropped if there is none.
  void keep(std::size_t index, std::string_view field, AmendmentId::Field side) {
    const bool left = side == AmendmentId::Field::Left;
    const std::optional<ColumnRange>& columns = left ? rules_.left : rules_.right;
    const unsigned first = left ? 1 : kStandardMargin + 1;
    const unsigned last = left ? kSequenceWidth : kStandardMargin + kIdentificationWidth;
    if (columns && columns->last < last) field = field.substr(0, sizeOf(field, columns->last - first + 1));
    field = columns ? trimRight(field.substr(sizeOf(field, columns->first - first))) : "";
    if (rules_.pattern && !matchesPattern(field)) field = {};
    if (field.empty()) {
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
    keep(index, field, AmendmentId::Field::Left);
  }

  [[gnu::noinline]] void readRight(std::size_t index, std::string_view field) {
    Line& line = source_.lines[index];
    if (fitsIdentificationArea(source_, field) && (matchesPattern(field) || isTag(line, field))) {
      keep(index, field, AmendmentId::Field::Right);
    } else {
      const std::size_t begin = line.area.end + field.size() - trimLeft(field).size();
      if (!line.hasComment && !line.code.empty() && !hasShapeOfId(trimLeft(field))) {
        diagnostics_.add(
            diagnose(Code::TextPastMargin, source_.locate(index, begin), layoutOf(line.format, options_).margin));
      }
      keepAsComment(line);
    }
  }

  /// Whether a short `field` past the margin is a tag of its own, rather than the end of the line's text.
  bool isTag(const Line& line, std::string_view field) {
    const std::string_view text = trimLeft(field);
    if (std::ranges::none_of(text, isAlphanumeric)) return false;
    if (!line.hasComment && !line.code.empty() && (text.back() == '.' || text.find_first_of("\"'()") != kNone))
      return false;
    const std::size_t gap =
        line.area.end - std::max({line.code.end, line.comment.end, line.area.begin}) + field.size() - text.size();
    // A literal that ends at the margin, or is open there, does not run on.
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
  const FormatOptions& options_;
  const AmendmentRules& rules_;
  Diagnostics& diagnostics_;
  std::optional<Numbering> numbering_;
  std::optional<std::set<std::string_view>> apart_;
};

}  // namespace

void judgeMargins(Source& source, const FormatOptions& options, Diagnostics& diagnostics) {
  MarginReader(source, options, diagnostics).run();
}

}  // namespace cobfree
