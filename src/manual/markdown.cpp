#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.h"
#include "manual/manual.h"
#include "profile/profile.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

/// Puts a backslash before each of `special`.
std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char c : text) result += contains(special, c) ? std::string{'\\', c} : std::string(1, c);
  return result;
}

std::string commandSections() {
  std::string text;
  for (const Command& command : commands()) {
    text += fmt::format("\n### {}\n\n{}\n\n", command.name, command.summary);
    for (const std::string_view usage : command.usages) text += fmt::format("    cobfree {} {}\n", command.name, usage);
    if (!command.options.empty()) text += "\n| option | meaning |\n|---|---|\n";
    for (const Option& option : command.options)
      text += fmt::format("| `{}` | {} |\n", escaped(option.synopsis(), "|"), option.help);
    text += fmt::format("\n```sh\n{}\n```\n", fmt::join(command.examples, "\n"));
  }
  return text;
}

std::string keyTable() {
  Profile standard(std::string(kDefaultProfile), {}, {});
  std::string text = "| key | default | values | meaning |\n|---|---|---|---|\n";
  for (const Key& key : profileKeys()) {
    const std::string items = fmt::to_string(fmt::join(standard.values().find(key.name)->second.items, ", "));
    const std::string values = key.type == Key::Type::Number
                                   ? fmt::format("{}{}{} to {}", fmt::join(key.choices, ", "),
                                                 key.choices.empty() ? "" : ", ", key.least, key.most)
                               : key.type == Key::Type::Flag ? "true, false"
                                                             : fmt::to_string(fmt::join(key.choices, ", "));
    text += fmt::format("| `{}` | {} | {}{} | {} |\n", key.name, items.empty() ? "none" : items,
                        key.type != Key::Type::List ? ""
                        : values.empty()            ? "a list"
                                                    : "a list of ",
                        values, key.help);
  }
  return text;
}

std::string codeSections() {
  std::string text;
  for (const CodeInfo& info : catalogue()) {
    text += fmt::format("\n### {} ({})\n\n{}\n\n```text\n{}\n```\n\n{}\n", info.name, nameOf(info.severity),
                        escaped(info.cause, "*$["), info.example, escaped(info.remedy, "*$["));
  }
  return text;
}

}  // namespace

std::string refreshMarkdown(std::string_view page) {
  constexpr std::string_view kOpening = "<!-- generated: ";
  std::string result;
  for (std::size_t at = page.find(kOpening); at != kNone; at = page.find(kOpening)) {
    const std::string_view name = leadingWord(page.substr(at + kOpening.size()));
    const std::size_t end = page.find("<!-- end -->", at);
    if (end == kNone || !isOneOf(name, {"commands", "keys", "codes"}))
      throw std::runtime_error(fmt::format("cannot generate '{}'", name));
    result += page.substr(0, page.find('\n', at) + 1);
    result += name == "commands" ? commandSections() : name == "keys" ? keyTable() : codeSections();
    page.remove_prefix(end);
  }
  return result.append(page);
}

}  // namespace cobfree
