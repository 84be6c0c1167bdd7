#include <cstdlib>

#include "base/text/ascii.h"
#include "member/detect/storage.h"
#include "support/invariants.h"

/// Any bytes give either an error, or lines without tabs that have a width for each byte.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace cobfree;
  const std::string_view bytes(data, size);
  const TextOptions& options = test::settingsOf(test::setsFor(bytes)).text;
  Diagnostics diagnostics;
  const std::optional<Text> text = decodeAsStored(bytes, options, diagnostics);
  if (text.has_value() == diagnostics.failed()) std::abort();
  if (text) {
    if (contains(text->chars, '\t') || (!text->widths.empty() && text->widths.size() != text->chars.size()))
      std::abort();
    if (encode(Bytes(text->chars), *text, diagnostics).has_value() == diagnostics.failed()) std::abort();
  }
  if (const std::optional<Deck> deck = splitDeck(bytes, options, diagnostics)) {
    for (const Deck::Member& member : deck->members) {
      if (contains(member.name, '/') || member.offset + member.size > size) std::abort();
      unpack(bytes.substr(member.offset, member.size), deck->packing);
    }
  }
  return 0;
}
