#pragma once

#include <optional>
#include <unordered_map>

#include "format/source.h"
#include "format/vocabulary.h"

namespace cobfree {

/// The words that a member knows. Each kind is gathered when it is first asked for.
class Names {
 public:
  explicit Names(const Source& source) : source_(source) {}

  /// Whether `word` is reserved, or the member declares it as a data item, file or paragraph.
  bool isReservedOrDeclared(std::string_view word);
  /// How often `word` stands in the program text. A copybook's names show only by their use.
  std::size_t uses(std::string_view word);

 private:
  const Source& source_;
  std::optional<WordSet> declared_;
  std::optional<std::unordered_map<std::string_view, std::size_t, AnyCase, AnyCase>> uses_;
};

/// `AM0412`, `CR-20931`: no sentence ends like that.
bool hasShapeOfId(std::string_view text);

}  // namespace cobfree
