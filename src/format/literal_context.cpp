#include "format/literal_context.h"

#include <deque>

namespace cobfree {
namespace {

/// `CALL STATIC "A"`, `CLASS C IS "A"`: the word that matters may stand a little way back.
constexpr std::size_t kWordsBack = 3;

std::deque<TextWord> wordsBefore(const Source& source, const TextWord& literal) {
  std::size_t first = literal.line;
  for (std::size_t seen = 0; first > 0 && seen < kWordsBack;)
    seen += source.lines[--first].kind == LineKind::Code ? 1 : 0;
  std::deque<TextWord> before;
  WordStream words(source, first);
  for (auto word = words.next(); word && (word->line < literal.line || word->offset < literal.offset);
       word = words.next()) {
    before.push_front(*word);
    if (before.size() > kWordsBack) before.pop_back();
  }
  return before;
}

}  // namespace

bool isOffUnlessDebugging(const Source& source, const Statement& statement) {
  return source.outline.debuggingModeBefore(statement.lastLine) == kNone && !source.hasLiveCode(statement);
}

std::string whyNotConcatenated(const Source& source, const TextWord& literal,
                               const std::vector<std::string>& wholeAfter, bool debuggingGoes) {
  if (!literal.prefix().empty()) return fmt::format("the prefix {} would not carry over", literal.prefix());
  if (source.lines[literal.line].embedded) return "the precompiler would not take it";
  if (source.outline.manipulates(literal.line)) return "it would not be one operand of COPY or REPLACE";
  const std::string value = upperCase(literal.value());
  for (const Statement& statement : source.outline.statements) {
    // Either the whole would stop matching, or a piece might start to.
    const auto matches = [&](const std::string& operand) { return contains(value, operand); };
    if (statement.kind == Statement::Kind::Replace && std::ranges::any_of(statement.literals, matches) &&
        !(debuggingGoes && isOffUnlessDebugging(source, statement))) {
      return "it would match a REPLACE operand differently";
    }
  }
  for (const TextWord& word : wordsBefore(source, literal)) {
    if (word.isLiteral() || word.is("USING") || word.is("BY")) break;
    if (isOneOf(word.text, wholeAfter))
      return fmt::format("the compiler would not take it after {}", upperCase(word.text));
  }
  return {};
}

}  // namespace cobfree
