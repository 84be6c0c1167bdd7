#include "cobol/lines/host_statements.h"

#include "cobol/grammar/vocabulary.h"
#include "cobol/lexer/lexer.h"
#include "cobol/lines/directive.h"

namespace cobfree {
namespace {

/// The text of a card from its first word on, past any sequence number.
std::string_view cardText(std::string_view line) {
  line = line.substr(0, kStandardMargin);
  return trim(!line.empty() && isDigit(line.front()) ? from(line, kSequenceWidth) : line);
}

}  // namespace

bool isHeaderCard(std::string_view card) {
  const std::string_view first = takeField(card);
  return first == "MEMBER" ? takeField(card) == "NAME"
                           : first == "CATALS" || first == "BKEND" || first == "-ADD" || first == "++ADD";
}

bool isIdmsOption(std::string_view comment) {
  return isOneOf(trimRight(comment), {"RETRIEVAL", "DMLIST", "NODMLIST", "SCHEMA-COMMENTS", "NO-ACTIVITY-LOG"});
}

bool hasWord(std::string_view code, std::string_view word) {
  return findIgnoringCase(code, word) != kNone && std::ranges::any_of(tokensIn(code), [&](const Token& token) {
           return equalsIgnoringCase(token.textIn(code), word);
         });
}

bool isListingStatement(std::string_view code) {
  const char first = upper(code.front());
  if (first == '*') return isOneOf(takeField(code), {"*CBL", "*CONTROL"});
  if (code.ends_with('.')) code = trimRight(code.substr(0, code.size() - 1));
  if (first != 'T') return isListingWord(code);
  if (!startsIgnoringCase(code, "TITLE ")) return false;
  const std::vector<Token> tokens = tokensIn(code);
  return tokens.size() == 2 && tokens[1].is(Symbol::Literal);
}

bool isLibraryInclude(std::string_view line) {
  return line.starts_with("-INC ") || from(line, kSequenceWidth).starts_with(" ++INCLUDE ");
}

std::string_view includedName(std::string_view statement) {
  takeField(statement);
  std::string_view operand = takeField(statement);
  return takeUntil(operand, ',');
}

std::optional<std::size_t> findOptionCard(std::string_view line) {
  const std::string_view card = cardText(line);
  std::string_view rest = card;
  if (isHeaderCard(card)) return static_cast<std::size_t>(card.data() - line.data());
  if (!isOptionWord(takeField(rest))) return std::nullopt;
  const std::string_view option = leadingWord(trimLeft(rest));
  if (option.empty() || equalsIgnoringCase(option, "SECTION")) return std::nullopt;
  return static_cast<std::size_t>(card.data() - line.data());
}

std::optional<std::size_t> findNonStopLine(std::string_view line, const Layout& layout) {
  const std::size_t begin = line.starts_with('?') ? 0 : layout.sequenceWidth;
  const std::string_view text = from(line, begin);
  if (layout.indicator == Layout::Indicator::None || text.size() < 2 || text[0] != '?' || !isLetter(text[1]))
    return std::nullopt;
  // Before an indicator or a statement in area B, the question mark is a part of a tag.
  const std::string_view after = from(line, layout.sequenceWidth);
  const bool tag =
      begin < layout.sequenceWidth && (after.starts_with('*') || (after.starts_with("     ") && !trim(after).empty()));
  return tag ? std::nullopt : std::optional(begin);
}

std::string_view nonStopSwitchIn(std::string_view directives, bool beforeProgram) {
  for (directives.remove_prefix(1); !directives.empty();) {
    const std::string_view word = leadingWord(trimLeft(directives));
    if (isOneOf(word, {"IF", "IFNOT", "ENDIF", "SOURCE", "SECTION", "COLUMNS"}) ||
        (!beforeProgram && isOneOf(word, {"ANSI", "TANDEM"})))
      return word;
    directives = from(directives, std::min(directives.find_first_of(",;"), directives.size()) + 1);
  }
  return {};
}

bool isConditionalLine(std::string_view line, const Layout& layout) {
  return layout.indicator == Layout::Indicator::Optional && line.size() > 1 && line[0] == '\\' && isLetter(line[1]) &&
         upper(line[1]) != 'D';
}

bool isEquelLine(std::string_view line) {
  if (!line.starts_with("## ") || trim(line.substr(2)).empty()) return false;
  const std::string_view text = trimLeft(line.substr(2));
  return line.size() - text.size() <= kSequenceWidth || contains("{}", text[0]) ||
         isOneOf(leadingWord(text), {"DECLARE", "INGRES", "RETRIEVE", "APPEND", "RANGE", "FORMS", "ENDRETRIEVE",
                                     "INQUIRE_EQUEL", "MESSAGE", "PROMPT"});
}

DollarCard dollarCardOf(std::string_view text) {
  // Unisys's `$$` card is also kept in the new source.
  if (text.starts_with("$$"))
    return hasWord(text, "OMIT") || !isOneOf(leadingWord(trimLeft(text.substr(2))), {"SET", "RESET", "POP"})
               ? DollarCard::Unknown
               : DollarCard::Option;
  const std::string_view name = leadingWord(trimLeft(text.substr(1)));
  if (startsDirective(text)) {
    const bool omits = equalsIgnoringCase(name, "SET") && hasWord(text, "OMIT");
    return omits ? DollarCard::Unknown : DollarCard::Directive;
  }
  const bool option =
      isOneOf(name, {"CONTROL", "PAGE", "TITLE", "COMMENT", "COPYRIGHT", "VERSION", "RESET", "POP", "EDIT"});
  return option && !hasWord(text, "OMIT") ? DollarCard::Option : DollarCard::Unknown;
}

bool continuesOptions(std::string_view code) {
  const std::string_view word = leadingWord(code);
  return !word.empty() && isLetter(word[0]) && !startsCobolLine(word) && !startsHeader(code) && !isKeyword(word) &&
         !isEntryHeader(word) && !isListingWord(word) && !isOneOf(word, {"ID", "CONTROL"});
}

bool isHostCard(const Line& line) { return line.commentKind == CommentKind::Listing && isOrWasHostCard(line); }

bool isOrWasHostCard(const Line& line) {
  const std::string_view text = trimLeft(line.commentText());
  return (line.commentKind == CommentKind::Listing || line.commentKind == CommentKind::WasListing) &&
         !text.starts_with('*') && !isListingWord(leadingWord(text));
}

std::optional<std::string_view> findBasis(std::string_view line) {
  std::string_view rest = cardText(line);
  if (!equalsIgnoringCase(takeField(rest), "BASIS")) return std::nullopt;
  std::string_view name = takeField(rest);
  if (name.ends_with('.')) name.remove_suffix(1);
  if (name.size() > 2 && isQuote(name.front())) name = name.substr(1, name.size() - 2);
  if (name.empty() || !trim(rest).empty() || equalsIgnoringCase(name, "SECTION")) return std::nullopt;
  return name;
}

}  // namespace cobfree
