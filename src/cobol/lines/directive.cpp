#include "cobol/lines/directive.h"

#include <fmt/format.h>

#include <charconv>

#include "base/text/ascii.h"
#include "base/text/characters.h"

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

}  // namespace cobfree
