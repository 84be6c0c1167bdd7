#pragma once

#include <array>
#include <string>

#include "compare/markers.h"
#include "compare/parts.h"

// New texts that are made of rows, and the check that they say what those did.
namespace cobfree {

struct Markers {
  std::array<std::string, 2> labels;  ///< Of ours and theirs.
  std::size_t size = kUsualMarkerSize;
  bool frameIsOurs = true;
};

/// The bytes of `parts`, stored as `frame` is. Null after an error.
std::optional<Bytes> assemble(const Side& frame, const Side& other, const std::vector<Part>& parts,
                              const Markers& markers, Neighbours& books, Diagnostics& diagnostics);

/// Why `result` is not what `parts` say, none of which is a conflict; empty if it is.
std::string whyNotAssembled(const Side& frame, const Side& other, const std::vector<Part>& parts, const Side& result);

/// The `rows` of `side`, one range after another. Null if they would mean something else so.
std::optional<Bytes> reordered(const Side& side, const std::vector<Span>& rows);

/// `side` with each of these COPY or INCLUDE statements in a fixed island. Null if that cannot be written.
std::optional<Bytes> withIslands(const Side& side, const std::vector<const Statement*>& statements);

}  // namespace cobfree
