#include "cobol/lexer/lexer.h"
#include "cobol/lines/directive.h"
#include "cobol/lines/reader.h"

namespace cobfree {
namespace {

/// The bits from each opening quote up to its closing one.
constexpr std::uint64_t bitsInLiterals(std::uint64_t quotes) {
  for (unsigned shift = 1; shift < kWindow; shift *= 2) quotes ^= quotes << shift;
  return quotes;
}

bool isInKeyword(std::string_view line, std::size_t at) {
  const auto startsBefore = [&](std::size_t distance, std::string_view keyword) {
    return at >= distance && startsIgnoringCase(line.substr(at - distance), keyword);
  };
  switch (upper(line[at])) {
    case 'P':
      return startsBefore(2, "COPY");
    case 'X':
      return startsBefore(1, "EXEC");
    case 'E':
      return startsBefore(1, "REPLACE");
    case 'G':
      return startsBefore(4, "DEBUGGING");
    default:
      return startsBefore(7, "PROGRAM-ID") || startsBefore(8, "FUNCTION-ID") || startsBefore(5, "CLASS-ID") ||
             startsBefore(9, "INTERFACE-ID") || startsBefore(6, "METHOD-ID");
  }
}

/// Whether one of `leads`, which count from byte `start` of `line`, is in a word that makes a line notable.
bool hasKeyword(std::string_view line, std::size_t start, std::uint64_t leads) {
  for (; leads != 0; leads &= leads - 1) {
    if (isInKeyword(line, start + static_cast<std::size_t>(std::countr_zero(leads)))) return true;
  }
  return false;
}

/// Whether program text that starts so may be a directive, a listing statement, END PROGRAM, or a REMARKS or SECURITY
/// paragraph.
bool opensUnusually(std::string_view code, std::size_t indent) {
  const int first = code[0] | 0x20;
  return code[0] == '$' || code[0] == '>' || mayBeListingStatement(code) ||
         (indent < kAreaAWidth && (first == 'r' || first == 's')) || startsIgnoringCase(code, "END PROGRAM");
}

/// Rules out nearly all such text by a table of the characters that it may have in its first, second and fourth place.
bool mayOpenUnusually(const char* code, std::size_t indent) {
  static constexpr auto kOpenings = [] {
    std::array<std::array<std::uint8_t, 256>, 3> table{};
    // The last one counts in area A only. An empty place may hold anything.
    constexpr std::array<std::array<std::string_view, 3>, 5> kPatterns{
        {{"$>*", "", ""}, {"", "JKjk", ""}, {"Tt", "Ii", ""}, {"Ee", "Nn", " "}, {"RSrs", "", ""}}};
    for (std::size_t pattern = 0; pattern < kPatterns.size(); ++pattern) {
      for (std::size_t place = 0; place < table.size(); ++place) {
        for (std::size_t byte = 0; byte < table[place].size(); ++byte) {
          const std::string_view allowed = kPatterns[pattern][place];
          if (allowed.empty() || contains(allowed, static_cast<char>(byte))) table[place][byte] |= 1U << pattern;
        }
      }
    }
    return table;
  }();
  return (kOpenings[0][byteOf(code[0])] & kOpenings[1][byteOf(code[1])] & kOpenings[2][byteOf(code[3])] &
          (indent < kAreaAWidth ? 0x1F : 0x0F)) != 0;
}

template <typename Vector>
class PlainReader {
 public:
  PlainReader(const Layout& layout, const Line& model, Plain plain, SourceLines& source)
      : source_(source),
        model_(model),
        plain_(plain),
        layout_(layout),
        prefix_(static_cast<std::size_t>(source.reading.prefix)),
        areaBegin_(layout.sequenceWidth + (layout.indicator == Layout::Indicator::Always ? 1 : 0)),
        margin_(layout.margin == 0 ? kNone : layout.margin),
        heedsColumn1_(layout.indicator == Layout::Indicator::Optional || source.reading.vendorComments.column1 ||
                      source.reading.column1Debugging) {}

  std::size_t run(std::string_view rest) {
    const char* at = rest.data();
    const char* const end = at + rest.size();
    for (std::size_t room = source_.lines.capacity() - source_.lines.size(); end - at > kReach && room > 0; --room) {
      const Shape shape = shapeAt(at);
      if (shape.next == nullptr || !add(shape)) [[unlikely]] {
        break;
      }
      at = shape.next;
    }
    return static_cast<std::size_t>(at - rest.data());
  }

 private:
  /// How far past the start of a line it looks.
  static constexpr std::ptrdiff_t kReach = 2 * kWindow + 2;

