#include "profile/profile.h"

#include <fmt/ranges.h>
#include <yaml-cpp/emitter.h>

#include <tuple>

#include "embedded_rules.h"

namespace cobfree {
namespace {

constexpr std::size_t kLongestChain = 64;
constexpr std::size_t kLargestProfile = std::size_t{4} << 20;

std::vector<std::string_view> builtInNames() {
  std::vector<std::string_view> names;
  std::ranges::transform(builtInProfiles(), std::back_inserter(names), &BuiltInProfile::name);
  return names;
}

/// The documents from `name` up to the default profile.
std::vector<Document> loadChain(std::string name, const FileReader& readFile) {
  const std::vector<BuiltInProfile> builtIns = builtInProfiles();
  std::vector<Document> chain;
  std::vector<std::string> seen;
  Origin origin{"--profile"};
  std::string folder;
  for (;;) {
    const auto builtIn =
        std::ranges::find_if(builtIns, [&](const auto& one) { return equalsIgnoringCase(one.name, name); });
    const std::string file = builtIn != builtIns.end() ? name : normalPath(seenFrom(folder, name));
    if (std::ranges::find(seen, file) != seen.end())
      throw ProfileError(origin, fmt::format("extends leads back to {}", file));
    if (seen.size() > kLongestChain) throw ProfileError(origin, "extends nests deeper than 64 levels");
    seen.push_back(file);
    const std::optional<std::string> bytes = builtIn != builtIns.end() ? std::string(builtIn->yaml) : readFile(file);
    if (!bytes) {
      throw ProfileError(origin, fmt::format("'{}' is neither a readable file nor a built-in profile; did you mean {}?",
                                             file, nearestName(name, builtInNames())));
    }
    if (bytes->size() > kLargestProfile) throw ProfileError({file}, "a profile may have 4 MiB");
    const Document& document = chain.emplace_back(parseDocument(*bytes, file));
    if (builtIn != builtIns.end() && builtIn->name == kDefaultProfile) return chain;
    folder = file.substr(0, file.size() - fileNameOf(file).size());
    name = document.extends ? document.extends->items[0] : std::string(kDefaultProfile);
    // A profile that was written on Windows serves everywhere.
    if (contains(name, '\\') && !readFile(seenFrom(folder, name))) std::ranges::replace(name, '\\', '/');
    if (document.extends) origin = document.extends->origin;
  }
}

bool belongsToMachine(std::string_view key) { return key == "members.copy_folders" || key == "compiler.arguments"; }

void overlay(Assignments& base, const Assignments& top) {
  for (const auto& [name, assignment] : top) base.insert_or_assign(name, assignment);
}

std::string yamlValue(const Key& key, const Key::Items& items) {
  if (key.type != Key::Type::List) return key.type == Key::Type::Text ? yamlScalar(items[0]) : items[0];
  std::vector<std::string> scalars;
  std::ranges::transform(items, std::back_inserter(scalars), yamlScalar);
  return fmt::format("[{}]", fmt::join(scalars, ", "));
}

std::string yamlSections(const Assignments& values, std::string_view margin) {
  std::string yaml;
  std::string_view section;
  for (const Key& key : profileKeys()) {
    const auto found = values.find(key.name);
    if (found == values.end()) continue;
    std::string_view leaf = key.name;
    if (const std::string_view own = takeUntil(leaf, '.'); own != std::exchange(section, own)) {
      yaml += fmt::format("{}{}:\n", margin, own);
    }
    yaml += fmt::format("{}  {}: {}\n", margin, leaf, yamlValue(key, found->second.items));
  }
  return yaml;
}

/// The keys for which `isLeftOut` holds are in none of the `overrides`.
template <typename Test>
std::string yamlOfProfile(const Assignments& values, const std::vector<Override>& overrides, Test isLeftOut) {
  std::string yaml = fmt::format("version: {}\n{}", kProfileVersion, yamlSections(values, ""));
  if (!overrides.empty()) yaml += "overrides:\n";
  for (const Override& one : overrides) {
    Assignments effective = one.assignments;
    std::erase_if(effective, [&](const auto& entry) { return isLeftOut(entry.first); });
    yaml += fmt::format("  - match: {}\n{}", yamlValue(*findKey("members.include"), one.globs),
                        yamlSections(effective, "    "));
  }
  return yaml;
}

void checkCombinations(const Settings& settings, const Assignments& values) {
  const auto refuse = [&](bool broken, std::string_view key, std::string_view other, std::string_view fault) {
    if (!broken) return;
    // Point at the key that the user wrote, not at one of a built-in profile.
    const Origin& origin = values.find(key)->second.origin;
    const bool builtIn = origin.file.empty() || isOneOf(origin.file, builtInNames());
    throw ProfileError(builtIn ? values.find(other)->second.origin : origin, std::string(fault));
  };
  refuse(settings.idStyle == IdStyle::Keep && settings.startingColumn <= kSequenceWidth, "amendments.style",
         "target.starting_column", "amendments.style: keep needs target.starting_column 7 or more");
  refuse(settings.startingColumn > 1 && settings.directive != DirectiveStyle::Standard, "target.starting_column",
         "target.directive", "target.starting_column above 1 needs target.directive: standard");
  refuse(settings.continuation == ContinuationStyle::Floating && !settings.compiler.floatingContinuation,
         "target.continuation", "compiler.floating_continuation",
         "target.continuation: floating needs compiler.floating_continuation; use join or concatenate");
  refuse(settings.debugging == DebuggingStyle::Floating && !settings.compiler.floatingDebugging, "target.debugging",
         "compiler.floating_debugging",
         "target.debugging: floating needs compiler.floating_debugging; use conditional or comment");
  refuse(settings.debugging == DebuggingStyle::Column1 && settings.startingColumn > 1, "target.debugging",
         "target.starting_column", "target.debugging: column-1 needs target.starting_column 1");
  refuse(!settings.compiler.concatenation && settings.continuation == ContinuationStyle::Concatenate,
         "target.continuation", "compiler.concatenation",
         "target.continuation: concatenate needs compiler.concatenation");
  refuse(settings.startingColumn + settings.indent + 32 > settings.maxLine, "target.max_line", "target.indent",
         "target.max_line leaves fewer than 32 columns after target.starting_column and target.indent");
  refuse(settings.compiler.maxLineBytes != 0 && settings.compiler.maxLineBytes < 80, "compiler.max_line_bytes",
         "target.max_line", "compiler.max_line_bytes must be 0, or 80 or more");
}

}  // namespace

Profile::Profile(const std::string& name, const std::vector<std::string>& settings, const FileReader& readFile)
    : name_(name) {
  for (const Key& key : profileKeys()) values_.emplace(key.name, Assignment{key.initial, {}});
  std::vector<Document> chain = loadChain(name, readFile);
  std::ranges::reverse(chain);
  for (const Document& document : chain) {
    overlay(values_, document.assignments);
    if (defaults_.empty()) defaults_ = values_;
    overrides_.insert(overrides_.end(), document.overrides.begin(), document.overrides.end());
  }
  ofFiles_ = values_;
  for (const std::string& setting : settings) {
    parseSetting(setting, commandLine_);
    const auto keyOf = [](std::string_view text) { return trim(takeUntil(text, '=')); };
    std::erase_if(portableSettings_, [&](const std::string& earlier) { return keyOf(earlier) == keyOf(setting); });
    if (!belongsToMachine(keyOf(setting))) portableSettings_.push_back(setting);
  }
  std::ranges::sort(portableSettings_);
  overlay(values_, commandLine_);
  settingsWith({});
  Assignments scalars = values_;
  // No combination that cannot work involves a list, and a long one would be copied for each override.
  for (auto& [key, assignment] : scalars) assignment.items.resize(findKey(key)->type == Key::Type::List ? 0 : 1);
  for (std::size_t index = 0; index < overrides_.size(); ++index) {
    std::ignore = build(scalars, {index});
    for (const std::string& glob : overrides_[index].globs) globs_.add(glob, index);
  }
}

const Settings& Profile::settingsFor(std::string_view path) { return settingsWith(globs_.matching(path)); }

const Settings& Profile::settingsFor(std::string_view path, std::string_view otherPath) {
  std::set<std::size_t> overrides = globs_.matching(path);
  overrides.merge(globs_.matching(otherPath));
  return settingsWith(overrides);
}

bool Profile::isBuiltIn() const {
  return std::ranges::any_of(builtInProfiles(), [&](const auto& one) { return equalsIgnoringCase(one.name, name_); });
}

const Settings& Profile::settingsWith(const std::set<std::size_t>& overrides) {
  if (const auto found = built_.find(overrides); found != built_.end()) return found->second;
  return built_.emplace(overrides, build(values_, overrides)).first->second;
}

Settings Profile::build(Assignments values, const std::set<std::size_t>& overrides) const {
  for (const std::size_t index : overrides) overlay(values, overrides_[index].assignments);
  overlay(values, commandLine_);
  Settings settings;
  for (const Key& key : profileKeys()) key.store(settings, values.find(key.name)->second.items);
  checkCombinations(settings, values);
  settings.canonical = yamlSections(values, "");
  std::erase_if(values, [&](const auto& entry) {
    return entry.second.items == defaults_.at(entry.first).items || belongsToMachine(entry.first);
  });
  settings.portable = fmt::format("version: {}\n{}", kProfileVersion, yamlSections(values, ""));
  std::erase_if(values, [&](const auto& entry) {
    return !(settings.tidy && entry.first.starts_with("layout.")) && !entry.first.starts_with("target.") &&
           !entry.first.starts_with("compiler.") && entry.first != "amendments.style";
  });
  settings.target = yamlSections(values, "");
  return settings;
}

std::string Profile::toYaml() const {
  return yamlOfProfile(values_, overrides_, [&](const std::string& key) { return commandLine_.contains(key); });
}

std::string Profile::portableYaml() const {
  Assignments values = ofFiles_;
  std::erase_if(values, [&](const auto& entry) {
    return entry.second.items == defaults_.at(entry.first).items || belongsToMachine(entry.first);
  });
  return yamlOfProfile(values, overrides_, belongsToMachine);
}

std::vector<BuiltInProfile> builtInProfiles() {
  std::vector<BuiltInProfile> profiles;
  profiles.reserve(embedded::kRules.size());
  for (const auto& [file, yaml] : embedded::kRules) {
    // The first line of each file is a comment that sums it up.
    profiles.push_back({file.substr(0, file.find('.')), yaml.substr(2, yaml.find('\n') - 2), yaml});
  }
  return profiles;
}

std::string yamlScalar(std::string_view text) {
  const bool plain = !text.empty() && isAlphanumeric(text.front()) && !equalsIgnoringCase(text, "null") &&
                     std::ranges::all_of(text, [](char c) { return isAlphanumeric(c) || contains("-_./", c); });
  YAML::Emitter emitter;
  emitter << (plain ? YAML::Auto : YAML::DoubleQuoted) << std::string(text);
  return emitter.c_str();
}

}  // namespace cobfree
