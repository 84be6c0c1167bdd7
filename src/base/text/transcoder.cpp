

#include "base/text/scans.h"
#include "base/text/text.h"

namespace cobfree {
namespace {

constexpr char kShiftOut = 0x0E;

bool standsInLiteral(std::string_view record, std::size_t offset) {
  const std::size_t open = record.find_first_of("\"'");
  return open < offset && record.find(record[open], open + 1) > offset && record.find(record[open], offset) != kNone;
}

struct ByteKinds {
  bool control = false;  ///< Other than tabs, LF and CRLF.
  bool tab = false;
  bool high = false;
  bool mark = false;  ///< The first two bytes of a byte-order mark of UTF-8.
};

ByteKinds kindsIn(std::string_view body) {
  return withWidestVector([body]<typename Vector>() {
    Vector control{};
    Vector tab{};
    Vector high{};
    Vector mark{};
    Vector block;
    Vector next;
    std::size_t at = 0;
    for (; at + sizeof(Vector) < body.size(); at += sizeof(Vector)) {
      std::memcpy(&block, &body[at], sizeof(Vector));
      std::memcpy(&next, &body[at + 1], sizeof(Vector));
      control |= (block < ' ') & ~(block | (block == '\t') | (block == '\n') | ((block == '\r') & (next == '\n')));
      tab |= block == '\t';
      high |= block;
      mark |= (block == '\xEF') & (next == '\xBB');
    }
    ByteKinds kinds{bitsOf(control) != 0, bitsOf(tab) != 0, bitsOf(high) != 0,
                    bitsOf(mark) != 0 || contains(body.substr(at), "\xEF\xBB")};
    for (; at < body.size(); ++at) {
      const char c = body[at];
      kinds.control = kinds.control || (byteOf(c) < ' ' && c != '\t' && c != '\n' && body.substr(at, 2) != "\r\n");
      kinds.tab = kinds.tab || c == '\t';
      kinds.high = kinds.high || isHigh(c);
    }
    return kinds;
  });
}

void expandTabs(Text& text, Columns columns) {
  const std::string_view body = text.chars;
  Bytes chars;
  chars.reserve(body.size() + body.size() / 8);
  std::uint32_t line = 0;
  std::size_t lineStart = 0;
  std::size_t column = 0;
  std::size_t start = 0;
  for (std::size_t tab = body.find('\t'); tab != kNone; start = tab + 1, tab = body.find('\t', start)) {
    std::string_view part = body.substr(start, tab - start);
    chars.append(part);
    if (const std::size_t end = part.rfind('\n'); end != kNone) {
      line += static_cast<std::uint32_t>(countLineEnds(part));
      part.remove_prefix(end + 1);
      lineStart = chars.size() - part.size();
      column = 0;
    }
    column += columnsOf(part, Charset::Utf8, columns);
    const std::size_t blanks = text.storage.tabWidth - column % text.storage.tabWidth;
    text.tabs.push_back(
        {line, static_cast<std::uint32_t>(chars.size() - lineStart), static_cast<std::uint32_t>(blanks)});
    chars.append(blanks, ' ');
    column += blanks;
  }
  chars.append(body.substr(start));
  text.owned = std::move(chars);
  text.chars = text.owned.view();
}

/// Turns records into the lines of a Text: re-encodes them, expands tabs, and notes the columns of each character.
class Transcoder {
 public:
  Transcoder(const Encoding& source, Text& text, Diagnostics& diagnostics)
      : source_(source),
        text_(text),
        diagnostics_(diagnostics),
        columns_(text.storage.columnsIn(source)),
        tabWidth_(text.storage.tabWidth),
        passThrough_(source.is(*text.encoding)),
        ebcdic_(source.family == Encoding::Family::Ebcdic),
        warnOfGuess_(text.storage.guessed && !passThrough_) {
    buildTable();
  }

  /// Fills the text's `chars` and `widths`; false after an error.
  bool run(std::string_view body) {
    const Framing& framing = text_.storage.framing;
    hostRecords_ = framing.records != Records::Lines;
    chars_.reserve(body.size() + body.size() / 32 + 1);
    RecordReader reader(framing, body);
    while (const std::optional<std::string_view> record = reader.next()) {
      ++line_;
      lineStart_ = chars_.size();
      if (!addByTable(*record) && !addByCharacter(*record)) return false;
      chars_.append('\n');
    }
    if (!text_.widths.empty()) text_.widths.resize(chars_.size(), 1);
    text_.owned = std::move(chars_);
    text_.chars = text_.owned.view();
    return true;
  }

