#pragma once

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "profile/keys.h"

namespace cobfree {

constexpr std::string_view kDefaultProfile = "gnucobol";

/// Gives the text of a file in UTF-8, or null if it cannot be read.
using FileReader = std::function<std::optional<std::string>(const std::string& path)>;

/// A profile with its ancestors and the command line's settings folded in. All members throw ProfileError.
class Profile {
 public:
  /// `name` is a built-in name or a path; `settings` are `KEY=VALUE`, and win over everything.
  Profile(const std::string& name, const std::vector<std::string>& settings, const FileReader& readFile);

  [[nodiscard]] const std::string& name() const { return name_; }
  /// The settings of the member at `path`. Not safe for several threads; the result lives as long as the profile.
  const Settings& settingsFor(std::string_view path);
  /// The same for a member that goes by two paths.
  const Settings& settingsFor(std::string_view path, std::string_view otherPath);
  [[nodiscard]] bool isBuiltIn() const;
  [[nodiscard]] const Assignments& values() const { return values_; }
  [[nodiscard]] const std::vector<Override>& overrides() const { return overrides_; }
  /// The resolved values, as a profile.
  [[nodiscard]] std::string toYaml() const;
  /// The same for a tree to keep: without the defaults, the command line's settings, and what belongs to one machine.
  [[nodiscard]] std::string portableYaml() const;
  /// The last of the command line's settings for each key, likewise.
  [[nodiscard]] const std::vector<std::string>& portableSettings() const { return portableSettings_; }

 private:
  const Settings& settingsWith(const std::set<std::size_t>& overrides);
  [[nodiscard]] Settings build(Assignments values, const std::set<std::size_t>& overrides) const;

  std::string name_;
  GlobSet globs_;
  Assignments defaults_;
  Assignments values_;
  Assignments ofFiles_;
  Assignments commandLine_;
  std::vector<std::string> portableSettings_;
  std::vector<Override> overrides_;
  std::map<std::set<std::size_t>, Settings> built_;
};

struct BuiltInProfile {
  std::string_view name;
  std::string_view summary;
  std::string_view yaml;
};

std::vector<BuiltInProfile> builtInProfiles();

/// `text` as a YAML scalar.
std::string yamlScalar(std::string_view text);

}  // namespace cobfree
