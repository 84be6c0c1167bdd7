#include "member/detect/choice.h"

namespace cobfree {
namespace {

std::string complaintAt(const Source& source, const SyntaxError& place) {
  const std::string word = cited(source, source.textOf(place.token));
  if (place.atEnd) return fmt::format("the program breaks off after {}", word);
  if (place.before.symbol() == Symbol::Period || (place.before.line() == place.token.line() && place.token.opensLine()))
    return fmt::format("a sentence, entry or header cannot start with {} here", word);
  return fmt::format("{} cannot follow {}", word, cited(source, source.textOf(place.before)));
}

std::string complaintOfPeriod(const Source& source, const Token& last) {
  return fmt::format("no period follows {}", cited(source, source.textOf(last)));
}

bool isSuppliedByArea(const Source& source, const SyntaxError& lack) {
  const Line& line = source.lines[lack.token.line()];
  return !lack.atEnd && !line.format.isFree() && line.indent() < kAreaAWidth;
}

/// What shows that a member's indicators are looked for in the right column.
enum class Fit : std::uint8_t { Nothing, FirstHeader, Margins };

Fit fitOf(const Trial& trial) {
  const auto isIndicated = [](const Line& line) {
    return line.kind == LineKind::Comment && line.code.empty() && !line.overflows;
  };
  const Source& source = trial.source.value();
  const auto comments = static_cast<std::size_t>(std::ranges::count_if(source.lines, isIndicated));
  if (trial.outside.numberedOnRight || comments > 2 * trial.parsed.syntaxErrors.size()) return Fit::Margins;
  const std::vector<Unit>& units = source.outline().units;
  const bool onCards = source.reading.form == Form::Fixed || source.reading.form == Form::Trimmed;
  return onCards && !units.empty() && source.lines[units[0].line].indent() == 0 ? Fit::FirstHeader : Fit::Nothing;
}

/// A member that was once compiled has few mistakes, and a wrong layout makes one in most sentences. Where nothing
/// shows that the layout is right, fewer are believed.
std::size_t mostOwnMistakes(std::size_t tokens, Fit fit) {
  struct Allowance {
    std::size_t always, tokensForOneMore;
  };
  constexpr Allowance kIfLayoutFits{8, 100};
  constexpr Allowance kOtherwise{3, 500};
  const Allowance allowance = fit != Fit::Nothing ? kIfLayoutFits : kOtherwise;
  return allowance.always + tokens / allowance.tokensForOneMore;
}

/// Whether another layout might mend `place`: it is at what may be an indicator, a vendor's comment or a tag, or beside
/// text outside the margins.
bool mayBeLayout(const Trial& trial, const SyntaxError& place, Fit fit) {
  const Source& source = trial.source.value();
  const Line& line = source.lines[place.token.line()];
  const std::string_view text = source.textOf(place.token);
  const bool mayBeShifted =
      fit == Fit::Nothing || (fit == Fit::FirstHeader && line.indent() < kAreaAWidth && !source.text.tabs.empty());
  const bool indicator =
      mayBeShifted && (contains("*/-$?\\!", line.codeText()[0]) || startsIgnoringCase(line.codeText(), "D "));
  const bool widened = source.reading.rightMargin != kStandardMargin &&
                       std::max(line.code.end, source.lines[place.before.line()].code.end) > kStandardMargin;
  const std::vector<Outside::Text>& left = trial.outside.left;
  const bool textOnLeft = std::any_of(
      std::ranges::lower_bound(left, place.before.line(), {}, &Outside::Text::line),
      std::ranges::upper_bound(left, place.token.line(), {}, &Outside::Text::line), [&](const Outside::Text& one) {
        return !one.isId && (fit == Fit::Nothing || std::ranges::any_of(one.text, isAlphanumeric));
      });
  return indicator || text.starts_with('|') || widened || textOnLeft || cutBefore(trial, place) != nullptr;
}

void remarkOnMargins(const Trial& trial, Diagnostics& remarks) {
  const Source& source = trial.source.value();
  for (const Outside::Text& right : trial.outside.right) {
    const Line& line = source.lines[right.line];
    if (!right.couldBeCode) continue;
    remarks.add(diagnose(Code::TextPastMargin,
                         source.locate(right.line, line.area.end + right.text.size() - trimLeft(right.text).size()),
                         layoutOf(line.format, source.reading).margin));
  }
}

/// A member that says it is in free form, and has the indicators of cards:
///       $SET SOURCEFORMAT"FREE"
///       *A COMMENT
std::optional<Diagnostic> findCardsUnderDirective(const Source& source) {
  const auto directive = std::ranges::find(source.lines, LineKind::SourceDirective, &Line::kind);
  const auto card = std::find_if(directive, source.lines.end(), [](const Line& line) {
    return line.format.isFree() && line.hasProgramText() && line.code.begin == kSequenceWidth && !line.code.empty() &&
           contains("*/-", line.codeText()[0]);
  });
  if (card == source.lines.end()) return std::nullopt;
  return diagnose(
      Code::BadDirective, source.locate(static_cast<std::size_t>(directive - source.lines.begin())),
      fmt::format("the directive says free form, but line {} has an indicator in column 7, as in fixed form",
                  card - source.lines.begin() + 1));
}

/// In COBOL-68, a sentence that opens with NOTE is a comment, and may hold a lone quote.
Diagnostics faultsOf(const Trial& trial) {
  Diagnostics faults;
  for (const Diagnostic& fault : trial.faults) {
    const bool open =
        fault.code == Code::UnclosedLiteral && trial.source && fault.location.line - 1 < trial.source->lines.size();
    std::size_t index = open ? sentenceStartBefore(*trial.source, fault.location.line - 1) : 0;
    while (open && index + 1 < fault.location.line && trial.source->lines[index].kind != LineKind::Code) ++index;
    faults.add(open && startsIgnoringCase(trial.source->lines[index].codeText(), "NOTE ")
                   ? diagnose(Code::HostLine, trial.source->locate(index),
                              "NOTE makes a comment of its sentence to some compilers only; turn it into comment lines")
                   : fault);
  }
  return faults;
}

}  // namespace

bool hasOnlyOwnMistakes(const Trial& trial) {
  const ParseResult& parsed = trial.parsed;
  if (!trial.faults.empty() || parsed.syntaxErrors.size() >= kMostSyntaxErrors) return false;
  const Fit fit = fitOf(trial);
  if (parsed.syntaxErrors.size() > mostOwnMistakes(parsed.tokens, fit)) return false;
  return std::ranges::none_of(parsed.syntaxErrors,
                              [&](const SyntaxError& place) { return mayBeLayout(trial, place, fit); });
}

Diagnostics wrongsOf(const Trial& trial) {
  constexpr std::size_t kMostTold = 5;
  if (trial.makesSense()) return {};
  if (auto cards = trial.source && !hasOnlyOwnMistakes(trial) ? findCardsUnderDirective(*trial.source) : std::nullopt) {
    Diagnostics error;
    error.add(std::move(*cards));
    return error;
  }
  if (!trial.faults.empty()) return faultsOf(trial);
  const Source& source = trial.source.value();
  const bool own = hasOnlyOwnMistakes(trial);
  std::vector<SyntaxError> places = trial.parsed.syntaxErrors;
  const Fit fit = fitOf(trial);
  std::stable_partition(places.begin(), places.end(),
                        [&](const SyntaxError& place) { return mayBeLayout(trial, place, fit); });
  if (!own) places.resize(std::min(places.size(), kMostTold));
  Diagnostics wrongs;
  for (const SyntaxError& place : places) {
    const std::string complaint = complaintAt(source, place);
    if (const Outside::Text* cut = cutBefore(trial, place)) {
      wrongs.add(
          diagnose(Code::MarginCutsText, source.locate(cut->line, source.lines[cut->line].area.end),
                   fmt::format("the margin cuts off {}, and then {}", cited(source, trim(cut->text)), complaint)));
    } else {
      wrongs.add(diagnose(own ? Code::SuspectText : Code::NotUnderstood, source.locate(place.token), complaint));
    }
  }
  return wrongs;
}

Diagnostics remarksOn(const Trial& trial) {
  Diagnostics remarks = trial.remarks;
  if (!trial.source || !trial.faults.empty()) return remarks;
  const Source& source = *trial.source;
  remarkOnMargins(trial, remarks);
  if (const std::size_t count = trial.dialect.size(); count > 0) {
    remarks.add(
        diagnose(Code::Dialect, source.locate(trial.dialect[0].token), complaintAt(source, trial.dialect[0]),
                 count == 1 ? "" : fmt::format(", and {} more {}", count - 1, count == 2 ? "place" : "places")));
  }
  for (const SyntaxError& lack : trial.parsed.missingPeriods) {
    if (isSuppliedByArea(source, lack)) {
      remarks.add(diagnose(Code::MissingPeriod, source.locate(lack.token),
                           printable(forDisplay(source.textOf(lack.token), *source.text.encoding))));
    }
  }
  return remarks;
}

Diagnostic ambiguityOf(const Reading& one, const Reading& other, const Location& place) {
  const std::vector<Pin> pins = pinsOf(one, other);
  if (pins.size() == 1 && one.storage.columns != other.storage.columns)
    return diagnose(Code::AmbiguousColumns, place, nameOf(one.storage.columns), nameOf(other.storage.columns));
  return diagnose(Code::AmbiguousFormat, place,
                  fmt::format("the member parses with `{}` and with `{}`, but they differ here", yamlOf(pins, " with "),
                              yamlOf(pinsOf(other, one), " with ")));
}

std::optional<Diagnostic> findVariableMargin(const Source& source) {
  const auto isOpen = [](const Line& line) { return line.format.form == Form::Variable && !line.format.bySet; };
  const auto errorAt = [&](const Line& line, std::string_view what) {
    return diagnose(Code::VariableMargin, source.locate(static_cast<std::size_t>(&line - source.lines.data())), what);
  };
  for (const Joint& joint : source.joints) {
    if (const Line* padded = paddedLineBefore(source, joint); padded != nullptr && isOpen(*padded))
      return errorAt(*padded, "the value of this literal");
  }
  for (const Line& line : source.lines) {
    if (isOpen(line) && line.hasProgramText() && (line.code.end > kUsualWideMargin || line.overflows))
      return errorAt(line, "the end of this line");
  }
  return std::nullopt;
}

std::optional<Location> findLiteralOfCodePage(const Source& source) {
  if (source.text.storage.encoding->family != Encoding::Family::Ebcdic) return std::nullopt;
  const auto differs = [](char c) { return byteOf(c) >= ' ' && !isInAllEbcdicPages(byteOf(c)); };
  for (const Token& token : source.tokens()) {
    const std::string_view text = token.isLiteral() ? source.textOf(token) : "";
    if (const auto* found = std::ranges::find_if(text, differs); found != text.end())
      return source.locateLogical(token.line(), token.offset() + static_cast<std::size_t>(found - text.begin()));
  }
  return std::nullopt;
}

Diagnostics warningsOfDialect(const Trial& trial) {
  Diagnostics places;
  const Source& source = trial.source.value();
  for (const SyntaxError& place : trial.dialect)
    places.add(diagnose(Code::SuspectText, source.locate(place.token), complaintAt(source, place)));
  for (const SyntaxError& lack : trial.parsed.missingPeriods) {
    if (!isSuppliedByArea(source, lack))
      places.add(diagnose(Code::SuspectText, source.locate(lack.before), complaintOfPeriod(source, lack.before)));
  }
  return places;
}

std::pair<Location, std::string> objectionTo(const Trial& trial) {
  if (!trial.faults.empty()) return {trial.faults.begin()->location, trial.faults.begin()->message};
  const Source& source = trial.source.value();
  for (const std::vector<SyntaxError>* places : {&trial.parsed.syntaxErrors, &trial.dialect}) {
    if (!places->empty()) return {source.locate(places->front().token), complaintAt(source, places->front())};
  }
  if (const auto broken = std::ranges::find(trial.remarks, Code::BrokenDebugging, &Diagnostic::code);
      broken != trial.remarks.end())
    return {broken->location, "a debugging line leaves a literal open"};
  const Token& last = trial.parsed.missingPeriods.at(0).before;
  return {source.locate(last), complaintOfPeriod(source, last)};
}

}  // namespace cobfree