 private:
  void buildTable() {
    for (std::size_t byte = 0; byte < table_.size(); ++byte) {
      const char32_t value = source_.singleBytes.at(byte);
      const bool printableAscii = value >= ' ' && value < 0x7F;
      // A target in EBCDIC may lack even some of ASCII.
      const bool needsLook = (warnOfGuess_ && ebcdic_) || text_.resultEncoding->family == Encoding::Family::Ebcdic;
      table_.at(byte) = printableAscii && (!needsLook || isInAllEbcdicPages(value)) ? static_cast<char>(value) : '\0';
    }
  }

  bool addByTable(std::string_view record) {
    char* const line = chars_.extend(record.size());
    const char* const table = table_.data();
#pragma GCC unroll 8
    for (std::size_t i = 0; i < record.size(); ++i) line[i] = table[byteOf(record[i])];
    if (!contains({line, record.size()}, '\0')) return true;
    chars_.truncate(lineStart_);
    return false;
  }

  bool addByCharacter(std::string_view record) {
    column_ = 0;
    // The bytes of EBCDIC have their shift codes already.
    Ruler ruler(source_.charset, ebcdic_ && columns_ == Columns::Host ? Columns::Bytes : columns_);
    const bool valid = split(record);
    for (std::size_t i = 0; i < characters_.size(); ++i) {
      // A shift code counts as a column of the character before it, or of the first one.
      const std::size_t start = i == 0 ? 0 : characters_[i].offset;
      const std::size_t end = i + 1 < characters_.size() ? characters_[i + 1].offset : record.size();
      const char32_t value = characters_[i].value;
      const bool shifts = ebcdic_ && text_.storage.guessed && record[start] == kShiftOut && contains(record, '\x0F');
      if (shifts) {
        diagnostics_.add(diagnose(Code::InvalidBytes, here(), "single-byte EBCDIC: they hold shift codes"));
        return false;
      }
      if (hostRecords_ && (value == '\n' || value == '\r' || (value == '\t' && ebcdic_))) {
        text_.rawBytes.push_back({line_ - 1, static_cast<std::uint32_t>(chars_.size() - lineStart_), value});
        chars_.append(' ');
        ++column_;
        continue;
      }
      if (value == '\n' || (value == '\r' && !standsInLiteral(record, start))) {
        diagnostics_.add(diagnose(Code::ControlCharacter, here(), static_cast<std::uint32_t>(value)));
        return false;
      }
      if (value == '\t') {
        const std::size_t blanks = tabWidth_ - column_ % tabWidth_;
        text_.tabs.push_back(
            {line_ - 1, static_cast<std::uint32_t>(chars_.size() - lineStart_), static_cast<std::uint32_t>(blanks)});
        chars_.append(blanks, ' ');
        column_ += blanks;
      } else if (column_ > 0 || (value != '\f' && value != U'\uFEFF')) {
        // Before a line, a form feed belongs to the printer, and a byte-order mark to a file that was appended.
        const std::size_t size = valid || i + 1 < characters_.size() ? end - start : 1;
        if (!addCharacter(value, record.substr(start, size), ruler.add(size, value))) return false;
        warnIfGuessed(value, byteOf(record[start]));

      } else if (value == '\f') {
        text_.formFeeds.push_back(line_ - 1);
      }
    }
    if (!valid) diagnostics_.add(diagnose(Code::InvalidBytes, here(), text_.storage.encoding->name));
    return valid;
  }

  bool split(std::string_view record) {
    if (source_.charset == Charset::SingleByte || (passThrough_ && source_.charset != Charset::Utf8)) {
      // Bytes that pass through need no meaning; 0xFFFD stands for a character of two bytes.
      characters_.clear();
      for (std::size_t at = 0; at < record.size();) {
        const std::size_t size = characterSize(record.substr(at), source_.charset);
        const char32_t value = size > 1 ? U'\uFFFD' : source_.singleBytes.at(byteOf(record[at]));
        if (value == Encoding::kUnassigned && !passThrough_) return false;
        characters_.push_back({value, static_cast<std::uint32_t>(at)});
        at += size;
      }
      return true;
    }
    if (!decoder_) decoder_.emplace(source_);
    return decoder_->decode(record, characters_);
  }

