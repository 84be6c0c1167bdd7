#include "portfolio/destination.h"

#include <array>
#include <bit>
#include <cstring>

namespace cobfree {
TextChange Delivery::change(const MemberResult& result) const {
  if (result.againstHost) return result.againstHost->change();
  if (!conversion.detected.source || result.sending == Sending::Same) return {};
  const Source& source = *conversion.detected.source;
  if (!conversion.result || result.outcome.status != Status::Converted || result.sending != Sending::None)
    return {.sources = {&source}};
  const Storage& stored = conversion.result->text.storage;
  return {{content.bytes.view(), bytes()},
          {&source, &*conversion.result},
          conversion.edits,
          !member.deck && !member.linked && !source.text.transcoded() &&
              stored.encoding->family == Encoding::Family::Ascii && stored.framing.records == Records::Lines};
}

}  // namespace cobfree
