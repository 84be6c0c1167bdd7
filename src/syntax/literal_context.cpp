#include "syntax/literal_context.h"

namespace cobfree {
namespace {

/// `CALL STATIC "A"`, `CLASS C IS "A"`: the word that matters may stand a little way back.
constexpr std::size_t kWordsBack = 3;
/// Debugging lines may stand between.
constexpr std::size_t kMostWordsBack = 12;

}  // namespace

bool isOffUnlessDebugging(const Source& source, const Statement& statement) {
  return source.outline().debuggingModeBefore(statement.lastLine) == kNone && !source.hasLiveCode(statement);
}

bool LiteralContext::meetsReplace(std::string_view value) {
  if (!operands_) {
    operands_.emplace();
    for (const Statement& statement : source_.outline().statements) {
      if (statement.kind == Statement::Kind::Replace && !(debuggingGoes_ && isOffUnlessDebugging(source_, statement))) {
        operands_->insert(statement.literals.begin(), statement.literals.end());
      }
    }
    for (const std::string& operand : *operands_) {
      if (!operand.empty()) initials_.set(byteOf(operand.front()));
    }
  }
  if (operands_->empty()) return false;
  if (operands_->begin()->empty()) return true;
  const std::string text = upperCase(value);
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!initials_[byteOf(text[at])]) continue;
    // The greatest operand that is not above the rest of the text starts it, or shows how long one that does can be.
    for (std::string_view rest = std::string_view(text).substr(at);;) {
      const auto above = operands_->upper_bound(rest);
      if (above == operands_->begin()) break;
      const std::string_view operand = *std::prev(above);
      if (rest.starts_with(operand)) return true;
      rest = rest.substr(0, static_cast<std::size_t>(std::ranges::mismatch(rest, operand).in1 - rest.begin()));
    }
  }
  return false;
}

std::string LiteralContext::whyNotConcatenated(const Token& literal) {
  const Literal text(source_.textOf(literal));
  if (!text.prefix.empty()) return fmt::format("the prefix {} would not carry over", text.prefix);
  return whyNotInPieces(literal, text.value());
}

std::string LiteralContext::whyNotInPieces(const Token& literal, std::string_view value) {
  if (source_.lines[literal.line()].embedded) return "the precompiler would not take it";
  if (source_.outline().manipulates(literal.line())) return "it would not be one operand of COPY or REPLACE";
  // Either the whole would stop matching, or a piece might start to.
  if (meetsReplace(value)) return "it would match a REPLACE operand differently";
  std::size_t live = 0;
  for (std::size_t at = source_.tokenAt(literal.begin()), seen = 0; at > 0 && seen < kMostWordsBack;) {
    const Token& word = source_.tokens()[--at];
    if (word.isSeparator() || word.is(Symbol::Directive)) continue;
    ++seen;
    // A word on a debugging line may be the one that matters, or may not be there at all.
    const bool optional = source_.lines[word.line()].debugging && !source_.lines[literal.line()].debugging;
    if (!optional && (word.isLiteral() || word.is("USING"_word) || word.is("BY"_word) || ++live > kWordsBack)) break;
    if (isOneOf(source_.textOf(word), wholeAfter_))
      return fmt::format("the compiler would not take it after {}", upperCase(source_.textOf(word)));
  }
  return {};
}

}  // namespace cobfree
