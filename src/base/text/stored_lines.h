#pragma once

#include <vector>

#include "base/text/records.h"
#include "base/text/text.h"

namespace cobfree {

/// The lines of a file as it is stored, so that another file can be put together of them, and of new ones, in the same
/// way. The bytes must outlive it.
class StoredLines {
 public:
  StoredLines(std::string_view bytes, const Storage& storage);

  [[nodiscard]] std::size_t size() const { return lines_.size(); }
  /// With its line end or descriptor word.
  [[nodiscard]] std::string_view operator[](std::size_t index) const { return lines_[index]; }
  /// Whether a line of `other` is stored as one of these would be.
  [[nodiscard]] bool isStoredLike(const StoredLines& other) const;
  /// A new line. `text` is in the encoding `held`; `asItIs` spares it the file's, for a file of plain ASCII.
  std::optional<Bytes> make(std::string_view text, const Encoding& held, bool asItIs, Diagnostics& diagnostics) const;
  /// The same file, in which each of `texts` that is not empty has taken the place of its line. It lacks
  /// the lines that are `dropped`. Null after an error.
  std::optional<Bytes> replacing(const std::vector<std::string>& texts, const Encoding& held, Diagnostics& diagnostics,
                                 const std::vector<bool>& dropped = {}) const;
  /// The file that has `lines`, with the marks at its start and end, and with blocks if it had them.
  [[nodiscard]] Bytes join(const std::vector<std::string_view>& lines) const;

 private:
  [[nodiscard]] const Encoding& lineEncoding() const;

  Storage storage_;
  std::string_view mark_;
  std::string_view trailer_;
  Bytes utf8_;  ///< Stands in for UTF-16, in whose bytes no line ends can be found.
  std::vector<std::string_view> lines_;
  std::size_t blockSize_ = 0;  ///< Of the largest; 0 without blocks.
};

}  // namespace cobfree
