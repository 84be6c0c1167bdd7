#include "text/record_writer.h"

#include "text/ascii.h"
#include "text/characters.h"

namespace cobfree {

void appendLengthWord(Bytes& bytes, Records records, std::size_t size) {
  if (!hasLengthWords(records)) return;
  const bool described = records == Records::Rdw;
  size += described ? 4 : 0;
  bytes.append(described ? 0 : 2, '\0');
  bytes.append(static_cast<char>(size >> 8));
  bytes.append(static_cast<char>(size));
  bytes.append(described ? 2 : 0, '\0');
}

std::string_view RecordWriter::lineEnd() const {
  return framing_.crlf && framing_.lineEnd == "\n" ? "\r\n" : framing_.lineEnd;
}

bool RecordWriter::add(std::string_view line, const Encoding& held, Bytes& bytes, Diagnostics& diagnostics) {
  Bytes record;
  if (held.is(encoding_)) {
    record.append(line);
  } else if (const std::string text = forDisplay(line, held); !converter_.fromUtf8(text, record)) {
    std::vector<Converter::Character> characters;
    Converter(utf8()).decode(text, characters);
    const auto lacking =
        std::ranges::find_if(characters, [&](const auto& one) { return !converter_.encode(one.value, record); });
    diagnostics.add(diagnose(Code::UnmappableCharacter, {}, encoding_.name,
                             std::uint32_t{lacking == characters.end() ? U'\uFFFD' : lacking->value}));
    return false;
  }
  const std::size_t size =
      framing_.countsCharacters ? columnsOf(record.view(), Charset::Utf8, Columns::Characters) : record.size();
  if (framing_.records == Records::Fixed && size > framing_.length) {
    diagnostics.add(diagnose(Code::CannotExpress, {},
                             fmt::format("a record has {} bytes, and this line needs {}: {}", framing_.length, size,
                                         printable(forDisplay(trim(line), held)))));
    return false;
  }
  appendLengthWord(bytes, framing_.records, size);
  bytes.append(record.view());
  if (framing_.records == Records::Fixed)
    bytes.append(framing_.length - size, encoding_.family == Encoding::Family::Ebcdic ? '\x40' : ' ');
  if (framing_.records == Records::Lines) bytes.append(lineEnd());
  return true;
}

}  // namespace cobfree
