#pragma once

#include <vector>

#include "versions/blend.h"
#include "versions/regions.h"

namespace cobfree {

/// A piece of the result of a merge.
struct Part {
  enum class Kind : std::uint8_t { Frame, Other, Blend, Conflict };

  Kind kind = Kind::Frame;
  Span frame;  ///< The rows that it is, or stands for.
  Span other = {};
  std::optional<Blend> blend = std::nullopt;
};

/// The whole result, in order. Code, comments and IDs each come from the side that changed them, and conflict only if
/// both did. Indentation and letter case conflict with nothing.
std::vector<Part> partsOf(const Trio& trio, const std::vector<Region>& regions);

/// The same, but every change of the other side is a conflict.
std::vector<Part> conflictsOf(const Trio& trio, const std::vector<Region>& regions);

}  // namespace cobfree
