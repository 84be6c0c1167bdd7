#pragma once

#include <optional>

#include "syntax/parser.h"

namespace cobfree {

/// The words that a member knows. They are counted when that is first asked for.
class Names {
 public:
  /// Where the parser has given up, only the tokens that it came to count.
  explicit Names(const Source& source) : source_(source) {}

  /// Whether `word` is one of COBOL's, or stands more than `times` in the program text.
  bool knows(std::string_view word, std::size_t times = 0);

 private:
  const Source& source_;
  std::size_t questions_ = 0;
  std::optional<std::vector<WordHash>> uses_;  ///< One for each use of a name.
};

/// `AM0412`, `CR-20931`: no sentence ends like that.
bool hasShapeOfId(std::string_view text);

/// `text` in backquotes, fit for a message.
std::string cited(const Source& source, std::string_view text);

}  // namespace cobfree
