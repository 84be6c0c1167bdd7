#include "cobol/lines/program_text.h"

namespace cobfree {
namespace {

bool isNotable(const Token& token) {
  const Symbol symbol = token.symbol();
  const bool changesBlock = token.zone() == Zone::Embedded &&
                            (symbol == Symbol::Period || symbol == Symbol::Delimiter || symbol == Symbol::CommentWord);
  return changesBlock || symbol == "COPY"_word || symbol == "REPLACE"_word || symbol == "EXEC"_word ||
         symbol == "END-EXEC"_word || symbol == "DEBUGGING"_word || vocabulary().unitHeaders[indexOf(symbol)];
}

/// Takes the comment off the end of `tokens`.
void takeComment(std::string_view text, std::size_t begin, std::vector<Token>& tokens, Scan& scan) {
  const std::size_t at = tokens.back().offset();
  const bool bar = text[at] == '|';
  // Compilers take it after a period or a literal too.
  if (!bar && at > begin && !contains(" .\"'", text[at - 1])) scan.unspacedComment = at;
  scan.commentBegin = at + (bar ? 1 : 2);
  tokens.pop_back();
  scan.codeEnd = tokens.empty() ? begin : tokens.back().end().offset;
}

/// `"ABC"-`
bool endsInFloatingContinuation(std::string_view text, std::span<const Token> tokens) {
  if (tokens.size() < 2 || tokens.back().textIn(text) != "-") return false;
  const Token& literal = tokens[tokens.size() - 2];
  return literal.is(Symbol::Literal) && literal.touches(tokens.back()) && literal.zone() != Zone::Embedded;
}

}  // namespace

Scan ProgramText::scan(const Line& line, std::size_t begin, char openQuote, std::size_t readable) {
  // The short way passes over lines, so nothing that they could change may last.
  if (!lexer_.isInsideInsertion()) lexer_ = fresh_;
  const std::string_view text = line.slice({0, line.code.end});
  Scan scan{.codeEnd = line.code.end, .embedded = lexer_.isEmbedded()};
  tokens_.clear();
  lexer_.cut({text, 0, line.debugging, begin, openQuote, readable}, tokens_);
  if (!tokens_.empty() && tokens_.back().is(Symbol::Comment)) takeComment(text, begin, tokens_, scan);
  for (const Token& token : std::span(tokens_).subspan(openQuote != 0 ? 1 : 0)) {
    const std::size_t at = token.offset();
    scan.embedded = scan.embedded || token.zone() == Zone::Embedded;
    scan.notable = scan.notable || isNotable(token);
    if (token.isLiteral()) {
      scan.literalBegin = at + Literal(token.textIn(text)).prefix.size();
      openQuote = text[scan.literalBegin];
    } else if (text[at] == '>' && text.substr(at).starts_with(">>") && (at == begin || text[at - 1] == ' ') &&
               token.zone() != Zone::Embedded) {
      scan.strayDirective = std::min(scan.strayDirective, at);
    }
  }
  scan.floating = endsInFloatingContinuation(text, tokens_);
  if (scan.floating) scan.codeEnd = tokens_.back().offset() - 1;
  if (scan.floating || (!tokens_.empty() && tokens_.back().is(Symbol::OpenLiteral))) scan.openQuote = openQuote;
  scan.embeddedComment = !tokens_.empty() && tokens_.back().is(Symbol::SqlComment);
  return scan;
}

}  // namespace cobfree