  struct Shape {
    std::string_view raw;
    const char* next = nullptr;
    std::size_t columns = 0;
    bool ascii = true;  ///< And printable.
    std::size_t prefixSize = 0;
  };

  static std::size_t firstOf(std::uint64_t near, std::uint64_t far) {
    const auto first = static_cast<std::size_t>(std::countr_zero(near));
    return first + (static_cast<std::size_t>(std::countr_zero(far)) & -(first / kWindow));
  }

  /// It has no `next` if the line is long, or has more than printable ASCII outside its text area.
  [[nodiscard]] Shape shapeAt(const char* text) const {
    const Window<Vector> near(text);
    const Window<Vector> far(text + kWindow);
    const std::size_t odd = firstOf(near.lessThan(' '), far.lessThan(' '));
    if (text[odd] == '\n') return {{text, odd}, text + odd + 1, odd};
    if (text[odd] == '\r' && text[odd + 1] == '\n') return {{text, odd}, text + odd + 2, odd};

    const std::size_t end = firstOf(near.equalTo('\n'), far.equalTo('\n'));
    const std::size_t size = text[end - 1] == '\r' ? end - 1 : end;
    if (text[end] != '\n' || odd < prefix_ + areaBegin_ || firstOf(near.equalTo('\x7F'), far.equalTo('\x7F')) < end)
      return {};
    if (!source_.text.countsCharacters) return {{text, size}, text + end + 1, size, false};
    const std::size_t columns =
        size -
        static_cast<std::size_t>(std::popcount(near.lessThan('\xC0') & bitsBelow(size)) +
                                 std::popcount(far.lessThan('\xC0') & bitsBelow(size - std::min(size, kWindow))));
    return {{text, size}, columns - prefix_ > margin_ ? nullptr : text + end + 1, columns, false};
  }

  bool add(Shape shape) {
    if (prefix_ != 0) {
      shape.prefixSize = std::min(prefix_, shape.raw.size());
      shape.raw.remove_prefix(shape.prefixSize);
      shape.columns -= shape.prefixSize;
    }
    const std::string_view raw = shape.raw;
    if (mayBeHostLine(raw) || (plain_ == Plain::RemarksBetweenCards && mayBeCard(raw))) [[unlikely]]
      return false;
    // An asterisk is the only indicator that leaves a line plain.
    const bool starred =
        layout_.indicator == Layout::Indicator::Optional && raw.starts_with('*') && !raw.starts_with("*>");
    if (heedsColumn1_ && !raw.empty() && raw[0] != ' ' && contains("*/$Dd", raw[0]) &&
        (!starred || source_.reading.vendorComments.column1))
      return false;
    const std::size_t begin = starred ? 1 : areaBegin_;
    if (raw.size() < begin) [[unlikely]] {
      addLine(shape, {raw.size(), raw.size()}).code = {raw.size(), raw.size()};
      return true;
    }
    const Span area(begin, shape.columns > margin_ ? margin_ : raw.size());
    const std::uint64_t text = ~Window<Vector>(raw.data() + begin).equalTo(' ') & bitsBelow(area.size());
    const std::size_t first = begin + static_cast<std::size_t>(std::countr_zero(text));
    std::size_t last = begin + std::bit_width(text);
    if (area.size() > kWindow) {
      const std::size_t more = trimRight(raw.substr(begin + kWindow, area.size() - kWindow)).size();
      if (more > 0) last = begin + kWindow + more;
    }

    if (begin > layout_.sequenceWidth && raw[layout_.sequenceWidth] != ' ') {
      if (raw[layout_.sequenceWidth] != '*') return false;
      const bool floating = !area.empty() && raw[begin] == '>';
      makeComment(addLine(shape, area), {begin + (floating ? 1 : 0), last}, floating);
    } else if (last == begin) {
      if (!shape.ascii) return false;
      addLine(shape, area).code = {area.end, area.end};
    } else if (raw[first] == '*' && text != 0 && first + 1 < last && raw[first + 1] == '>') {
      Line& line = addLine(shape, area);
      line.code = {first, first};
      makeComment(line, {first + 2, last}, true);
    } else [[likely]] {
      return plain_ >= Plain::RemarksAndCode && last <= begin + kWindow && addCode(shape, area, {first, last}, text);
    }
    return true;
  }

