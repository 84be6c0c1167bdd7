#include "rewrite/card.h"

#include "text/scans.h"

namespace cobfree {

CardRuler::CardRuler(unsigned margin, const Text& text, const Settings& settings)
    : width_(margin - kSequenceWidth - 1),
      charset_(text.encoding->charset),
      columns_(storageOfResult(text, settings.resultColumns()).columns),
      shifted_(text.resultEncoding->family == Encoding::Family::Ebcdic &&
                       text.resultEncoding->charset != Charset::SingleByte
                   ? text.resultEncoding
                   : nullptr) {
  // The text is worked on as UTF-8, in which each character stands for one byte of a single-byte page.
  if (columns_ == Columns::Auto || text.resultEncoding->family == Encoding::Family::Ebcdic)
    columns_ = Columns::Characters;
  ownColumns_ = columns_;
}

std::size_t CardRuler::columns(std::string_view text) const {
  if (shifted_ == nullptr || !hasHighBytes(text)) return columnsOf(text, charset_, columns_);
  Bytes host;
  Converter(*shifted_).fromUtf8(text, host);
  return host.size();
}

std::size_t CardRuler::fitting(std::string_view text, std::size_t room) const {
  std::size_t size = fittingSize(text, room, charset_, columns_);
  for (std::size_t count = room; shifted_ != nullptr && columns(text.substr(0, size)) > room;)
    size = fittingSize(text, --count, charset_, columns_);
  return size;
}

Card hostCardOf(const Line& line, const CardRuler& ruler) {
  std::string_view text = line.commentText();
  if (line.commentKind == CommentKind::WasListing && text.starts_with(' ')) text.remove_prefix(1);
  if (ruler.columns(text) > ruler.width()) text = trimLeft(text);
  // An option card may start in column 1, and so be longer than area A and B.
  return text.starts_with('?') ? Card{'?', std::string(text.substr(1))}
                               : Card{' ', std::string(text), ruler.columns(text) > ruler.width()};
}

}  // namespace cobfree
