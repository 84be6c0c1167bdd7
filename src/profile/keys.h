#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "profile/settings.h"

namespace cobfree {

/// One key of a profile. Loading, `profile show`, the JSON Schema and the manual all read this table.
struct Key {
  enum class Type : std::uint8_t { Choice, Number, Flag, Text, List };
  using Items = std::vector<std::string>;  ///< One item, unless the key is a list.

  std::string_view name;
  Type type = Type::Text;
  Items initial;
  std::string_view help;
  /// Stores checked `items`. Returns what is wrong with them, if anything.
  std::function<std::string(Settings&, const Items&)> store;
  std::vector<std::string_view> choices = {};  ///< Of a choice, of each item of a list, or besides a number.
  unsigned least = 0;
  unsigned most = 0;

  /// Checks `items` against the type, and gives choices and flags their usual spelling.
  [[nodiscard]] std::string normalise(Items& items) const;
};

std::span<const Key> profileKeys();
const Key* findKey(std::string_view name);

}  // namespace cobfree
