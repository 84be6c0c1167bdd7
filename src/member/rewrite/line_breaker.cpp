#include "member/rewrite/line_breaker.h"

namespace cobfree {
namespace {

/// The last place in `room` at which `token` may be cut; 0 if there is none. Neither part of a literal is empty, and a
/// doubled quote or a hexadecimal byte stays whole. In other tokens only a run of letters and digits is cut, so that no
/// separator or indicator is.
std::size_t lastCutIn(const LineBreaker& breaker, const Token& token, Span room) {
  const std::string_view text = breaker.text;
  const std::optional<Literal> literal = token.isLiteral() ? std::optional(Literal(token.textIn(text))) : std::nullopt;
  const std::size_t inside = token.offset() + (literal ? literal->prefix.size() + 1 : 0);
  const std::size_t most = std::min<std::size_t>(room.end, token.end().offset - (token.is(Symbol::Literal) ? 2 : 1));
  const std::size_t first = std::max<std::size_t>(room.begin, inside);
  std::size_t best = 0;
  for (std::size_t at = first; at < most;) {
    const char c = text[at];
    const bool doubled = literal && c == literal->quote;
    at += doubled ? 2 : characterSize(text.substr(at), breaker.charset);
    if (at > most) break;
    const bool endsInQuote =
        doubled && breaker.avoidsFinalQuote && at <= std::max<std::size_t>(best, room.begin) + LineBreaker::kLeastPart;
    if (literal ? !endsInQuote && !(literal->isHexadecimal() && (at - inside) % 2 == 1)
                : isWordCharacter(c) && isWordCharacter(text[at]))
      best = at;
  }
  return best;
}

/// The last place in `room` at which the last token there may be cut, or with `anyToken` an earlier one. With it comes
/// the quote that is open there.
std::pair<std::size_t, char> lastCut(const LineBreaker& breaker, Span room, bool anyToken) {
  const std::vector<Token>& tokens = breaker.cuttable;
  for (auto at = std::ranges::lower_bound(tokens, room.end, {}, &Token::offset);
       at != tokens.begin() && (--at)->end().offset > room.begin;) {
    // A literal that must stay whole is a last token too.
    if (!anyToken && std::ranges::any_of(from(breaker.text.substr(0, room.end), at->end().offset), isQuote)) break;
    if (const std::size_t cut = lastCutIn(breaker, *at, room); cut != 0)
      return {cut, at->isLiteral() ? Literal(at->textIn(breaker.text)).quote : '\0'};
    if (!anyToken) break;
  }
  return {};
}

}  // namespace

std::vector<Span> chunksOf(std::string_view text, std::span<const Token> tokens) {
  std::vector<Span> chunks{{0, text.size()}};
  bool afterWord = false;
  bool afterComma = false;
  for (const Token& token : tokens) {
    const std::string_view rest = text.substr(token.offset());
    // In `A ,B` the comma goes with the word that it touches.
    if (token.isSeparator() && (rest.size() == 1 || rest[1] == ' ')) {
      afterComma = afterComma || token.is(Symbol::Comma);
      continue;
    }
    const bool isIndicator =
        rest.starts_with('$') || rest.starts_with(">>") || (token.zone() == Zone::Embedded && rest.starts_with('*'));
    if (afterWord && text[token.offset() - 1] == ' ' && !isIndicator && !token.is(Symbol::SqlComment) &&
        !(afterComma && isToldByComma(rest))) {
      chunks.back().end = static_cast<std::uint32_t>(trimRight(text.substr(0, token.offset())).size());
      chunks.emplace_back(token.offset(), text.size());
    }
    afterWord = true;
    afterComma = token.is(Symbol::Comma);
  }
  return chunks;
}

bool LineBreaker::wrap(Piece piece, std::vector<Piece>& pieces) const {
  const std::size_t later = hanging.value_or(piece.indent);
  const auto textOf = [&](Span span) { return text.substr(span.begin, span.size()); };
  const auto endOfRoom = [&](std::size_t end, std::size_t reserved) {
    return piece.text.begin +
           fitting(textOf({piece.text.begin, end}), piece.indent, reserved + (piece.resumes != 0 ? 1 : 0));
  };
  for (;;) {
    if (!piece.continues)
      piece.indent =
          indentFor(textOf(*std::ranges::upper_bound(chunks, piece.text.begin, {}, &Span::end)), piece.indent);
    const std::size_t limit = endOfRoom(piece.text.end, piece.suspends != 0 ? suspension : 0);
    if (limit == piece.text.end) break;
    const auto next = std::ranges::upper_bound(chunks, limit, {}, &Span::end);
    const std::size_t begin = std::max(next->begin, piece.text.begin);
    if (begin > piece.text.begin && !(beginsEarly(textOf(*next)) && endOfRoom(begin, kLeastPart) == begin)) {
      pieces.push_back({{piece.text.begin, std::prev(next)->end}, piece.indent, piece.resumes, 0, piece.continues});
      piece = {{begin, piece.text.end}, later, 0, piece.suspends};
    } else if (const auto [cut, quote] = lastCut(*this, {begin, std::max(begin, endOfRoom(piece.text.end, suspension))},
                                                 afterCut || piece.indent == 0);
               cut != 0) {
      pieces.push_back({{piece.text.begin, cut}, piece.indent, piece.resumes, quote, piece.continues, begin});
      piece = {{cut, piece.text.end}, afterCut.value_or(piece.indent), quote, piece.suspends, true};
    } else if (afterCut || std::exchange(piece.indent, 0) == 0) {
      return false;  // Not even without its indentation, which is a smaller loss than an island.
    }
  }
  pieces.push_back(piece);
  return true;
}

std::size_t commentCut(std::string_view comment, std::size_t fitting) {
  if (fitting >= comment.size()) return comment.size();
  const std::size_t space = comment.rfind(' ', fitting);
  return space != kNone && 2 * space > fitting && !trim(comment.substr(0, space)).empty() ? space : fitting;
}

std::string Concatenation::whyNot(const Token& literal) {
  if (std::string why = context_.whyNotConcatenated(literal); !why.empty()) return why;
  if (!forAll_) forAll_ = whyNotHere();
  return *forAll_;
}

std::string Concatenation::whyNotHere() {
  for (const Statement& statement : source_.outline().statements) {
    if (statement.copiesBook() &&
        !(settings_.debugging == DebuggingStyle::Comment && isOffUnlessDebugging(source_, statement)) &&
        neighbours_.ask(Neighbours::Question::BookMayReplace, statement.name)) {
      return fmt::format("it might stop matching a REPLACE operand in {}", printable(statement.name));
    }
  }
  const bool exposed =
      source_.outline().units.empty() && !neighbours_.ask(Neighbours::Question::CopiedWithoutReplacing);
  return exposed ? "it might stop matching a REPLACING operand of a program that copies it" : "";
}

}  // namespace cobfree