  bool addCharacter(char32_t value, std::string_view spelling, std::size_t width) {
    if (text_.resultEncoding != text_.encoding) {
      if (!resultEncoder_) resultEncoder_.emplace(*text_.resultEncoding);
      if (Bytes scratch; !resultEncoder_->encode(value, scratch)) {
        diagnostics_.add(diagnose(Code::UnmappableCharacter, here(), text_.resultEncoding->name, std::uint32_t{value}));
        return false;
      }
    }
    const std::size_t start = chars_.size();
    if (passThrough_) {
      chars_.append(spelling);
    } else if (value < 0x100 && text_.encoding->singleBytes.at(value) == value) {
      chars_.append(static_cast<char>(value));
    } else {
      if (!encoder_) encoder_.emplace(*text_.encoding);
      if (!encoder_->encode(value, chars_)) {
        diagnostics_.add(diagnose(Code::UnmappableCharacter, here(), text_.encoding->name, std::uint32_t{value}));
        return false;
      }
    }
    if (width != chars_.size() - start) noteWidths(start, width);
    column_ += width;
    return true;
  }

  void noteWidths(std::size_t start, std::size_t width) {
    text_.widths.resize(start, 1);
    text_.widths.push_back(static_cast<std::uint8_t>(std::min<std::size_t>(width, 255)));
    text_.widths.resize(chars_.size(), 0);
  }

  void warnIfGuessed(char32_t value, unsigned char byte) {
    const bool depends = ebcdic_ ? byte > 0x40 && !isInAllEbcdicPages(value) : byte >= 0x80;
    if (!warnOfGuess_ || !depends) return;
    const std::string_view line = chars_.view().substr(lineStart_);
    const std::size_t last =
        text_.encoding->charset == Charset::SingleByte || value < 0x80 ? line.size() - 1 : line.size();
    Location location = text_.locate(line_, line, last);
    location.column = static_cast<std::uint32_t>(column_);
    diagnostics_.add(diagnose(Code::EncodingGuessed, std::move(location), source_.name));
    warnOfGuess_ = false;
    buildTable();
  }

  [[nodiscard]] Location here() const {
    Location location = text_.locate(line_, chars_.view().substr(lineStart_), kNone);
    location.column = static_cast<std::uint32_t>(column_ + 1);
    return location;
  }

  const Encoding& source_;
  Text& text_;
  Diagnostics& diagnostics_;
  Columns columns_;
  unsigned tabWidth_;
  bool passThrough_;  ///< The source is in the encoding of the text.
  bool ebcdic_;
  bool warnOfGuess_;
  bool hostRecords_ = false;
  /// For each source byte that is one printable character of one byte on both sides, that byte; else 0.
  std::array<char, 256> table_{};
  std::optional<Converter> decoder_, encoder_, resultEncoder_;
  std::vector<Converter::Character> characters_;
  Bytes chars_;
  std::uint32_t line_ = 0;
  std::size_t lineStart_ = 0;
  std::size_t column_ = 0;
};

/// Fills `text` with lines of `body` that keep their bytes, and copies nothing unless there are tabs. False, with
/// `text` as it was, if a character needs the transcoder's closer look.
bool passThrough(std::string_view body, const Encoding& source, Text& text) {
  const Framing& framing = text.storage.framing;
  if (source.family != Encoding::Family::Ascii || framing.records != Records::Lines) return false;
  const ByteKinds kinds = kindsIn(body);
  const bool plain = !kinds.high && !kinds.tab;
  if (kinds.control || (!plain && (!framing.lineEnd.ends_with('\n') || text.resultEncoding != text.encoding)))
    return false;
  const bool utf8 = source.charset == Charset::Utf8;
  const Columns columns = text.storage.columnsIn(source);
  const bool countsBytes = !kinds.high || columns == Columns::Bytes || source.charset == Charset::SingleByte;
  if (kinds.high && !source.is(*text.encoding)) return false;
  if (!countsBytes && !(utf8 && columns == Columns::Characters)) return false;
  if (kinds.high && utf8 && (kinds.mark || (!text.storage.wellFormed && findInvalidUtf8(body) != kNone))) return false;
  text.chars = body;
  text.plain = !kinds.high;
  if (kinds.tab) expandTabs(text, countsBytes ? Columns::Bytes : columns);
  text.countsCharacters = !countsBytes;
  return true;
}

}  // namespace

bool transcode(std::string_view body, const Encoding& source, Text& text, Diagnostics& diagnostics) {
  if (passThrough(body, source, text)) return true;
  if (!Transcoder(source, text, diagnostics).run(body)) return false;
  text.plain =
      findFirst(text.chars, 0, [](Block block) { return (block < ' ') & (block != '\n'); }) == text.chars.size();
  return true;
}

}  // namespace cobfree
