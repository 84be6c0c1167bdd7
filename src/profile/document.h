#pragma once

#include <map>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "base/diagnostics/diagnostic.h"
#include "profile/keys.h"

namespace cobfree {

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
