

#include "member/verify/verify.h"

namespace cobfree {
namespace {

/// In a double-byte character, a byte that looks like a letter has no case. Nor has a literal in a tag.
bool hasNoCase(char c) { return isHigh(c) || isQuote(c); }

/// `one` and `other` are their texts.
bool haveSameValue(const Term& a, const Term& b, std::string_view one, std::string_view other) {
  const auto kindOf = [](const Term& term) {
    const Symbol symbol = term.token.symbol();
    return term.token.isLiteral() || symbol == Symbol::Directive || symbol == Symbol::SqlComment ? symbol
                                                                                                 : Symbol::Name;
  };
  if (kindOf(a) != kindOf(b) || a.debugging != b.debugging) return false;
  if (a.token.is(Symbol::Directive)) return one == other || isSameDirective(one, other);
  if (a.token.isLiteral()) {
    return equalsIgnoringCase(Literal(one).prefix, Literal(other).prefix) &&
           (Literal(one).isHexadecimal() ? equalsIgnoringCase(a.literal.value, b.literal.value)
                                         : a.literal.value == b.literal.value);
  }
  return one == other ||
         (equalsIgnoringCase(one, other) && !a.token.is(Symbol::SqlComment) && std::ranges::none_of(one, hasNoCase));
}

/// Whether the literal, or with `partly` one of its pieces, is an operand of another member's REPLACE or REPLACING.
bool meetsForeignOperand(const Term& term, bool partly, const AskSurroundings& foreign) {
  if (!foreign) return false;
  const std::set<std::string>& operands = foreign().operands;
  const std::string value = upperCase(term.literal.value);
  if (operands.contains(value)) return true;
  std::size_t begin = 0;
  for (const std::size_t cut : term.literal.cuts) {
    if (partly && operands.contains(value.substr(begin, cut - begin))) return true;
    begin = cut;
  }
  return partly && operands.contains(value.substr(begin));
}

std::string whyPiecesDiffer(const Term& before, const Term& after, const AskSurroundings& foreign) {
  const std::string prefix = upperCase(Literal(after.text()).prefix);
  const auto partsCharacter = [&](std::size_t cut) { return cut % (prefix.size() > 1 ? 4 : 2) != 0; };
  if (contains(prefix, 'X') && (std::ranges::any_of(before.literal.cuts, partsCharacter) ||
                                std::ranges::any_of(after.literal.cuts, partsCharacter)))
    return "a piece ends inside a hexadecimal character";
  if (std::string why = after.of->literalContext().whyNotInPieces(after.token, after.literal.value); !why.empty())
    return "it is in other pieces, and " + why;
  return meetsForeignOperand(before, true, foreign) || meetsForeignOperand(after, true, foreign)
             ? "in other pieces it meets another member's REPLACE operand differently"
             : "";
}

std::string whyLiteralDiffers(const Term& before, const Term& after, const AskSurroundings& foreign) {
  if (before.literal.cuts != after.literal.cuts) {
    if (std::string why = whyPiecesDiffer(before, after, foreign); !why.empty()) return why;
  }
  const auto floats = [](const Term& term) { return term.of->source().lines[term.token.line()].floatingContinuation; };
  if (after.of->settings().compiler.floatingIsConcatenation && floats(after) && !floats(before) &&
      meetsForeignOperand(after, false, foreign))
    return "in pieces it misses another member's REPLACE operand";
  if (Literal(before.text()).quote == Literal(after.text()).quote && before.literal.value == after.literal.value)
    return {};
  const Zone zone = after.token.zone();
  if (zone == Zone::Embedded) return "the precompiler tells its spellings apart";
  // The name of a book is no operand.
  const bool replaced = zone != Zone::Code && !after.of->leavesProgram(after, false);
  return replaced || after.of->literalContext().meetsReplace(after.literal.value) ||
                 meetsForeignOperand(after, false, foreign)
             ? "spelled so, it meets a REPLACE operand differently"
             : "";
}

/// The terms follow from what this compares, so they need not be worked out.
bool haveSameLines(const Terms& one, const Terms& other) {
  const auto next = [](const Terms& terms, std::size_t& index) {
    for (const std::size_t end = terms.source().lines.size(); index < end; ++index) {
      if (const LineRole role = terms.roleOf(index); role == LineRole::Live || role == LineRole::Debugging) return role;
    }
    return LineRole::None;
  };
  for (std::size_t here = 0, there = 0;; ++here, ++there) {
    const LineRole role = next(one, here);
    if (role != next(other, there)) return false;
    if (role == LineRole::None) return true;
    const Line& a = one.source().lines[here];
    const Line& b = other.source().lines[there];
    const std::string_view text = one.source().logicalText(a);
    if (text != other.source().logicalText(b) || (a.kind == LineKind::Code) != (b.kind == LineKind::Code) ||
        (b.floatingContinuation && !a.floatingContinuation) ||
        (text.ends_with(',') && one.finalCommaMayCount(here) != other.finalCommaMayCount(there)))
      return false;
  }
}

Location placeOfTerm(const Source& source, const std::optional<Term>& term) {
  if (term) return source.locate(term->token);
  return source.lines.empty() ? Location{} : source.locate(source.lines.size() - 1, kNone);
}

std::string shown(const std::optional<Term>& term) {
  constexpr std::size_t kLongest = 80;
  if (!term) return "the end of the member";
  const Source& source = term->of->source();
  std::string text(term->text());
  if (term->token.isLiteral())
    text = fmt::format("{0}{1}{2}{1}", Literal(text).prefix, Literal(text).quote, term->literal.value);
  if (term->token.is(Symbol::SqlComment)) text = source.textOf(source.tokens()[term->index]);
  return fmt::format("`{}{}`{}", printable(forDisplay(text.substr(0, kLongest), *source.text.encoding)),
                     text.size() > kLongest ? "..." : "", term->debugging ? " on a debugging line" : "");
}

}  // namespace

std::optional<std::string> whyDifferent(const Term& before, const Term& after, const AskSurroundings& foreign) {
  const std::string_view one = before.text();
  const std::string_view other = after.text();
  if (!haveSameValue(before, after, one, other)) return "";
  if (before.bonded != after.bonded) return "a space before it parts or joins two words";
  if (before.token.isLiteral()) {
    std::string why = whyLiteralDiffers(before, after, foreign);
    return why.empty() ? std::nullopt : std::optional(std::move(why));
  }
  if (one != other && before.of->leavesProgram(before, foreign && foreign().publishesNames))
    return fmt::format("the name {} leaves the program, so its letter case counts", printable(one));
  return std::nullopt;
}

bool hasFreeCase(const Term& term) {
  const Token& token = term.token;
  return !token.isLiteral() && !token.is(Symbol::Directive) && !token.is(Symbol::SqlComment) &&
         std::ranges::none_of(term.text(), hasNoCase) && !term.of->leavesProgram(term, false);
}

bool isUnedited(const Term& before, const Term& after) {
  if (before.token.isLiteral() && after.token.isLiteral()) {
    const Literal one(before.text());
    const Literal other(after.text());
    if (one.prefix != other.prefix || one.quote != other.quote || before.literal.value != after.literal.value)
      return false;
  } else if (before.text() != after.text() && !before.of->hasSetCase(before.index) &&
             !after.of->hasSetCase(after.index)) {
    // A file that is no COBOL has lines like those of a library system, in which every blank counts.
    const auto isDirective = [](const Term& term) {
      return term.token.is(Symbol::Directive) &&
             term.of->source().lines[term.token.line()].kind != LineKind::LibraryInclude;
    };
    if (!isDirective(before) || !isDirective(after) || !isSameDirective(before.text(), after.text(), false))
      return false;
  }
  return !whyDifferent(before, after);
}

std::optional<Difference> comparePrograms(const Terms& original, const Terms& converted, const AskSurroundings& foreign,
                                          Way way) {
  if (way == Way::Shortest && haveSameLines(original, converted)) return std::nullopt;
  Terms::Reader before(original, {0, original.source().lines.size()});
  Terms::Reader after(converted, {0, converted.source().lines.size()});
  for (;;) {
    const std::optional<Term> one = before.next();
    const std::optional<Term> other = after.next();
    if (!one && !other) return std::nullopt;
    std::optional<std::string> why = one && other ? whyDifferent(*one, *other, foreign) : "";
    if (!why && !converted.settings().compiler.concatenation && !other->literal.cuts.empty() &&
        one->literal.cuts != other->literal.cuts)
      why = "the compiler takes no &";
    if (!why) continue;
    return Difference{Code::ProgramDiffers,
                      why->empty() ? fmt::format("{} became {}", shown(one), shown(other))
                                   : fmt::format("at {}, {}", shown(other), *why),
                      placeOfTerm(original.source(), one), placeOfTerm(converted.source(), other)};
  }
}

}  // namespace cobfree
