#include "member/detect/margins.h"

#include <re2/re2.h>

#include <set>

namespace cobfree {
namespace {

class MarginReader {
 public:
  /// It has either `names` or `verdicts`.
  MarginReader(Source& source, std::string_view path, Names* names, const MarginVerdicts* verdicts,
               const AmendmentRules& rules)
      : source_(source),
        names_(names),
        verdicts_(verdicts),
        rules_(rules),
        numbering_(verdicts != nullptr ? Numbering(source, verdicts->numbering) : Numbering(source, path)),
        floating_(numbering_.hasMargins() && hasFloatingMargins(source)) {}

  Outside run() && {
    source_.commonestDate = numbering_.commonestDate();
    if (verdicts_ == nullptr) outside_.numbering = numbering_.runs();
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
    if (!left.empty() && !dropsAsNumbering(index, left, numbering_.left(index))) readLeft(index, left);
    const std::string_view right = rightField(line);
    if (right.empty()) return;
    if (floating_ || (!line.hasComment && trimLeft(right).starts_with("*>")))
      return keepAsComment(source_.lines[index]);
    if (!dropsAsNumbering(index, right, numbering_.right(index))) return readRight(index, right);
    outside_.numberedOnRight = true;
  }

  bool dropsAsNumbering(std::size_t index, std::string_view field, Numbering::Role role) {
    const bool named = role >= Numbering::Role::OwnName;
    if (role == Numbering::Role::Other || rules_.keepsNumbers || (named && rules_.deckNames == DeckNames::Keep) ||
        matches(rules_.pattern, field))
      return false;
    if (role == Numbering::Role::DeckName && outside_.firstDeckName == kNone && rules_.deckNames == DeckNames::Auto &&
        !rules_.pattern && !matches(rules_.ignore, field))
      outside_.firstDeckName = index;
    ++source_.numbersDropped;
    return true;
  }

  [[nodiscard]] bool matches(const std::shared_ptr<const RE2>& pattern, std::string_view field) const {
    return pattern && RE2::PartialMatch(forDisplay(trim(field), *source_.text.encoding), *pattern);
  }

  void keepDate(std::size_t index, std::string_view date) {
    if (numbering_.hasSpareDate(index) && !matches(rules_.pattern, date)) {
      ++source_.numbersDropped;
    } else {
      keepIfWanted(index, date, AmendmentId::Field::Left);
    }
  }

  void keepIfWanted(std::size_t index, std::string_view id, AmendmentId::Field side) {
    if (id.empty() || (rules_.pattern && !matches(rules_.pattern, id)) || matches(rules_.ignore, id)) {
      ++source_.idsDropped;
    } else {
      source_.ids.push_back({id, static_cast<std::uint32_t>(index), side});
    }
  }

  /// Keeps the part of `field` that lies in `columns` as an ID, and counts the field as dropped if there is none.
  void keep(std::size_t index, std::string_view field, AmendmentId::Field side) {
    const bool left = side == AmendmentId::Field::Left;
    const std::optional<ColumnRange>& columns = left ? rules_.left : rules_.right;
    const unsigned first = left ? 1 : kStandardMargin + 1;
    const unsigned last = left ? kSequenceWidth : kStandardMargin + kIdentificationWidth;
    if (columns && columns->last < last) field = field.substr(0, sizeOf(field, columns->last - first + 1));
    keepIfWanted(index, columns ? trimRight(field.substr(sizeOf(field, columns->first - first))) : "", side);
  }

  [[nodiscard]] std::size_t sizeOf(std::string_view text, std::size_t characters) const {
    return fittingSize(text, characters, source_.text.encoding->charset, Columns::Characters);
  }

  [[gnu::noinline]] void readLeft(std::size_t index, std::string_view field) {
    Line& line = source_.lines[index];
    const bool starred = field.front() == '*' && !line.format.isFree();
    const bool commentLine =
        line.kind == LineKind::Comment && line.commentKind == CommentKind::Plain && !line.format.isFree();
    if (commentLine && !matches(rules_.pattern, field) &&
        (std::ranges::none_of(field, isAlphanumeric) || (starred && !hasShapeOfId(field)))) {
      line.comment = {starred ? 1U : 0U, std::max(line.comment.end, line.area.begin)};
      line.overflows = true;
      line.floatingComment = false;
      return;
    }
    if (line.kind != LineKind::Comment)
      outside_.left.push_back({index, field, hasShapeOfId(trimLeft(field)) && isAlphanumeric(field.back())});
    keep(index, field, AmendmentId::Field::Left);
  }

  [[gnu::noinline]] void readRight(std::size_t index, std::string_view field) {
    Line& line = source_.lines[index];
    const bool named = matches(rules_.pattern, field) || matches(rules_.ignore, field);
    const bool afterCode = !line.hasComment && (line.hasProgramText() || line.kind == LineKind::Blank);
    const bool worded =
        verdicts_ == nullptr && afterCode && !named && !isContinued(line, index) && looksLikeCode(line, field);
    const bool code = verdicts_ != nullptr
                          ? std::ranges::binary_search(verdicts_->codeOnRight, index)
                          : worded && (line.kind == LineKind::Continuation || makesSenseWidened(source_, index, index));
    const bool isId = fitsIdentificationArea(source_, field) && (named || (!code && isTag(line, field)));
    if (afterCode) outside_.right.push_back({index, field, isId, worded, code});
    if (isId) return keep(index, field, AmendmentId::Field::Right);
    keepAsComment(line);
  }

