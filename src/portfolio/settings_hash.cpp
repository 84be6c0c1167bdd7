
#include "portfolio/destination.h"

namespace cobfree {

SettingsHash::SettingsHash(const Portfolio& portfolio, const ConversionOptions& options) : options_(options) {
  for (const Member& member : portfolio.members) {
    if (common_.contains(member.settings)) continue;
    common_[member.settings] =
        digestOf(fmt::format("{}\n{} {} {} {}\n{}", buildIdentity(), nameOf(options.direction), options.roundTrip,
                             options.strict, options.noAssumptions, member.settings->canonical));
  }
}

Digest SettingsHash::ofWhole(const Portfolio& portfolio) const {
  Hasher hasher;
  for (const Portfolio::Root& root : portfolio.roots) hasher.add(root.name + '\0');
  for (const Member& member : portfolio.members) {
    if (member.hasContent && !member.fingerprint) return {};
    hasher.add(member.path + '\0');
    const std::array digests{of(member), member.fingerprint ? member.fingerprint->digest : Digest()};
    hasher.add({std::bit_cast<std::array<char, sizeof digests>>(digests).data(), sizeof digests});
  }
  return hasher.digest();
}

Digest SettingsHash::of(const Member& member) const {
  Digest common = common_.at(member.settings);
  if (options_.models != nullptr) common = digestOf(common.text() + options_.models->settingsTextOf(member));
  const auto opinion = options_.secondOpinions.find(member.path);
  const bool remarked = opinion != options_.secondOpinions.end() && !opinion->second.empty();
  const bool unusual = member.excluded || member.named || member.linked || member.deck || !member.writable;
  if (!unusual && member.found.empty() && !remarked) return common;
  std::string text = fmt::format("{} {} {} {} {} {}", common.text(), member.excluded, member.named, member.linked,
                                 member.deck != nullptr, member.writable);
  for (const Diagnostic& said : member.found) text += said.message;
  if (remarked) {
    for (const Diagnostic& said : opinion->second) text += said.message;
  }
  return digestOf(text);
}

}  // namespace cobfree
