#include "base/text/encoding.h"

#include <unicode/ucnv.h>
#include <unicode/utf16.h>

#include <map>
#include <mutex>
#include <stdexcept>

#include "base/text/scans.h"

namespace cobfree {
namespace {

bool failed(UErrorCode status) { return U_FAILURE(status) != 0; }

UConverter* openStrict(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  UConverter* converter = ucnv_open(name.c_str(), &status);
  ucnv_setToUCallBack(converter, UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  ucnv_setFromUCallBack(converter, UCNV_FROM_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
  return failed(status) ? nullptr : converter;
}

/// Streams `input` from one converter to the other, and keeps what came before a fault.
bool pipeThrough(UConverter* source, UConverter* target, std::string_view input, Bytes& output) {
  constexpr std::size_t kChunk = 16384;
  if (input.empty()) return true;
  std::array<char16_t, 1024> pivot{};
  char16_t* pivotRead = pivot.data();
  char16_t* pivotWrite = pivot.data();
  const char* read = input.data();
  UErrorCode status = U_BUFFER_OVERFLOW_ERROR;
  for (bool first = true; status == U_BUFFER_OVERFLOW_ERROR; first = false) {
    status = U_ZERO_ERROR;
    char* write = output.extend(kChunk);
    ucnv_convertEx(target, source, &write, write + kChunk, &read, input.data() + input.size(), pivot.data(), &pivotRead,
                   &pivotWrite, pivot.data() + pivot.size(), static_cast<UBool>(first), 1, &status);
    output.truncate(static_cast<std::size_t>(write - output.data()));
  }
  return !failed(status);
}

std::unique_ptr<Encoding> examine(const std::string& name) {
  const icu::LocalUConverterPointer probe(name.empty() || contains(name, '\0') ? nullptr : openStrict(name));
  if (probe.isNull() != 0) return nullptr;
  auto encoding = std::make_unique<Encoding>();
  UErrorCode status = U_ZERO_ERROR;
  encoding->name = name;
  encoding->icuName = ucnv_getName(probe.getAlias(), &status);

  Converter converter(*encoding);
  std::vector<Converter::Character> characters;
  for (std::size_t byte = 0; byte < encoding->singleBytes.size(); ++byte) {
    const bool assigned = converter.decode(std::string(1, static_cast<char>(byte)), characters) && !characters.empty();
    encoding->singleBytes.at(byte) = assigned ? characters.front().value : Encoding::kUnassigned;
  }
  for (auto [character, spelling] :
       {std::pair(U'\u00A0', &encoding->noBreakSpace), std::pair(U'\u3000', &encoding->wideSpace)}) {
    if (Bytes bytes; converter.encode(character, bytes)) *spelling = bytes.view();
  }

  const UConverterType type = ucnv_getType(probe.getAlias());
  const bool stateless = type == UCNV_SBCS || type == UCNV_MBCS || type == UCNV_LATIN_1 || type == UCNV_US_ASCII;
  if (encoding->singleBytes[0xC1] == 'A') {
    encoding->family = Encoding::Family::Ebcdic;
  } else if (type != UCNV_UTF8 && !(stateless && encoding->singleBytes['A'] == 'A')) {
    encoding->family = Encoding::Family::Other;
  }
  if (type == UCNV_UTF8) {
    encoding->charset = Charset::Utf8;
  } else if (ucnv_getMaxCharSize(probe.getAlias()) > 1) {
    encoding->charset = encoding->wideSpace == "\x81\x40" ? Charset::ShiftJis : Charset::DoubleByte;
  }
  return encoding;
}

/// The Japanese host pages and ICU's Shift-JIS give a few characters of JIS different numbers in Unicode.
char32_t shiftJisTwinOf(char32_t character) {
  constexpr std::u32string_view kHost = U"\u00A5\u203E\u2212\u301C\u2016\u2014\u00A6\u00A2\u00A3\u00AC";
  constexpr std::u32string_view kTwins = U"\\~\uFF0D\uFF5E\u2225\u2015\uFFE4\uFFE0\uFFE1\uFFE2";
  const std::size_t at = kHost.find(character);
  return at == kNone ? 0 : kTwins[at];
}

const Encoding& bestCounterpart(const Encoding& ebcdic) {
  const bool doubleByte = ebcdic.charset != Charset::SingleByte;
  const std::vector<std::string_view> candidates =
      doubleByte
          ? std::vector<std::string_view>{"shift_jis", "euc-kr", "gbk", "big5"}
          : std::vector<std::string_view>{"iso-8859-1", "windows-1252", "iso-8859-2",  "iso-8859-5", "iso-8859-7",
                                          "iso-8859-8", "iso-8859-9",   "iso-8859-13", "iso-8859-6", "tis-620"};
  std::vector<char32_t> sample(ebcdic.singleBytes.begin(), ebcdic.singleBytes.end());
  Converter source(ebcdic);
  std::vector<Converter::Character> characters;
  for (int lead = 0x41; doubleByte && lead < 0xFF; ++lead) {
    const std::string pair{'\x0E', static_cast<char>(lead), '\xA1', '\x0F'};
    if (source.decode(pair, characters) && !characters.empty()) sample.push_back(characters.front().value);
  }
  const auto coverage = [&](std::string_view name) {
    Converter target(*findEncoding(name));
    Bytes scratch;
    return std::ranges::count_if(sample, [&](char32_t c) { return c >= 0xA0 && target.encode(c, scratch); });
  };
  return *findEncoding(*std::ranges::max_element(candidates, {}, coverage));
}

}  // namespace

const Encoding* findEncoding(std::string_view name) {
  static std::mutex mutex;
  static std::map<std::string, std::unique_ptr<Encoding>, std::less<>> known;
  const std::scoped_lock lock(mutex);
  auto found = known.find(name);
  if (found == known.end()) found = known.emplace(name, examine(std::string(name))).first;
  return found->second.get();
}

const Encoding& utf8() {
  static const Encoding& encoding = *findEncoding("utf-8");
  return encoding;
}

const Encoding& latin1() {
  static const Encoding& encoding = *findEncoding("iso-8859-1");
  return encoding;
}

const Encoding& counterpartOf(const Encoding& ebcdic) {
  static std::mutex mutex;
  static std::map<const Encoding*, const Encoding*> known;
  const std::scoped_lock lock(mutex);
  const Encoding*& counterpart = known[&ebcdic];
  if (counterpart == nullptr) counterpart = &bestCounterpart(ebcdic);
  return *counterpart;
}

bool isInAllEbcdicPages(char32_t character) {
  const auto c = static_cast<char>(character);
  return character < 0x80 && (isAlphanumeric(c) || contains(" \"'*/-+=<>().,;:&_%?", c));
}

Converter::Converter(const Encoding& encoding)
    : converter_(openStrict(encoding.name)), shiftJis_(encoding.charset == Charset::ShiftJis) {
  if (converter_ == nullptr) throw std::runtime_error("ICU cannot open the encoding " + encoding.name);
}

Converter::~Converter() { ucnv_close(converter_); }

bool Converter::decode(std::string_view bytes, std::vector<Character>& characters) {
  characters.clear();
  if (bytes.empty()) return true;
  units_.resize(2 * bytes.size());
  offsets_.resize(units_.size());
  char16_t* write = units_.data();
  const char* read = bytes.data();
  UErrorCode status = U_ZERO_ERROR;
  ucnv_resetToUnicode(converter_);
  ucnv_toUnicode(converter_, &write, write + units_.size(), &read, read + bytes.size(), offsets_.data(), 1, &status);
  const auto count = static_cast<std::size_t>(write - units_.data());
  for (std::size_t i = 0; i < count;) {
    const auto offset = static_cast<std::uint32_t>(std::max(offsets_[i], 0));
    char32_t value = 0;
    U16_NEXT(units_, i, count, value);  // NOLINT: ICU's macro
    characters.push_back({value, offset});
  }
  return !failed(status);
}

bool Converter::encode(char32_t character, Bytes& bytes) {
  if (character > 0x10FFFF) return false;
  std::array<char16_t, 2> units{};
  std::int32_t count = 0;
  U16_APPEND_UNSAFE(units, count, character);  // NOLINT: ICU's macro
  std::array<char, 32> encoded{};
  UErrorCode status = U_ZERO_ERROR;
  const std::int32_t size = ucnv_fromUChars(converter_, encoded.data(), encoded.size(), units.data(), count, &status);
  // ICU drops an unmappable character that Unicode calls ignorable, such as the soft hyphen, and reports success.
  if (failed(status) || size == 0)
    return shiftJis_ && shiftJisTwinOf(character) != 0 && encode(shiftJisTwinOf(character), bytes);
  bytes.append({encoded.data(), static_cast<std::size_t>(size)});
  return true;
}

bool Converter::toUtf8(std::string_view bytes, Bytes& text) {
  const Converter target(utf8());
  return pipeThrough(converter_, target.converter_, bytes, text);
}

bool Converter::fromUtf8(std::string_view text, Bytes& bytes) {
  const Converter source(utf8());
  return pipeThrough(source.converter_, converter_, text, bytes);
}

std::string forDisplay(std::string_view text, const Encoding& encoding) {
  if (encoding.family == Encoding::Family::Ascii && !hasHighBytes(text)) return std::string(text);
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUConverterPointer source(ucnv_open(encoding.name.c_str(), &status));
  const icu::LocalUConverterPointer target(ucnv_open("utf-8", &status));
  Bytes result;
  pipeThrough(source.getAlias(), target.getAlias(), text, result);
  return std::string(result.view());
}

}  // namespace cobfree