  [[nodiscard]] bool isContinued(const Line& line, std::size_t index) const {
    const auto next = std::ranges::upper_bound(source_.joints, index, {}, &Joint::line);
    return next != source_.joints.end() && &source_.lineBefore(*next) == &line;
  }

  /// Whether `field` starts with a sign or a word of the program, finishes a word, or ends a sentence.
  bool looksLikeCode(const Line& line, std::string_view field) {
    const std::string_view text = trimLeft(field);
    const std::string_view word = leadingWord(text);
    const bool dated = text.size() == kIdentificationWidth && isLetter(text[0]) && allDigits(text.substr(2));
    if ((line.codeText().ends_with('.') && !isVerb(word)) || dated) return false;
    if (text.starts_with('*')) return multiplies(line, text);
    if (text.back() == '.' || word.empty()) return !hasShapeOfId(text);
    const bool touches = line.code.end == line.area.end && field[0] != ' ';
    const std::string_view half = touches ? trailingWord(line.codeText()) : "";
    if (half.empty()) return !hasShapeOfId(text) && names_->knows(word);
    if (names_->knows(std::string(half).append(word))) return true;
    return !standsApartElsewhere(field) && !(hasShapeOfId(text) && (names_->knows(half, 1) || allDigits(half)));
  }

  /// Most text that starts with an asterisk is a remark. This may be the rest of an expression:
  ///            COMPUTE TOTAL = NET                                           * RATE
  bool multiplies(const Line& line, std::string_view text) {
    const std::string_view factor = trimLeft(from(text, text.starts_with("**") ? 2 : 1));
    const std::string_view word = leadingWord(factor);
    const auto index = static_cast<std::size_t>(&line - source_.lines.data());
    return line.kind == LineKind::Code &&
           (factor.starts_with('(') || (!word.empty() && (allDigits(word) || names_->knows(word)))) &&
           makesSenseWidened(source_, index, index);
  }

  /// Whether a short `field` past the margin is a tag of its own, rather than the end of the line's text.
  bool isTag(const Line& line, std::string_view field) {
    const std::string_view text = trimLeft(field);
    if (std::ranges::none_of(text, isAlphanumeric)) return false;
    const std::size_t gap =
        line.area.end - std::max({line.code.end, line.comment.end, line.area.begin}) + field.size() - text.size();
    // A literal that ends at the margin does not run on.
    const bool runsOn = gap <= 1 && (line.hasComment || std::ranges::none_of(line.codeText(), isQuote));
    const char last = line.data[line.area.end - 1];
    const bool partsWord = gap == 0 && line.hasComment && isWordCharacter(last) &&
                           (isLower(text[0]) || !isAlphanumeric(text[0]) || (isDigit(last) && isDigit(text[0])));
    return !runsOn || (hasShapeOfId(text) && !partsWord) || standsApartElsewhere(field);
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
  Names* names_;
  const MarginVerdicts* verdicts_;
  const AmendmentRules& rules_;
  Numbering numbering_;
  bool floating_;
  Outside outside_;
  std::optional<std::set<std::string_view>> apart_;
};

}  // namespace

bool Names::knows(std::string_view word, std::size_t times) {
  if (word.empty() || allDigits(word)) return false;
  const WordHash hash = hashOf(word);
  if (isKeyword(word) || vocabulary().symbolOf(hash) != Symbol::Name) return true;
  if (!uses_) {
    uses_.emplace();
    for (const Token& token : source_.tokensSoFar()) {
      if (token.is(Symbol::Name) && token.zone() == Zone::Code) uses_->push_back(hashOf(source_.textOf(token)));
    }
  }
  // Few members ask more than a few times, and sorting costs as much as that many searches.
  constexpr std::size_t kFewQuestions = 64;
  if (++questions_ == kFewQuestions) std::ranges::sort(*uses_);
  const std::ptrdiff_t count = questions_ < kFewQuestions
                                   ? std::ranges::count(*uses_, hash)
                                   : std::ranges::upper_bound(*uses_, hash) - std::ranges::lower_bound(*uses_, hash);
  return static_cast<std::size_t>(count) > times;
}

bool hasShapeOfId(std::string_view text) {
  return text.size() >= 3 && text.back() != '.' && std::ranges::any_of(text, isDigit) &&
         std::ranges::all_of(text, [](char c) { return isAlphanumeric(c) || contains("-_./#@$*", c); });
}

std::string cited(const Source& source, std::string_view text) {
  return fmt::format("`{}`", printable(forDisplay(text.substr(0, 60), *source.text.encoding)));
}

Outside judgeMargins(Source& source, std::string_view path, Names& names, const AmendmentRules& rules) {
  return MarginReader(source, path, &names, nullptr, rules).run();
}

void readMargins(Source& source, const MarginVerdicts& verdicts, const AmendmentRules& rules) {
  MarginReader(source, {}, nullptr, &verdicts, rules).run();
}

}  // namespace cobfree
