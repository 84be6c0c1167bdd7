#include "store/stored_links.h"

#include "store/fields.h"

namespace cobfree {
namespace {

constexpr std::string_view kLinksHeader = "cobfree links 2";

template <typename Read>
auto flagsOf(Read& read) {
  auto& links = read.links;
  return std::array{&read.askedCopied,       &read.askedSpelled, &read.askedFormats,     &links.replaces,
                    &links.debugs,           &links.embeds,      &links.declares,        &links.needsOwnForm,
                    &links.needsFixedCaller, &links.unreadable,  &links.opensWithHeader, &links.endsOpen,
                    &links.restsOnAreas};
}

template <typename Copy>
auto flagsOfCopy(Copy& copy) {
  return std::array{&copy.included,
                    &copy.replacing,
                    &copy.format.declared,
                    &copy.format.vendorComments.bar,
                    &copy.format.vendorComments.column1,
                    &copy.followsOpenSentence,
                    &copy.precedesHeader};
}

std::uint64_t packed(const auto& flags) {
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < flags.size(); ++at) bits |= std::uint64_t{*flags.at(at)} << at;
  return bits;
}

void unpack(std::uint64_t bits, const auto& flags) {
  for (std::size_t at = 0; at < flags.size(); ++at) *flags.at(at) = (bits >> at & 1U) != 0;
}

void readCopy(FieldReader& line, Links::Copy& copy) {
  copy.name = line.text();
  copy.library = line.text();
  copy.format = {line.named<Form>(kFormCount), line.small(), line.small()};
  unpack(line.number(), flagsOfCopy(copy));
}

}  // namespace

std::string formatLinks(const LinkCache::Entries& entries) {
  std::string text = fmt::format("{}\n", kLinksHeader);
  for (const auto& [key, read] : entries) {
    FieldWriter(text, "member") << key << static_cast<std::uint64_t>(read->links.kind) << packed(flagsOf(*read));
    for (const Links::Copy& copy : read->links.copies) {
      FieldWriter(text, "copy") << copy.name << copy.library << nameOf(copy.format.form) << copy.format.rightMargin
                                << copy.format.tabWidth << packed(flagsOfCopy(copy));
    }
    for (const std::string& operand : read->links.operands) FieldWriter(text, "operand") << operand;
    for (const std::string& word : read->links.replaced) FieldWriter(text, "replaced") << word;
  }
  const Digest digest = digestOf(text);
  FieldWriter(text, "end") << digest;
  return text;
}

LinkCache::Entries parseLinks(std::string_view text) {
  const std::string_view whole = text;
  if (takeLine(text) != kLinksHeader) return {};
  LinkCache::Entries entries;
  for (std::shared_ptr<LinksRead> read; !text.empty();) {
    const std::string_view before = whole.substr(0, whole.size() - text.size());
    FieldReader line(takeLine(text));
    if (line.tag() == "end" && line.digest() == digestOf(before)) return entries;
    if (line.tag() == "member") {
      entries.emplace_hint(entries.end(), line.digest(), read = std::make_shared<LinksRead>());
      read->links.kind = static_cast<Links::Kind>(line.number());
      unpack(line.number(), flagsOf(*read));
    } else if (read && line.tag() == "copy") {
      readCopy(line, read->links.copies.emplace_back());
    } else if (read && line.tag() == "operand") {
      read->links.operands.push_back(line.text());
    } else if (read && line.tag() == "replaced") {
      read->links.replaced.push_back(line.text());
    }
  }
  return {};
}

}  // namespace cobfree
