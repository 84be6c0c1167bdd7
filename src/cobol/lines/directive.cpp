#include "cobol/lines/directive.h"

#include <charconv>

#include "cobol/lexer/lexer.h"

namespace cobfree {
namespace {

std::optional<Form> declarableForm(std::string_view name) {
  const std::optional<Form> form = equalsIgnoringCase(name, "AUTO") ? Form::Fixed : formNamed(name);
  return form == Form::Trimmed ? std::nullopt : form;
}

/// `>>SOURCE [FORMAT] [IS] form [STARTING [IN] [COLUMN] n]`
SourceDirective parseStandard(std::string_view directive, std::string_view rest) {
  std::string_view word = takeField(rest);
  const auto skip = [&](std::string_view optional) {
    const bool found = equalsIgnoringCase(word, optional);
    if (found) word = takeField(rest);
    return found;
  };
  SourceDirective result;
  const auto fail = [&](std::string fault) {
    result.fault = std::move(fault);
    result.faultOffset = directive.size() - rest.size() - word.size();
    return result;
  };
  skip("FORMAT");
  skip("IS");
  if (rest.empty() && word.ends_with('.')) word.remove_suffix(1);
  result.previous = equalsIgnoringCase(word, "PREVIOUS");
  const std::optional<Form> form = result.previous ? Form::Fixed : declarableForm(word);
  if (!form) return fail(fmt::format("the SOURCE directive needs FIXED or FREE, not '{}'", printable(word)));
  result.format.form = *form;
  word = takeField(rest);
  if (result.format.isFree() && skip("STARTING")) {
    skip("IN");
    skip("COLUMN");
    unsigned column = 0;
    if (allDigits(word)) std::from_chars(word.data(), word.data() + word.size(), column);
    if (column < 1 || column > kLastStartingColumn) {
      return fail(fmt::format("the starting column must be 1 to {}, not '{}'", kLastStartingColumn, printable(word)));
    }
    result.format.startingColumn = static_cast<std::uint8_t>(column);
    word = takeField(rest);
  }
  if (!word.empty()) return fail(fmt::format("'{}' does not belong to the SOURCE directive", printable(word)));
  return result;
}

/// `$SET ... SOURCEFORMAT"form" ...`, also with apostrophes or parentheses.
std::optional<SourceDirective> parseSet(std::string_view directive) {
  const std::size_t start =
      std::min(findIgnoringCase(directive, " SOURCEFORMAT"), findIgnoringCase(directive, " SOURCE-FORMAT"));
  if (start == kNone) return std::nullopt;
  const std::string_view option = leadingWord(directive.substr(start + 1));
  const std::string_view argument = trimLeft(directive.substr(start + 1 + option.size()));
  const std::size_t close = argument.find_first_of("\"')", 1);
  const std::optional<Form> form = close == kNone ? std::nullopt : declarableForm(trim(argument.substr(1, close - 1)));
  SourceDirective result;
  if (!form) {
    result.fault = "SOURCEFORMAT needs \"FIXED\", \"VARIABLE\", \"TERMINAL\" or \"FREE\"";
    result.faultOffset = start + 1;
    return result;
  }
  result.format = {.form = *form, .bySet = form == Form::Variable};
  const std::string_view before = trimRight(directive.substr(0, start));
  const std::string_view after = trim(argument.substr(close + 1));
  if (!after.empty() && after != ".") {
    result.rest = fmt::format("{} {}", before, after);
  } else if (!equalsIgnoringCase(trimLeft(before.substr(before.find_first_not_of("$>"))), "SET")) {
    result.rest = before;
  }
  return result;
}

/// The text of a card from its first word on, past any sequence number.
std::string_view cardText(std::string_view line) {
  line = line.substr(0, kStandardMargin);
  return trim(!line.empty() && isDigit(line.front()) ? from(line, kSequenceWidth) : line);
}

}  // namespace

bool startsFloatingDebugging(std::string_view text) {
  return startsIgnoringCase(text, ">>D") && (text.size() == 3 || text[3] == ' ');
}

bool startsDirective(std::string_view text) {
  if (text.starts_with(">>")) return !startsFloatingDebugging(text);
  // Picture strings start with a dollar sign too.
  return text.starts_with('$') && isOneOf(directiveName(text), {"SET", "IF", "ELIF", "ELSE", "END", "END-IF", "DISPLAY",
                                                                "REGION", "END-REGION", "XFD"});
}

std::string_view directiveName(std::string_view directive) {
  return leadingWord(trimLeft(from(directive, directive.starts_with('$') ? 1 : 2)));
}

Branching branchingOf(std::string_view name) {
  if (isOneOf(name, {"IF", "EVALUATE"})) return Branching::Opens;
  if (isOneOf(name, {"END", "END-IF", "END-EVALUATE"})) return Branching::Closes;
  return isOneOf(name, {"ELSE", "ELIF", "ELSE-IF", "WHEN"}) ? Branching::Switches : Branching::None;
}

std::optional<SourceDirective> parseSourceDirective(std::string_view directive) {
  const std::string_view name = directiveName(directive);
  if (equalsIgnoringCase(name, "SET")) return parseSet(directive);
  if (!equalsIgnoringCase(name, "SOURCE") || directive.starts_with('$')) return std::nullopt;
  return parseStandard(directive,
                       directive.substr(static_cast<std::size_t>(name.data() - directive.data()) + name.size()));
}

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
