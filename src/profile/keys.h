#pragma once

#include <functional>
#include <map>
#include <optional>
#include <span>
#include <stdexcept>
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

constexpr int kProfileVersion = 1;

/// Where a value was written.
struct Origin {
  std::string file;
  Location location = {};
};

/// A profile cannot be used. It stops the run, so it is an exception; `what` is the whole message.
class ProfileError : public std::runtime_error {
 public:
  ProfileError(const Origin& origin, const std::string& fault);
};

struct Assignment {
  Key::Items items;
  Origin origin;
};
using Assignments = std::map<std::string, Assignment, std::less<>>;

struct Override {
  std::vector<std::string> globs;
  Assignments assignments;
};

/// One YAML file, with each key and value checked on its own.
struct Document {
  std::optional<Assignment> extends;
  Assignments assignments;
  std::vector<Override> overrides;
};

Document parseDocument(std::string_view bytes, const std::string& file);

/// Adds the `KEY=VALUE` of a `--set`.
void parseSetting(std::string_view setting, Assignments& assignments);

}  // namespace cobfree
