#include "portfolio/stored_links.h"

#include "portfolio/fields.h"

namespace cobfree {
namespace {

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

std::string formatLinks(const LinksRead& read) {
  std::string text;
  FieldWriter(text, "member") << static_cast<std::uint64_t>(read.links.kind) << packed(flagsOf(read));
  for (const Links::Copy& copy : read.links.copies) {
    FieldWriter(text, "copy") << copy.name << copy.library << nameOf(copy.format.form) << copy.format.rightMargin
                              << copy.format.tabWidth << packed(flagsOfCopy(copy));
  }
  for (const std::string& operand : read.links.operands) FieldWriter(text, "operand") << operand;
  for (const std::string& word : read.links.replaced) FieldWriter(text, "replaced") << word;
  return text;
}

LinksRead parseLinks(std::string_view text) {
  LinksRead read;
  FieldReader head(takeLine(text));
  read.links.kind = static_cast<Links::Kind>(head.number());
  unpack(head.number(), flagsOf(read));
  while (!text.empty()) {
    FieldReader line(takeLine(text));
    if (line.tag() == "copy") {
      readCopy(line, read.links.copies.emplace_back());
    } else {
      (line.tag() == "operand" ? read.links.operands : read.links.replaced).push_back(line.text());
    }
  }
  return read;
}

}  // namespace cobfree
