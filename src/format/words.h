#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "format/source.h"
#include "text/ascii.h"

namespace cobfree {

struct TextWord {
  enum class Kind : std::uint8_t { Word, Literal, Picture, Separator, EmbeddedComment, BlockComment };

  Kind kind = Kind::Word;
  std::string_view text;
  std::size_t offset = 0;  ///< In its logical line.
  std::size_t line = 0;    ///< The physical line that starts its logical line; set by WordStream.

  [[nodiscard]] bool is(std::string_view word) const { return kind != Kind::Literal && equalsIgnoringCase(text, word); }
  [[nodiscard]] bool isLiteral() const { return kind == Kind::Literal; }
  /// For a literal: the letters before its quote, such as `X`.
  [[nodiscard]] std::string_view prefix() const { return leadingWord(text); }
  [[nodiscard]] char quote() const { return text[prefix().size()]; }
  /// For a literal, what stands between the quotes, with doubled quotes made single; else the word.
  [[nodiscard]] std::string value() const;
};

/// Cuts logical lines into text words. Separator commas and semicolons count as spaces.
class WordReader {
 public:
  WordReader() = default;
  explicit WordReader(std::string_view line, bool embedded = false) { start(line, embedded); }

  /// Goes on in another line. A picture string that the last line announced is still expected.
  void start(std::string_view line, bool embedded);
  std::optional<TextWord> next();
  /// Whether the line has no more words.
  [[nodiscard]] bool done();

 private:
  [[nodiscard]] bool endsWord(std::size_t at) const;
  [[nodiscard]] bool isPunctuation(std::size_t at) const;
  [[nodiscard]] std::size_t literalEnd(std::size_t quoteAt) const;
  [[nodiscard]] std::size_t pictureEnd() const;
  TextWord take(TextWord::Kind kind, std::size_t end);

  std::string_view line_;
  std::size_t at_ = 0;
  bool embedded_ = false;
  bool expectsPicture_ = false;
};

/// The text words of a source from one line on, debugging lines included.
class WordStream {
 public:
  explicit WordStream(const Source& source, std::size_t firstLine = 0) : source_(&source), nextLine_(firstLine) {}

  std::optional<TextWord> next();
  [[nodiscard]] std::optional<TextWord> peek() const { return WordStream(*this).next(); }
  /// Takes the next word if it is `word`.
  bool accept(std::string_view word);
  [[nodiscard]] bool atLineEnd() { return reader_.done(); }
  [[nodiscard]] std::size_t nextLine() const { return nextLine_; }

 private:
  const Source* source_;
  std::size_t nextLine_;
  WordReader reader_;
};

}  // namespace cobfree
