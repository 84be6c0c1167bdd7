
#include "cobol/lines/directive.h"
#include "member/detect/trial.h"

namespace cobfree {
namespace {

/// What the lines show of a format without a sequence area.
struct Look {
  bool codeOnLeft = false;  ///< Some line opens like COBOL before column 8.
  bool headerOnLeft = false;
  bool floatingComments = false;
  bool indicatorsInColumn7 = false;
  bool indicatorsInColumn1 = false;
  bool onlyIndicators = true;  ///< Column 1 holds nothing else.
  bool inColumn2 = false;
  bool needsCards = false;  ///< A hyphen follows a line that is short of the margin, or a D touches the text.
  bool xopenLines = false;  ///< `D ` or a minus sign in column 1.
  bool pastMargin = false;  ///< Program text runs past the margin of a trimmed card.
  std::size_t lines = 0;
  std::size_t lastSize = 0;
  std::size_t wholeCards = 0;
  std::size_t atMargin = 0;
};

void lookAtColumn1(std::string_view line, std::size_t margin, Look& look) {
  const std::string_view text = trimRight(line);
  const bool debugging =
      upper(text[0]) == 'D' && !startsCobolLine(leadingWord(text)) &&
      (look.inColumn2 || (text.substr(1).starts_with(' ') && isVerb(leadingWord(trimLeft(text.substr(1))))));
  const bool indicator = contains("*/-", text[0]) || debugging;
  look.indicatorsInColumn1 = look.indicatorsInColumn1 || indicator || text[0] == '\\' || text[0] == '?';
  look.onlyIndicators = look.onlyIndicators && (indicator || text[0] == ' ');
  look.inColumn2 = look.inColumn2 || (text[0] == ' ' && text.find_first_not_of(' ') <= kAreaAWidth);
  look.needsCards =
      look.needsCards || (text[0] == '-' && look.lastSize != margin) || (debugging && !text.starts_with("D "));
  look.xopenLines = look.xopenLines || (debugging && text.starts_with("D ")) || text.starts_with("- ");
  look.pastMargin = look.pastMargin || (text.size() > margin && !contains("*/", text[0]));
  look.wholeCards += line.size() == margin + kIdentificationWidth || line.size() == margin ? 1 : 0;
  look.atMargin += text.size() == margin ? 1 : 0;
  look.lastSize = line.size();
  ++look.lines;
}

Look lookAt(std::string_view rest, std::size_t margin) {
  Look look;
  while (!rest.empty()) {
    const std::string_view line = takeLine(rest);
    const std::string_view text = trim(line);
    if (text.empty() || line.starts_with("-INC ")) continue;
    const auto begin = static_cast<std::size_t>(text.data() - line.data());
    const bool floating = text.starts_with("*>") || text.starts_with(">>") || text.starts_with("$SET");
    look.floatingComments = look.floatingComments || text.starts_with("*>");
    look.indicatorsInColumn7 =
        look.indicatorsInColumn7 || (begin == kSequenceWidth && !floating && contains("*/-", text[0]));
    if (begin <= kSequenceWidth) {
      const std::string_view word = leadingWord(text);
      const bool paragraph = !word.empty() && text.substr(word.size()) == ".";
      look.codeOnLeft = look.codeOnLeft || (floating && begin < kSequenceWidth) || startsCobolLine(word) ||
                        isLevelNumber(word) || paragraph || text == ".";
      look.headerOnLeft = look.headerOnLeft || startsHeader(text);
    }
    if (!floating) lookAtColumn1(line, margin, look);
  }
  return look;
}

bool hasMargin(const Reading& reading) {
  const Layout layout = layoutOf({reading.form}, reading);
  return layout.margin != 0 && layout.pads;
}

/// YYMMDD, or zeros for none.
bool isDate(std::string_view digits) {
  return digits == "000000" || (digits.substr(2, 2) >= "01" && digits.substr(2, 2) <= "12" &&
                                digits.substr(4) >= "01" && digits.substr(4) <= "31");
}

template <typename Test>
bool anyLine(const Source& source, Test test) {
  for (std::string_view rest = source.text.chars; !rest.empty();) {
    if (test(takeLine(rest))) return true;
  }
  return false;
}

template <typename Test>
std::size_t countLines(const Source& source, Test test) {
  std::size_t count = 0;
  for (std::string_view rest = source.text.chars; !rest.empty();) count += test(takeLine(rest)) ? 1 : 0;
  return count;
}

/// Its value then depends on the width of a tab.
bool hasTabInLiteral(const Source& source) {
  return std::ranges::any_of(source.text.tabs, [&](const Text::Tab& tab) {
    const Line& line = source.lines[std::min<std::size_t>(tab.line, source.lines.size() - 1)];
    return line.scanned && (source.inLiteral(tab.line, tab.offset) || (line.joined != 0 && line.padding > 0));
  });
}

void proposeColumns(const Source& source, const Settings& settings, std::vector<Reading>& rivals) {
  const Storage& storage = source.reading.storage;
  if (settings.text.columns != Columns::Auto || storage.columns != Columns::Characters ||
      !hasHighBytes(source.text.chars) || !hasMargin(source.reading))
    return;
  if (storage.encoding->charset == Charset::Utf8) rivals.emplace_back(source.reading).storage.columns = Columns::Bytes;
  rivals.emplace_back(source.reading).storage.columns = Columns::Width;
  rivals.emplace_back(source.reading).storage.columns = Columns::Host;
}

/// Four columns, and only if that fails the rarer widths.
void proposeTabWidths(const Source& source, const Settings& settings, std::vector<Reading>& rivals) {
  if (settings.text.tabWidth || source.text.tabs.empty()) return;
  if (!hasMargin(source.reading) && !(source.complete && hasTabInLiteral(source))) return;
  if (source.reading.storage.tabWidth == kUsualTabWidth) rivals.emplace_back(source.reading).storage.tabWidth = 4;
  if (source.reading.storage.tabWidth != 4) return;
  for (const unsigned width : {2, 3}) rivals.emplace_back(source.reading).storage.tabWidth = width;
}

/// Every line starts with a date, or with a number and a date; or all have their indicator in column 8.
void proposePrefix(const Source& source, const Settings& settings, std::vector<Reading>& rivals) {
  if (settings.format.prefix || source.reading.prefix != Prefix::None || source.reading.form != Form::Fixed) return;
  for (const Prefix prefix : {Prefix::NumberAndDate, Prefix::Date}) {
    const auto width = static_cast<std::size_t>(prefix);
    const auto lacksIt = [&](std::string_view line) {
      return !trim(line).empty() &&
             (line.size() < width || !allDigits(line.substr(0, width)) || !isDate(line.substr(width - 6, 6)));
    };
    if (anyLine(source, lacksIt)) continue;
    rivals.emplace_back(source.reading).prefix = prefix;
    return;
  }
  const auto isUnshifted = [](std::string_view line) {
    const std::string_view indicator = from(line, kSequenceWidth + 1).substr(0, 1);
    // The first digit of a sequence number is no print control.
    const bool numbered = line.find_first_not_of("0123456789") == kSequenceWidth;
    return !line.empty() &&
           (numbered || !contains(" 01-+\f", line[0]) ||
            (!indicator.empty() && !contains(" */-Dd$", indicator[0]) && !findOptionCard(line.substr(1))));
  };
  const auto showsShift = [](std::string_view line) {
    return line.starts_with('1') ||
           (line.size() > kSequenceWidth + 1 && (isDigit(line[1]) || contains("*/-", line[kSequenceWidth + 1])));
  };
  // One stray asterisk must not switch on what a comment in column 7 has switched off.
  const auto isComment = [](std::string_view line) {
    return line.size() > kSequenceWidth && contains("*/", line[kSequenceWidth]);
  };
  if (anyLine(source, isUnshifted) || !anyLine(source, showsShift)) return;
  if (!anyLine(source, isComment) || 2 * countLines(source, showsShift) > source.lines.size())
    rivals.emplace_back(source.reading).prefix = Prefix::PrintControl;
}

void proposeVendorComments(const Source& source, const Settings& settings, std::vector<Reading>& rivals) {
  if (settings.format.vendorComments) return;
  const VendorComments& comments = source.reading.vendorComments;
  const auto hasBar = [](const Line& line) { return line.kind != LineKind::Comment && contains(line.raw(), '|'); };
  if (!comments.bar && std::ranges::any_of(source.lines, hasBar))
    rivals.emplace_back(source.reading).vendorComments.bar = true;
  // Without a directive, an asterisk in column 1 of a line without margins is terminal format's.
  const bool declared = std::ranges::find(source.lines, LineKind::SourceDirective, &Line::kind) != source.lines.end();
  const bool starred = std::ranges::any_of(
      source.lines, [](const Line& line) { return line.raw().starts_with('*') && !line.raw().starts_with("*>"); });
  if (!comments.column1 && starred &&
      (source.reading.form == Form::Fixed || declared || settings.format.form == Form::Free)) {
    rivals.emplace_back(source.reading).vendorComments.column1 = true;
  }
}

/// The column in which continued literals end, if that is past the margin; else one that takes in every line.
void proposeWiderMargin(const Source& source, const Settings& settings, std::vector<Reading>& rivals) {
  constexpr std::size_t kWidestMargin = 1024;
  const Reading& reading = source.reading;
  if (settings.format.rightMargin || reading.form != Form::Fixed || reading.rightMargin != kStandardMargin) return;
  std::size_t longest = 0;
  std::size_t literalEnd = 0;
  std::size_t before = 0;
  for (std::string_view rest = source.text.chars; !rest.empty();) {
    const std::string_view line = from(takeLine(rest), static_cast<std::size_t>(reading.prefix));
    if (line.size() <= kSequenceWidth || contains("*/", line[kSequenceWidth])) continue;
    if (line[kSequenceWidth] == '-' && trimLeft(line.substr(kSequenceWidth + 1)).find_first_of("\"'") == 0)
      literalEnd = std::max(literalEnd, before);
    before = columnsOf(line, source.text.encoding->charset, reading.storage.columns);
    longest = std::max(longest, before - (line.size() - trimRight(line).size()));
  }
  if (longest <= kStandardMargin || longest > kWidestMargin) return;
  rivals.emplace_back(reading).rightMargin = static_cast<unsigned>(literalEnd >= longest         ? literalEnd
                                                                   : longest <= kUsualWideMargin ? kUsualWideMargin
                                                                                                 : kWidestMargin);
}

std::string_view compiledText(const Source& source, std::size_t index) {
  const bool compiled = index < source.lines.size() &&
                        (source.lines[index].kind == LineKind::Code || source.lines[index].kind == LineKind::Directive);
  return compiled ? source.logicalText(source.lines[index]) : "";
}

/// Whether each line of the logical line that line `index` starts has the same text in both.
bool hasSameParts(const Source& one, const Source& other, std::size_t index) {
  const std::size_t count = one.lastLineOf(index) + 1 - index;
  return other.lastLineOf(index) == one.lastLineOf(index) &&
         std::ranges::equal(std::span(one.lines).subspan(index, count), std::span(other.lines).subspan(index, count),
                            {}, &Line::codeText, &Line::codeText);
}

std::vector<Token> wordsIn(const Source& source, std::string_view text) {
  std::vector<Token> tokens = tokensIn(text, source.text.encoding->charset);
  std::erase_if(tokens, std::mem_fn(&Token::isSeparator));
  return tokens;
}

/// Those of them that differ in the format.
void proposeForms(const Trial& trial, const Settings& settings, std::vector<Reading>& rivals) {
  const Source& source = trial.source.value();
  const Reading& tried = source.reading;
  const std::optional<Form> pinned = settings.format.form;
  // A book need not have its callers' form: some compilers look at each file.
  if (tried.form != Form::Fixed && !pinned) rivals.emplace_back(tried).form = Form::Fixed;
  if ((tried.form != Form::Fixed && tried.form != Form::Free) || tried.prefix != Prefix::None ||
      tried.rightMargin != settings.islandMargin() ||
      tried.vendorComments.column1 != settings.format.vendorComments.value_or(VendorComments{}).column1 ||
      tried.storage.tabWidth != settings.text.tabWidth.value_or(kUsualTabWidth) || (pinned && pinned != Form::Fixed)) {
    return;
  }
  const Look look = lookAt(source.text.chars, tried.rightMargin - kSequenceWidth);
  const auto propose = [&](Form form) { rivals.emplace_back(tried).form = form; };
  if (pinned) {
    // Whatever the profile says, a member whose headers stand before column 7 has no sequence area to lose.
    if (tried.form == Form::Fixed && look.headerOnLeft) propose(Form::Free);
    return;
  }
  const bool indentedFree = look.floatingComments && !look.indicatorsInColumn7;
  const bool swallowed = std::ranges::any_of(source.lines, [](const Line& line) {
    return line.commentKind == CommentKind::Entry && startsHeader(line.codeText());
  });
  if (tried.form == Form::Fixed && (look.codeOnLeft || indentedFree || swallowed)) propose(Form::Free);
  if (!look.indicatorsInColumn1 && tried.form == Form::Fixed) return;

  const bool cutFromCards =
      look.onlyIndicators && (2 * look.wholeCards > look.lines || (look.atMargin > 1 && !look.pastMargin));
  // Terminal format cuts nothing off, so it comes first unless the lines end where cards do, and that matters.
  if (!cutFromCards || !(look.needsCards || look.pastMargin)) propose(Form::Terminal);
  if (cutFromCards || (look.onlyIndicators && look.inColumn2 && !look.pastMargin)) propose(Form::Trimmed);
  if (!cutFromCards && look.xopenLines) propose(Form::XOpen);
}

}  // namespace

std::vector<Reading> rivalsOf(const Trial& trial, const Settings& settings) {
  std::vector<Reading> rivals;
  if (!trial.source) return rivals;
  const Source& source = *trial.source;
  // What lies near the right margin cannot be all that is wrong with a text in which nothing is followed.
  const bool nearlyRight = trial.parsed.phrases > 0 || trial.wrongs() < 3;
  if (nearlyRight) proposeColumns(source, settings, rivals);
  proposeTabWidths(source, settings, rivals);
  proposePrefix(source, settings, rivals);
  proposeForms(trial, settings, rivals);
  proposeVendorComments(source, settings, rivals);
  // Sequence numbers show where the margin is.
  if (nearlyRight && !trial.outside.numberedOnRight) proposeWiderMargin(source, settings, rivals);
  return rivals;
}

std::vector<Reading> doubtsAbout(const Trial& trial, const Settings& settings) {
  const Source& source = trial.source.value();
  const auto hasIndicatorInText = [](const Line& line) {
    return line.code.begin <= kSequenceWidth + 1 && line.kind == LineKind::Code &&
           contains("*/-", line.data[line.code.begin]);
  };
  const auto isIndicatedComment = [](const Line& line) {
    return line.kind == LineKind::Comment && line.sequenceSize == kSequenceWidth && line.code.empty() &&
           !line.floatingComment && !line.overflows;
  };
  const bool onRight = std::ranges::any_of(trial.outside.right, &Outside::Text::looksLikeCode) ||
                       trial.remarks.has(Code::BrokenDebugging);
  const bool onLeft = !std::ranges::all_of(trial.outside.left, &Outside::Text::isId);
  const bool misplaced = std::ranges::any_of(source.lines, hasIndicatorInText);
  std::vector<Reading> rivals;
  // Its characters fit the card, and its bytes do not.
  const auto isOverfull = [&](const Line& line) {
    return line.hasProgramText() && line.code.end > source.reading.rightMargin && !line.format.isFree();
  };
  if (onRight || (!source.text.ascii && std::ranges::any_of(source.lines, isOverfull)))
    proposeColumns(source, settings, rivals);
  if (onRight || hasTabInLiteral(source)) proposeTabWidths(source, settings, rivals);
  if (onRight || misplaced) proposePrefix(source, settings, rivals);
  if ((onLeft || misplaced) && std::ranges::none_of(source.lines, isIndicatedComment))
    proposeForms(trial, settings, rivals);
  if (onLeft) proposeVendorComments(source, settings, rivals);
  // A name of a copybook is no word that the member knows. Beside tags, it is taken for one of them.
  const auto mayBeName = [](const Outside::Text& right) {
    const std::string_view word = leadingWord(trimLeft(right.text));
    return word == trim(right.text) ? !right.isId || right.text[0] == ' ' : contains(word, '-');
  };
  const bool nameOnRight = std::ranges::any_of(trial.outside.right, mayBeName) &&
                           std::ranges::none_of(trial.outside.right, &Outside::Text::isSurelyTag);
  if (!trial.outside.numberedOnRight && (onRight || nameOnRight)) proposeWiderMargin(source, settings, rivals);
  return rivals;
}

std::optional<ReadingDifference> differenceOf(const Source& one, const Source& other) {
  std::optional<ReadingDifference> difference;
  for (std::size_t index = 0; index < std::min(one.lines.size(), other.lines.size()); ++index) {
    const std::string_view text = compiledText(one, index);
    const std::string_view otherText = compiledText(other, index);
    const bool alike = text.empty() || one.lines[index].debugging == other.lines[index].debugging;
    if (text == otherText && alike) continue;
    const std::vector<Token> these = wordsIn(one, text);
    const std::vector<Token> those = wordsIn(other, otherText);
    const auto [word, otherWord] = std::ranges::mismatch(
        these, those, [&](const Token& a, const Token& b) { return alike && a.textIn(text) == b.textIn(otherText); });
    if (word == these.end() && otherWord == those.end()) continue;
    if (!difference)
      difference = {word != these.end() ? one.locateLogical(index, word->offset())
                                        : other.locateLogical(index, otherWord->offset())};
    difference->onlyAddsPeriods = difference->onlyAddsPeriods && word == these.end() && otherWord->is(Symbol::Period) &&
                                  otherWord + 1 == those.end();
    difference->onlyInDebuggingLines = difference->onlyInDebuggingLines && other.lines[index].debugging;
    difference->onlyInFilledLiterals =
        difference->onlyInFilledLiterals && alike && one.lines[index].joined != 0 && hasSameParts(one, other, index);
    if (!difference->onlyAddsPeriods && !difference->onlyInDebuggingLines && !difference->onlyInFilledLiterals) break;
    difference->addedPeriods.push_back(index);
  }
  return difference;
}

}  // namespace cobfree
