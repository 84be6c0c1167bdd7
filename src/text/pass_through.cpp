#include "text/pass_through.h"

#include "text/ascii.h"
#include "text/scans.h"

namespace cobfree {
namespace {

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

}  // namespace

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

}  // namespace cobfree
