#include "cobol/lexer/lexer.h"

namespace cobfree {

std::size_t tagSize(std::string_view text, std::size_t at) {
  constexpr std::string_view kOpening = ":|{[%<(\"'";
  constexpr std::string_view kClosing = ":|}]%>)\"'";
  constexpr std::size_t kFirstAmbiguous = 5;
  const auto kind = static_cast<std::size_t>(std::ranges::find(kOpening, text[at]) - kOpening.begin());
  if (kind == kOpening.size()) return 0;
  if (text.substr(at).starts_with("<<")) {
    const std::size_t inner = leadingWord(text.substr(at + 2)).size();
    return inner > 0 && text.substr(at + 2 + inner).starts_with(">>") ? inner + 4 : 0;
  }
  const std::size_t end = at + 1 + leadingWord(text.substr(at + 1)).size();
  if (end == at + 1 || end == text.size() || text[end] != kClosing[kind]) return 0;
  // These signs have other uses, so they must be joined to the rest of a name.
  const std::string_view after = text.substr(end + 1);
  const bool joined = (at > 1 && text[at - 1] == '-' && isAlphanumeric(text[at - 2])) ||
                      (after.size() > 1 && after[0] == '-' && isLetter(after[1])) ||
                      (text[at] == '(' && leadingWord(after).size() == 1 && isLetter(after[0]));
  return kind < kFirstAmbiguous || joined ? end + 1 - at : 0;
}

std::size_t numberSize(std::string_view text) {
  const auto digitAt = [&](std::size_t at) { return at < text.size() && isDigit(text[at]); };
  std::size_t size = 0;
  while (digitAt(size) || (digitAt(size + 1) && (text[size] == '.' || text[size] == ','))) ++size;
  if (size == text.size() || upper(text[size]) != 'E') return size;
  std::size_t end = size + (digitAt(size + 2) && contains("+-", text[size + 1]) ? 2 : 1);
  if (!digitAt(end)) return size;
  while (digitAt(end)) ++end;
  return end;
}

std::pair<Symbol, std::size_t> signOf(char first, char second) {
  using enum Symbol;
  static constexpr auto kSingles = [] {
    std::array<Symbol, 256> table{};
    constexpr std::array kSymbols{Period, Group, Close, Comma,   Plus,      Minus, Times,    Divided,
                                  Caret,  Equal, Less,  Greater, Ampersand, Colon, Semicolon};
    for (std::size_t at = 0; const char sign : std::string_view(".(),+-*/^=<>&:;"))
      table.at(byteOf(sign)) = kSymbols.at(at++);
    return table;
  }();
  if (first == second && contains("*:=", first)) return {first == '*' ? Power : first == ':' ? Colons : Delimiter, 2};
  if (first == '<' && (second == '=' || second == '>')) return {second == '=' ? NotGreater : Unequal, 2};
  if (first == '>' && second == '=') return {NotLess, 2};
  return {kSingles[byteOf(first)], 1};
}

std::size_t blankCountSize(std::string_view text) {
  std::size_t size = 0;
  while (size < text.size() && (text[size] == ' ' || isDigit(text[size]))) ++size;
  return text.substr(size).starts_with(')') ? size : 0;
}

bool isPicture(std::string_view text) {
  bool counting = false;
  for (const char c : text) {
    if (c == '(' || c == ')') {
      if (counting != (c == ')')) return false;
      counting = !counting;
    } else if (!counting && c >= '2' && c <= '8') {
      return false;
    }
  }
  return !text.empty() && !counting;
}

[[gnu::flatten]] void Lexer::cut(const Input& input, std::vector<Token>& tokens) {
  text_ = input.text;
  onward_ = {text_.data(), text_.size() + input.readable};
  start_ = at_ = input.start;
  debugging_ = input.debugging;
  if (input.openQuote != 0) {
    const Symbol symbol = takeLiteral(input.openQuote, at_);
    tokens.emplace_back(symbol, Position{input.line, static_cast<std::uint32_t>(start_)}, at_ - start_, zone_);
  }
  while (at_ < text_.size()) {
    if (text_[at_] == ' ' && (++at_ == text_.size() || text_[at_] == ' ') &&
        (at_ = skipSpaces(onward_, at_)) >= text_.size())
      break;
    if (last_ == "EXEC"_word) [[unlikely]]
      openBlockIfNamed();
    const std::size_t begin = at_;
    const bool pictured = (last_ == "PIC"_word || last_ == "PICTURE"_word) && zone_ != Zone::Embedded;
    Symbol symbol = pictured ? takePicture() : zone_ == Zone::Code ? takeCode() : takeTextWord();
    // A method may have any name.
    if (last_ == Symbol::Colons && symbol >= Symbol::FirstWord && zone_ == Zone::Code) symbol = Symbol::Name;
    tokens.emplace_back(symbol, Position{input.line, static_cast<std::uint32_t>(begin)}, at_ - begin, zone_,
                        (parentheses_[0] | parentheses_[1]) != 0);
    if (!(pictured && symbol == "IS"_word)) follow(symbol);
  }
}

/// A data item may be called EXEC, so a block opens only if the next word could name a language.
[[gnu::noinline]] void Lexer::openBlockIfNamed() {
  const std::string_view word = leadingWord(text_.substr(at_));
  if (zone_ == Zone::Embedded || word.empty() || isKeyword(word)) return;
  aroundBlock_ = std::exchange(zone_, Zone::Embedded);
  inSql_ = startsIgnoringCase(word, "SQL");
}

void Lexer::follow(Symbol symbol) {
  using enum Symbol;
  if (symbol >= Directive && symbol <= Period) [[unlikely]] {
    if (symbol >= Group) followParentheses(symbol);
    if (symbol != Delimiter && symbol < Group) return;
  }
  if (zone_ == Zone::Code) [[likely]] {
    if (symbol == "COPY"_word || symbol == "REPLACE"_word) {
      zone_ = Zone::Manipulation;
      manipulationIsDebugging_ = debugging_;
    }
    last_ = symbol;
    return;
  }
  // A block that lacks its END-EXEC must not swallow the rest of the member.
  if (zone_ == Zone::Embedded && (symbol == "END-EXEC"_word || symbol == Period || symbol == Delimiter)) {
    zone_ = aroundBlock_;
    inSql_ = false;
  }
  if (symbol == Delimiter && zone_ != Zone::Code)
    zone_ = zone_ != Zone::Manipulation ? Zone::Manipulation
            : last_ == "BY"_word        ? Zone::Replacement
                                        : Zone::PseudoText;
  // With debugging off, a period on a debugging line ends no live statement.
  if (symbol == Period && zone_ == Zone::Manipulation && (!debugging_ || manipulationIsDebugging_)) zone_ = Zone::Code;
  last_ = symbol;
}

void Lexer::followParentheses(Symbol symbol) {
  std::uint32_t& open = parentheses_[debugging_ ? 1 : 0];
  if (symbol == Symbol::Group) ++open;
  if (symbol == Symbol::Close && open > 0) --open;
  if (symbol == Symbol::Period) open = parentheses_[1] = 0;
}

bool Lexer::startsComment(std::size_t at) const {
  return (text_[at] == '*' && has(at, "*>")) || (text_[at] == '|' && barComments_ && zone_ != Zone::Embedded);
}

Symbol Lexer::takeRestOfLine(Symbol symbol, std::size_t end) {
  at_ = trimmedSize(text_.substr(0, end));
  return symbol;
}

Symbol Lexer::takeCode() {
  const char first = text_[at_];
  if (isAlphanumeric(first) || first == '_') [[likely]]
    return takeWord();
  if (first == ')' || first == ',' || (first == '.' && peek(1) == ' ')) return takeSign();
  if (startsComment(at_)) return takeRestOfLine(Symbol::Comment, kNone);
  if ((isNameCharacter(first) && first != '-') || tagSize(text_, at_) > 0) return takeOddWord(at_);
  if (isQuote(first)) return takeLiteral(first, at_ + 1);
  // HP and NonStop write octal numbers so: %17.
  if ((first == '.' || first == '%') && isDigit(peek(1)) && (at_ == start_ || !isAlphanumeric(text_[at_ - 1]))) {
    at_ += 1 + numberSize(text_.substr(at_ + 1));
    return Symbol::Number;
  }
  return takeSign();
}

Symbol Lexer::takeWord() {
  const std::size_t begin = at_;
  at_ = std::min(text_.size(), skipAsciiWord(onward_, begin));
  const std::string_view word(text_.data() + begin, at_ - begin);
  const bool digits = isDigit(word[0]) && allDigits(word);
  const Symbol symbol =
      digits ? Symbol::Number : words_->symbolOf(hashOf({word.data(), onward_.size() - begin}, word.size()));
  if (const char next = peek(); next != ' ' || word.back() == '-') {
    if (digits && (next == '.' || next == ',') && isDigit(peek(1))) {
      at_ = begin + numberSize(text_.substr(begin));
      return Symbol::Number;
    }
    if (isQuote(next) && isLiteralPrefix(word)) return takeLiteral(next, at_ + 1);
    if (next == '.' ? words_->plainNames[indexOf(symbol)] && periodJoinsName(at_, true)
                    : isNameCharacter(next) || (next != ' ' && !startsComment(at_) && tagSize(text_, at_) > 0))
      return takeOddWord(begin);
    if (word.back() == '-') return takeOddWord(begin);
  }
  return digits && isLevelNumber(word) ? Symbol::Level : symbol;
}

/// PAYROLL.DAT is one name, but a period may also touch what follows its sentence:
///     MOVE A TO B.DISPLAY B.      01 A REDEFINES B.COPY BOOK.      PROGRAM-ID. PAY.DATA DIVISION.
/// After the `first` part, a name such as `System.IO.Stream.Read` may go on with a reserved word.
[[gnu::noinline]] bool Lexer::periodJoinsName(std::size_t at, bool first) const {
  if (at + 1 == text_.size() || !isLetter(text_[at + 1])) return false;
  const std::string_view word = leadingWord(text_.substr(at + 1));
  const Symbol symbol = words_->symbolOf(hashOf(word));
  return !(first && words_->reserved[indexOf(symbol)]) && symbol != "COPY"_word && symbol != "REPLACE"_word &&
         symbol != "EXEC"_word &&
         !isOneOf(leadingWord(trimLeft(text_.substr(at + 1 + word.size()))), {"DIVISION", "SECTION"});
}

/// A name with wide characters, periods or tags in it, or with a hyphen at its end.
[[gnu::noinline]] Symbol Lexer::takeOddWord(std::size_t begin) {
  bool tagged = false;
  bool dotted = false;
  for (at_ = begin; at_ < text_.size() && !startsComment(at_);) {
    if (const std::size_t size = tagSize(text_, at_); size > 0) {
      at_ += size;
      tagged = true;
    } else if (isNameCharacter(peek()) || (peek() == '.' && periodJoinsName(at_, !std::exchange(dotted, true)))) {
      at_ += isHigh(peek()) ? characterSize(text_.substr(at_), charset_) : 1;
    } else {
      break;
    }
  }
  while (text_[at_ - 1] == '-') --at_;
  const std::string_view word = text_.substr(begin, at_ - begin);
  if (tagged) return Symbol::Tag;
  if (std::ranges::none_of(word, [](char c) { return isAlphanumeric(c) || isHigh(c); })) return Symbol::Junk;
  return allDigits(word) ? Symbol::Number : words_->symbolOf(hashOf(word));
}

Symbol Lexer::takeLiteral(char quote, std::size_t inside) {
  for (at_ = inside; (at_ = findNearby(text_, at_, quote)) < text_.size(); at_ += 2) {
    if (peek(1) == quote) continue;
    ++at_;
    return Symbol::Literal;
  }
  return Symbol::OpenLiteral;
}

[[gnu::noinline]] Symbol Lexer::takePicture() {
  std::size_t end = at_;
  for (; end < text_.size() && text_[end] != ' ' && text_[end] != ';' && !isQuote(text_[end]) && !startsComment(end) &&
         !has(end, "==");
       ++end) {
    // The preprocessor finds its statements before anything knows of pictures: PIC X.COPY BOOK.
    if (text_[end] == '.' && isOneOf(leadingWord(text_.substr(end + 1)), {"COPY", "REPLACE", "EXEC"})) {
      ++end;
      break;
    }
    if (text_[end] == '(') end += blankCountSize(text_.substr(end + 1));
  }
  // Only the last character can be a separator: `99,.` is the picture `99,` and a period.
  if (end > at_ && (text_[end - 1] == '.' || text_[end - 1] == ',')) --end;
  const std::string_view picture = text_.substr(at_, end - at_);
  const Symbol word = words_->symbolOf(hashOf(leadingWord(picture)));
  const bool isWord = word == "COPY"_word || word == "REPLACE"_word || word == "EXEC"_word || word == "END-EXEC"_word ||
                      words_->reserved[indexOf(word)];
  if (isWord || !isPicture(picture)) return zone_ == Zone::Code ? takeCode() : takeTextWord();
  at_ = end;
  return Symbol::Picture;
}

Symbol Lexer::takeSign() {
  // In `**>` the second asterisk starts a comment.
  const auto [symbol, size] = signOf(peek(), has(at_, "**>") ? ' ' : peek(1));
  at_ += size;
  return symbol;
}

bool Lexer::endsTextWord(std::size_t at) const {
  const char c = text_[at];
  if (c == ' ' || isAlphanumeric(c)) return c == ' ';
  if (c == '.' || c == ',' || c == ';') {
    const bool last = at + 1 == text_.size() || text_[at + 1] == ' ' || (c == '.' && contains(",;", text_[at + 1])) ||
                      has(at + 1, "==") || startsComment(at + 1);
    return last || (zone_ == Zone::Embedded && c != '.' && !isDigit(text_[at + 1]));
  }
  return contains(" \"'():&", c) || has(at, "==") || startsComment(at) || (inSql_ && (has(at, "--") || has(at, "/*")));
}

[[gnu::noinline]] Symbol Lexer::takeTextWord() {
  if (inSqlComment_ || (inSql_ && has(at_, "/*"))) return takeCommentWord();
  if (startsComment(at_)) return takeRestOfLine(Symbol::Comment, kNone);
  if (inSql_ && has(at_, "--")) return takeRestOfLine(Symbol::SqlComment, text_.find(" *>", at_));
  if (isQuote(peek())) return takeLiteral(peek(), at_ + 1);
  // After a literal or a block, a period needs no blank to end a sentence.
  const bool afterLiteral = peek() == '.' && zone_ != Zone::Embedded && at_ > start_ && isQuote(text_[at_ - 1]);
  if (afterLiteral || endsTextWord(at_)) return takeSign();
  const std::size_t begin = at_;
  do {
    at_ += isHigh(peek()) ? characterSize(text_.substr(at_), charset_) : 1;
    const std::size_t end = std::min(skipAsciiWord(onward_, at_), text_.size());
    at_ = inSql_ ? std::min(end, text_.substr(0, end).find("--", at_)) : end;
  } while (at_ < text_.size() && !endsTextWord(at_) &&
           !(peek() == '.' && equalsIgnoringCase(text_.substr(begin, at_ - begin), "END-EXEC")));
  const std::string_view word = text_.substr(begin, at_ - begin);
  if (isQuote(peek()) && isLiteralPrefix(word)) return takeLiteral(peek(), at_ + 1);
  return words_->symbolOf(hashOf(onward_.substr(begin), word.size()));
}

/// In a block comment of SQL, quotes and periods mean nothing.
Symbol Lexer::takeCommentWord() {
  if (startsComment(at_) && (at_ == start_ || text_[at_ - 1] == ' ')) return takeRestOfLine(Symbol::Comment, kNone);
  // A comment that is never closed must not swallow the rest of the member.
  if (inSqlComment_ && startsIgnoringCase(text_.substr(at_), "END-EXEC") && text_.find("*/", at_) == kNone) {
    inSqlComment_ = false;
    return takeTextWord();
  }
  if (!std::exchange(inSqlComment_, true)) at_ += 2;
  while (peek() != ' ' && !has(at_, "*/")) ++at_;
  if (peek() != ' ') {
    at_ += 2;
    inSqlComment_ = false;
  }
  return Symbol::CommentWord;
}

std::vector<Token> tokensIn(std::string_view text, Charset charset) {
  std::vector<Token> tokens;
  Lexer(charset).cut({text}, tokens);
  return tokens;
}

bool endsInsideLiteral(std::string_view text) {
  const std::vector<Token> tokens = tokensIn(text);
  return !tokens.empty() && tokens.back().is(Symbol::OpenLiteral);
}

KeywordLeads::KeywordLeads() {
  for (std::size_t i = 0; i < rows_.size(); ++i) rows_.at(i).fill(kLetters[i]);
}

const KeywordLeads& KeywordLeads::get() {
  static const KeywordLeads leads;
  return leads;
}

}  // namespace cobfree
