#include "verify/program.h"

#include <fmt/format.h>

#include "verify/spelling.h"

namespace cobfree {
namespace {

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
