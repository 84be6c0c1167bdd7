#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/text/text.h"

namespace cobfree {

/// A library that was unloaded into one file, by IEBUPDTE statements or by IEBPTPCH.
struct Deck {
  struct Member {
    std::string name;
    std::size_t offset = 0;  ///< Of its records in the file.
    std::size_t size = 0;
  };
  /// How the records are stored; all that is needed to take one member out.
  struct Packing {
    bool punched = false;  ///< Each record starts with a control character.
    Framing framing;
  };

  Packing packing;
  std::vector<Member> members;
};

/// Whether a file that starts with `roughStart` (see `roughAscii`) is worth a call of `splitDeck`.
bool mayBeDeck(std::string_view roughStart);

/// Null if `bytes` are no deck, or, with an error, a deck that cannot be split.
std::optional<Deck> splitDeck(std::string_view bytes, const TextOptions& options, Diagnostics& diagnostics);

/// The member whose records are `slice`, as it would be stored in a file of its own.
Bytes unpack(std::string_view slice, const Deck::Packing& packing);

}  // namespace cobfree
