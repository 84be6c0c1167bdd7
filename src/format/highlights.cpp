#include "format/highlights.h"

#include <array>

#include "text/ascii.h"

namespace cobfree {
namespace {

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

}  // namespace

KeywordLeads::KeywordLeads() {
  for (std::size_t i = 0; i < rows_.size(); ++i) rows_.at(i).fill(kLetters[i]);
}

const KeywordLeads& KeywordLeads::get() {
  static const KeywordLeads leads;
  return leads;
}

bool hasKeyword(std::string_view line, std::size_t start, std::uint64_t leads) {
  for (; leads != 0; leads &= leads - 1) {
    if (isInKeyword(line, start + static_cast<std::size_t>(std::countr_zero(leads)))) return true;
  }
  return false;
}

Glance glanceAt(std::string_view onward, Span code) {
  const KeywordLeads& keywordLeads = KeywordLeads::get();
  Glance glance;
  std::array<char, kBlockSize + 2> last{};
  for (std::size_t at = code.begin; at < code.end; at += kBlockSize) {
    const char* text = onward.data() + at;
    if (at + last.size() > onward.size()) [[unlikely]] {
      std::fill(std::ranges::copy(onward.substr(at), last.begin()).out, last.end(), ' ');
      text = last.data();
    }
    const std::uint32_t inside = (1U << std::min(code.end - at, kBlockSize)) - 1;
    const Block block = loadBlock(text);
    glance.special |= (bitsOf((block == '"') | (block == '\'') | (block == '>') | (block == '|')) & inside) != 0;
    if (const std::uint32_t leads = keywordLeads.at<Block>(text) & inside)
      glance.notable |= hasKeyword(onward.substr(0, code.end), at, leads);
  }
  return glance;
}

}  // namespace cobfree