  /// `text` has a bit for each byte of the area that is no space.
  bool addCode(const Shape& shape, Span area, Span code, std::uint64_t text) {
    const Window<Vector> window(shape.raw.data() + areaBegin_);
    const std::string_view words(shape.raw.data() + code.begin, code.size());
    const std::uint64_t leads =
        text & window.where([this](const Vector&, const char* at) { return keywordLeads_.template at<Vector>(at); });
    if (mayOpenUnusually(words.data(), code.begin - areaBegin_) || leads != 0) [[unlikely]] {
      if (opensUnusually(words, code.begin - areaBegin_) ||
          hasKeyword(shape.raw.substr(0, code.end), areaBegin_, leads))
        return false;
    }

    // Quotes lie between the space and the opening parenthesis.
    const std::uint64_t signs = text & window.where([](const Vector& bytes, const char*) {
      return bitsOf((bytes < '(') | (bytes == '>') | (bytes == '|'));
    });
    std::uint64_t quotes = 0;
    if (signs != 0) {
      const std::uint64_t apostrophes = window.equalTo('\'') & text;
      quotes = (window.equalTo('"') & text) | apostrophes;
      const std::uint64_t outside = text & ~bitsInLiterals(quotes);
      // A bar, what may be the end of `*>` or `>>`, and what may be an odd space.
      const std::uint64_t doubtful = window.equalTo('|') | (window.equalTo('>') & text << 1) | window.lessThan(' ');
      if ((apostrophes != 0 && apostrophes != quotes) || std::popcount(quotes) % 2 != 0 || (doubtful & outside) != 0 ||
          words.back() == '-' || (!shape.ascii && !mayKeepOddBytes(shape.raw, area))) [[unlikely]] {
        return false;
      }
    } else if (!shape.ascii) [[unlikely]] {
      return false;
    }

    if (plain_ == Plain::RemarksAndEmbedded && mayChangeBlock(window, text)) return false;
    Line& line = addLine(shape, area);
    line.embedded = plain_ == Plain::RemarksAndEmbedded;
    line.kind = LineKind::Code;
    line.code = code;
    line.scanned = quotes != 0;
    return true;
  }

  /// Whether the text has `--`, `/`, `==`, or a period that may end a sentence.
  static bool mayChangeBlock(const Window<Vector>& window, std::uint64_t text) {
    const std::uint64_t hyphens = window.equalTo('-');
    const std::uint64_t equals = window.equalTo('=');
    const std::uint64_t beforeLetter = (~window.lessThan('A') & text) >> 1;
    return (text & ((hyphens & hyphens >> 1) | (equals & equals >> 1) | window.equalTo('/') |
                    (window.equalTo('.') & ~beforeLetter))) != 0;
  }

  /// Whether such bytes in the literals of a line are all that it has, and need no warning.
  [[nodiscard]] bool mayKeepOddBytes(std::string_view raw, Span area) const {
    return raw.size() <= std::min<std::size_t>(area.end, areaBegin_ + kWindow) &&
           source_.text.storage.encoding->family != Encoding::Family::Ebcdic;
  }

  /// Such a card may start in the sequence area, after a number, or past a narrow margin.
  [[nodiscard]] bool mayBeCard(std::string_view raw) const {
    const std::string_view sequence = raw.substr(0, layout_.sequenceWidth);
    return (!trimLeft(sequence).empty() && !isDigit(sequence.front())) || margin_ < kStandardMargin;
  }

  Line& addLine(const Shape& shape, Span area) {
    Line& line = source_.lines.emplace_back();
    line.data = shape.raw.data();
    line.size = static_cast<std::uint32_t>(shape.raw.size());
    line.area = area;
    line.padding =
        layout_.pads && margin_ != kNone ? static_cast<std::uint16_t>(margin_ - std::min(shape.columns, margin_)) : 0;
    line.inBranch = model_.inBranch;
    line.sequenceSize = static_cast<std::uint8_t>(std::min<std::size_t>(layout_.sequenceWidth, shape.raw.size()));
    line.prefixSize = shape.prefixSize;
    line.format = model_.format;
    return line;
  }

  static void makeComment(Line& line, Span comment, bool floating) {
    line.kind = LineKind::Comment;
    line.comment = comment;
    line.hasComment = true;
    line.floatingComment = floating;
  }

  SourceLines& source_;
  const KeywordLeads& keywordLeads_ = KeywordLeads::get();
  Line model_;
  Plain plain_;
  Layout layout_;
  std::size_t prefix_;
  std::size_t areaBegin_;
  std::size_t margin_;
  bool heedsColumn1_;
};

}  // namespace

std::size_t readPlainLines(std::string_view rest, const Layout& layout, const Line& model, Plain plain,
                           SourceLines& source) {
  return withWidestVector(
      [&]<typename Vector>() { return PlainReader<Vector>(layout, model, plain, source).run(rest); });
}

}  // namespace cobfree
