#include "base/text/ascii.h"
#include "base/text/text.h"

namespace cobfree {
namespace {

constexpr std::size_t kWordSize = 4;

}  // namespace

const Encoding& StoredLines::lineEncoding() const {
  return storage_.encoding->family == Encoding::Family::Other ? utf8() : *storage_.encoding;
}

StoredLines::StoredLines(std::string_view bytes, const Storage& storage)
    : storage_(storage), mark_(bytes.substr(0, storage.markSize)) {
  bytes.remove_prefix(mark_.size());
  if (storage.encoding->family == Encoding::Family::Other) {
    Converter(*storage.encoding).toUtf8(bytes, utf8_);
    bytes = utf8_.view();
  }
  trailer_ = bytes.substr(bytes.size() - storage.framing.trailer);
  bytes.remove_suffix(trailer_.size());
  RecordReader reader(storage_.framing, bytes);
  std::size_t block = 0;
  for (std::string_view rest = bytes; const std::optional<std::string_view> record = reader.next();
       rest = reader.rest()) {
    std::string_view line = rest.substr(0, rest.size() - reader.rest().size());
    if (storage.framing.records == Records::Rdw) {
      const bool opensBlock = line.size() > record->size() + kWordSize;
      block = opensBlock ? line.size() : block == 0 ? 0 : block + line.size();
      blockSize_ = std::max(blockSize_, block);
      line.remove_prefix(opensBlock ? kWordSize : 0);
    }
    lines_.push_back(line);
  }
}

bool StoredLines::isStoredLike(const StoredLines& other) const {
  const Framing& own = storage_.framing;
  const Framing& others = other.storage_.framing;
  return lineEncoding().family == other.lineEncoding().family && own.records == others.records &&
         own.length == others.length && own.lineEnd == others.lineEnd && own.crlf == others.crlf &&
         storage_.tabWidth == other.storage_.tabWidth;
}

std::optional<Bytes> StoredLines::make(std::string_view text, const Encoding& held, bool asItIs,
                                       Diagnostics& diagnostics) const {
  Bytes line;
  if (!RecordWriter(asItIs ? held : lineEncoding(), storage_.framing).add(text, held, line, diagnostics))
    return std::nullopt;
  return line;
}

std::optional<Bytes> StoredLines::replacing(const std::vector<std::string>& texts, const Encoding& held,
                                            Diagnostics& diagnostics, const std::vector<bool>& dropped) const {
  RecordWriter writer(lineEncoding(), storage_.framing);
  Bytes made;
  std::vector<std::size_t> ends;
  for (std::size_t index = 0; index < texts.size(); ++index) {
    if (texts[index].empty()) continue;
    if (!writer.add(texts[index], held, made, diagnostics)) return std::nullopt;
    if (storage_.framing.records == Records::Lines) {
      // Each line keeps its own end, and the last one may have none.
      std::string_view rest = lines_.at(index);
      if (rest.ends_with(storage_.framing.lineEnd)) rest.remove_suffix(storage_.framing.lineEnd.size());
      made.truncate(made.size() - writer.lineEnd().size());
      made.append(lines_[index].substr(rest.find_last_not_of('\r') + 1));
    }
    ends.push_back(made.size());
  }
  std::vector<std::string_view> lines = lines_;
  for (std::size_t index = 0, begin = 0, next = 0; index < texts.size(); ++index) {
    if (texts[index].empty()) continue;
    lines.at(index) = made.view().substr(begin, ends[next] - begin);
    begin = ends[next++];
  }
  std::size_t kept = 0;
  for (std::size_t index = 0; index < lines.size(); ++index) {
    if (index >= dropped.size() || !dropped[index]) lines[kept++] = lines[index];
  }
  lines.resize(kept);
  return join(lines);
}

Bytes StoredLines::join(const std::vector<std::string_view>& lines) const {
  const Framing& framing = storage_.framing;
  const RecordWriter writer(lineEncoding(), framing);
  Bytes body;
  for (std::size_t at = 0, blockEnd = 0; at < lines.size(); ++at) {
    if (blockSize_ != 0 && at == blockEnd) {
      std::size_t size = lines[blockEnd++].size();
      while (blockEnd < lines.size() && kWordSize + size + lines[blockEnd].size() <= blockSize_)
        size += lines[blockEnd++].size();
      appendLengthWord(body, Records::Rdw, size);
    }
    body.append(lines[at]);
    // What was the last line may lack its end, or a part of its padding.
    if (at + 1 == lines.size()) break;
    if (framing.records == Records::Lines && !lines[at].ends_with(framing.lineEnd.back()))
      body.append(writer.lineEnd());
    if (framing.records == Records::Fixed && lines[at].size() < framing.length)
      body.append(framing.length - lines[at].size(), lineEncoding().family == Encoding::Family::Ebcdic ? '\x40' : ' ');
  }
  body.append(trailer_);
  Bytes bytes(mark_);
  if (storage_.encoding->family == Encoding::Family::Other) {
    Converter(*storage_.encoding).fromUtf8(body.view(), bytes);
  } else {
    bytes.append(body.view());
  }
  return bytes;
}

}  // namespace cobfree
