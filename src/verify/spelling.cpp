#include "verify/spelling.h"

#include "format/separators.h"

namespace cobfree {
namespace {

/// For the colon or parenthesis of a tag such as `:P:` or `(P)`, whether it is one, and whether a word hangs on to it.
int bondsOf(const Source& source, const TextWord& word) {
  const std::string_view text = source.logicalText(source.lines[word.line]);
  const std::string_view before = text.substr(0, word.offset);
  const std::string_view after = text.substr(word.offset + word.text.size());
  if (word.text == "(") return trailingWord(before).size() > 1 && before.ends_with('-') ? 1 : 0;
  if (word.text == ")") return leadingWord(after).size() > 1 && after.starts_with('-') ? 1 : 0;
  if (word.text != ":" || source.lines[word.line].embedded) return 0;
  const std::string_view left = trailingWord(before);
  const std::string_view right = leadingWord(after);
  const bool opens = !right.empty() && after.substr(right.size()).starts_with(':');
  const bool closes = !left.empty() && before.substr(0, before.size() - left.size()).ends_with(':');
  return (opens ? (left.empty() ? 1 : 2) : 0) + (closes ? (right.empty() ? 4 : 8) : 0);
}

bool isBookName(const Source& source, const Token& token) {
  const auto at = std::ranges::lower_bound(source.outline.statements, token.word.line, {}, &Statement::lastLine);
  return at != source.outline.statements.end() && (at->name == token.value || at->library == token.value) &&
         std::ranges::count(at->literals, upperCase(token.value)) == 0;
}

}  // namespace

SpellingJudge::SpellingJudge(const Source& original, const Source& converted, const Settings& settings,
                             const ForeignOperands& foreign)
    : original_(original),
      converted_(converted),
      compiler_(settings.compiler),
      debugging_(settings.debugging),
      foreign_(foreign),
      context_(converted, settings.compiler.wholeLiteralAfter, settings.debugging == DebuggingStyle::Comment) {}

std::string SpellingJudge::whyDifferent(const Token& before, const Token& after) {
  if (before.directive) return {};
  if (before.word.isLiteral()) return whyLiteralDiffers(before, after);
  if (before.word.kind == TextWord::Kind::Separator &&
      bondsOf(original_, before.word) != bondsOf(converted_, after.word)) {
    return "a space beside it parts or joins a word that REPLACING fills in";
  }
  return isToldByComma(before.word.text) && commasDiffer(before.word, after.word)
             ? "the comma before it counts on one side only"
             : "";
}

bool SpellingJudge::commasDiffer(const TextWord& before, const TextWord& after) const {
  if (original_.lines[before.line].embedded) return false;
  const auto differs = [&](bool withDebugging) {
    return hasCommaBefore(original_, before.line, before.offset, compiler_.dropsFinalComma, withDebugging) !=
           hasCommaBefore(converted_, after.line, after.offset, compiler_.dropsFinalComma, withDebugging);
  };
  // Only in the floating style are the lines still debugging lines, and so can be left out on both sides.
  const bool switchable = debugging_ == DebuggingStyle::Floating && !original_.lines[before.line].debugging;
  const bool gone =
      debugging_ == DebuggingStyle::Comment && original_.outline.debuggingModeBefore(before.line) == kNone;
  return (differs(!gone) || (switchable && differs(false))) &&
         isInsideParentheses(original_, before.line, before.offset);
}

bool SpellingJudge::meetsForeignOperand(const Token& token, bool partly) const {
  if (!foreign_) return false;
  const std::set<std::string>& operands = foreign_();
  const std::string value = upperCase(token.value);
  if (operands.contains(value)) return true;
  std::size_t begin = 0;
  return partly && (std::ranges::any_of(token.cuts,
                                        [&](std::size_t cut) {
                                          const std::size_t start = std::exchange(begin, cut);
                                          return operands.contains(value.substr(start, cut - start));
                                        }) ||
                    operands.contains(value.substr(begin)));
}

std::string SpellingJudge::whyLiteralDiffers(const Token& before, const Token& after) {
  const auto floats = [](const Source& source, const TextWord& word) {
    return source.lines[word.line].floatingContinuation;
  };
  if (before.cuts != after.cuts) {
    if (!after.cuts.empty() && !compiler_.concatenation) return "the compiler takes no &";
    const bool hexadecimal = contains(upperCase(after.word.prefix()), 'X');
    const std::size_t digits = after.word.prefix().size() > 1 ? 4 : 2;
    if (hexadecimal && std::ranges::any_of(std::array{&before, &after}, [&](const Token* token) {
          return std::ranges::any_of(token->cuts, [&](std::size_t cut) { return cut % digits != 0; });
        })) {
      return "a piece ends inside a hexadecimal character";
    }
    if (std::string why = context_.whyNotInPieces(after.word, after.value); !why.empty())
      return "it is in other pieces, and " + why;
    if (meetsForeignOperand(before, true) || meetsForeignOperand(after, true))
      return "in other pieces it meets another member's REPLACE operand differently";
  }
  const bool suspended =
      compiler_.floatingIsConcatenation && floats(converted_, after.word) && !floats(original_, before.word);
  if (suspended && meetsForeignOperand(after, false)) return "in pieces it misses another member's REPLACE operand";
  if (before.word.quote() == after.word.quote()) return {};
  if (converted_.lines[after.word.line].embedded) return "the precompiler tells its quotes apart";
  const bool replaced = converted_.outline.manipulates(after.word.line) && !isBookName(converted_, after);
  return replaced || context_.meetsReplace(after.value) || meetsForeignOperand(after, false)
             ? "with other quotes it meets a REPLACE operand differently"
             : "";
}

std::optional<Difference> compareNames(const Source& original, const Source& converted) {
  const auto differ = [&](const std::string& before, const std::string& after, std::size_t line,
                          std::size_t otherLine) {
    return before == after || !equalsIgnoringCase(before, after)
               ? std::nullopt
               : std::optional(Difference{Code::ProgramDiffers,
                                          fmt::format("the name {} became {}, and its letter case counts",
                                                      printable(before), printable(after)),
                                          original.locate(line), converted.locate(otherLine)});
  };
  const Outline& these = original.outline;
  const Outline& those = converted.outline;
  for (std::size_t i = 0; i < std::min(these.units.size(), those.units.size()); ++i) {
    if (auto found =
            differ(these.units[i].externalName, those.units[i].externalName, these.units[i].line, those.units[i].line))
      return found;
  }
  // A COPY on a debugging line may have become a comment, so the statements are paired by name.
  auto other = those.statements.begin();
  for (const Statement& one : these.statements) {
    if (other == those.statements.end()) break;
    if (one.kind != other->kind || !equalsIgnoringCase(one.name, other->name)) continue;
    for (const auto name : {&Statement::name, &Statement::library, &Statement::include}) {
      if (auto found = differ(one.*name, (*other).*name, one.firstLine, other->firstLine)) return found;
    }
    ++other;
  }
  return std::nullopt;
}

}  // namespace cobfree
