#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "base/text/records.h"

namespace cobfree {

constexpr std::size_t kLargestFile = std::size_t{256} << 20;

constexpr unsigned kUsualTabWidth = 8;

enum class Newline : std::uint8_t { Keep, Lf, Crlf };

enum class TargetRecords : std::uint8_t { Lines, Fixed };

struct TextOptions {
  const Encoding* encoding = nullptr;  ///< Null: detect it.
  Records records = Records::Auto;
  unsigned recordLength = 80;
  Columns columns = Columns::Auto;
  std::optional<unsigned> tabWidth = std::nullopt;
  const Encoding* targetEncoding = nullptr;  ///< Null: keep it.
  bool targetMarked = false;                 ///< That encoding needs a byte-order mark.
  TargetRecords targetRecords = TargetRecords::Lines;
};

/// How a member's bytes stand for lines and columns.
struct Storage {
  const Encoding* encoding = nullptr;
  bool guessed = false;      ///< Other encodings fit the bytes as well.
  std::size_t markSize = 0;  ///< The bytes of the byte-order mark.
  Framing framing = {};      ///< For UTF-16, that of its UTF-8 form.
  Columns columns = Columns::Auto;
  unsigned tabWidth = kUsualTabWidth;
  bool wellFormed = false;  ///< The bytes have been found to be valid in the encoding.

  /// `Columns::Auto` counts characters in Unicode and bytes in all other encodings.
  [[nodiscard]] Columns columnsIn(const Encoding& source) const {
    return columns != Columns::Auto ? columns : source.isUnicode() ? Columns::Characters : Columns::Bytes;
  }

  bool operator==(const Storage&) const = default;
};

/// A member as lines of text, without tabs. It is already in the encoding of the result, so that the rewriter counts
/// the bytes that will be written; only a result in UTF-16 or EBCDIC is worked on as UTF-8 and encoded last.
struct Text {
  /// A line end or tab inside a fixed record, which `chars` has as a blank.
  struct RawByte {
    std::uint32_t line = 0;  ///< From 0.
    std::uint32_t offset = 0;
    char32_t value = 0;
  };

  struct Tab {
    std::uint32_t line = 0;  ///< From 0.
    std::uint32_t offset = 0;
    std::uint32_t blanks = 0;
  };

  std::string_view chars;  ///< Lines that end in LF or CRLF. May point into the bytes that were decoded.
  /// For each byte of `chars`, the columns that it took in the source. Empty if every byte took one.
  std::vector<std::uint8_t> widths;
  bool countsCharacters = false;  ///< In place of `widths`: each character of UTF-8 took one.
  const Encoding* encoding = nullptr;
  const Encoding* resultEncoding = nullptr;
  bool resultMarked = false;
  std::size_t resultRecordLength = 0;  ///< 0: the result has lines.
  bool plain = false;                  ///< Printable ASCII and line ends only.
  bool ascii = false;                  ///< No byte depends on the encoding.
  std::vector<Tab> tabs;
  std::vector<RawByte> rawBytes;
  std::vector<std::uint32_t> formFeeds;  ///< The lines, from 0, that had one before them, which `chars` lacks.
  Storage storage;
  Bytes owned;

  /// Whether the result's bytes stand for the same characters as the member's.
  [[nodiscard]] bool transcoded() const;
  /// The place of byte `offset` in `line`, which is line `number` and a part of `chars` or a copy of one.
  [[nodiscard]] Location locate(std::uint32_t number, std::string_view line, std::size_t offset) const;
  /// The widths of `line`, which is a part of `chars`; null if every byte takes one column. They may lie in `scratch`.
  [[nodiscard]] const std::uint8_t* widthsOf(std::string_view line, std::vector<std::uint8_t>& scratch) const;
};

/// Null, with an error, if the bytes cannot be read with certainty. Of `options`, only the target counts.
std::optional<Text> decode(std::string_view bytes, const Storage& storage, const TextOptions& options,
                           Diagnostics& diagnostics);

/// The part of that which fills `chars` and `widths`; false after an error.
bool transcode(std::string_view body, const Encoding& source, Text& text, Diagnostics& diagnostics);

/// The bytes to write for `chars`, which were rewritten from `text`. Null, with an error, if the result's encoding
/// lacks one of the characters.
std::optional<Bytes> encode(Bytes chars, const Text& text, Diagnostics& diagnostics);

/// How a compiler would take such bytes.
Storage storageOfResult(const Text& text, Columns columns);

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
