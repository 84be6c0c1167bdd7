#include "format/program_text.h"

#include "format/vocabulary.h"
#include "text/block.h"

namespace cobfree {

/// `at` is inside a literal. Returns the offset after it.
std::size_t ProgramTextScanner::skipLiteral(std::string_view text, std::size_t at, Scan& scan) const {
  for (;; at += 2) {
    at = text.find(scan.openQuote, at);
    if (at == kNone) return text.size();
    if (at + 1 == text.size() || text[at + 1] != scan.openQuote) break;
  }
  if (at + 1 < text.size() && text[at + 1] == '-' && !inExec()) {
    const std::string_view rest = trimLeft(text.substr(at + 2));
    if (rest.empty() || rest.starts_with("*>")) {
      scan.floating = true;
      scan.codeEnd = at;
      return at + 2;
    }
  }
  scan.openQuote = 0;
  return at + 1;
}

/// Steps over the word or character at `at`.
std::size_t ProgramTextScanner::followExec(std::string_view text, std::size_t at, Scan& scan) {
  const std::string_view rest = text.substr(at);
  if (exec_ == Exec::Sql && rest.starts_with("--")) {
    scan.embeddedComment = true;
    return std::min(text.find(" *>", at), text.size());
  }
  std::string_view word = leadingWord(rest);
  if (exec_ == Exec::Sql) word = word.substr(0, word.find("--"));
  if (word.empty()) {
    // A block without END-EXEC must not swallow the rest of the member.
    if (rest.starts_with("==") || rest == "." || rest.starts_with(". ")) exec_ = Exec::Outside;
    return at + 1;
  }
  if (exec_ == Exec::Announced) {
    exec_ = !isEmbeddedLanguage(word) ? Exec::Outside : startsIgnoringCase(word, "SQL") ? Exec::Sql : Exec::Other;
    scan.embedded = inExec();
  } else if (equalsIgnoringCase(word, inExec() ? "END-EXEC" : "EXEC")) {
    exec_ = inExec() ? Exec::Outside : Exec::Announced;
  }
  return at + word.size();
}

Scan ProgramTextScanner::scan(std::string_view line, Span code, char openQuote, bool notable) {
  const std::string_view text = line.substr(0, code.end);
  Scan scan{.codeEnd = code.end, .openQuote = openQuote, .embedded = exec_ == Exec::Sql || exec_ == Exec::Other};
  std::size_t at = openQuote != 0 ? skipLiteral(text, code.begin, scan) : code.begin;
  while (at < text.size()) {
    if (!notable && !inExec()) {
      at = findFirst(text, at, [](Block b) { return (b == '"') | (b == '\'') | (b == '*') | (b == '>') | (b == '|'); });
      if (at == text.size()) break;
    }
    const std::string_view pair = text.substr(at, 2);
    const bool spaced = at == code.begin || text[at - 1] == ' ';
    // The second byte of a double-byte character may be a bar.
    const bool bar = barComments_ && text[at] == '|' && !inExec() && (spaced || !isHigh(text[at - 1]));
    if (pair == "*>" || bar) {
      if (!spaced && !bar) scan.unspacedComment = at;
      scan.commentBegin = at + (bar ? 1 : 2);
      if (!scan.floating) scan.codeEnd = code.begin + trimRight(text.substr(code.begin, at - code.begin)).size();
      break;
    }
    if (isQuote(text[at])) {
      scan.openQuote = text[at];
      scan.literalBegin = at;
      at = skipLiteral(text, at + 1, scan);
    } else if (pair == ">>" && spaced && !inExec() && scan.strayDirective == kNone) {
      scan.strayDirective = at;
      at += 2;
    } else {
      at = notable || inExec() ? followExec(text, at, scan) : at + 1;
    }
  }
  return scan;
}

}  // namespace cobfree
