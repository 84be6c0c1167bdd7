#include "cli/manual/manual.h"

#include <fmt/ranges.h>

#include "cli/commands.h"
#include "profile/profile.h"
#include "report/markup.h"

namespace cobfree {
namespace {

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text) {
    if (c != '`') escaped += c == '-' ? "\\-" : c == '\\' ? "\\e" : std::string(1, c);
  }
  return escaped;
}

std::string roffEntry(std::string_view term, std::string_view text) {
  return fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(term), roff(text));
}

/// Puts a backslash before each of `special`.
std::string escaped(std::string_view text, std::string_view special) {
  std::string result;
  for (const char c : text) result += contains(special, c) ? std::string{'\\', c} : std::string(1, c);
  return result;
}

std::string optionTable(const std::vector<Option>& options) {
  std::string text = options.empty() ? "" : "\n| option | meaning |\n|---|---|\n";
  for (const Option& option : options)
    text += fmt::format("| `{}` | {} |\n", escaped(option.synopsis(), "|"), option.help);
  return text;
}

std::string commandSections() {
  std::string text;
  std::vector<Option> shared;
  for (const Command& command : commands()) {
    text += fmt::format("\n## {}\n\n{}\n\n", command.name, command.summary);
    for (const std::string_view usage : command.usages) text += fmt::format("    cobfree {} {}\n", command.name, usage);
    text += optionTable(command.own);
    std::vector<std::string> names;
    for (const Option& option : command.shared) {
      names.push_back(fmt::format("`--{}`", option.name));
      if (std::ranges::count(shared, option.name, &Option::name) == 0) shared.push_back(option);
    }
    if (!names.empty())
      text += fmt::format("\nIt takes these [shared options](#shared-options): {}.\n", fmt::join(names, ", "));
    text += fmt::format("\n```sh\n{}\n```\n", fmt::join(command.examples, "\n"));
  }
  return text + "\n## Shared options\n" + optionTable(shared);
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

Json oneOrMany(const Json& item) { return {{"anyOf", {item, {{"type", "array"}, {"items", item}}}}}; }

Json schemaOf(const Key& key) {
  const Json word = key.choices.empty() ? Json{{"type", "string"}} : Json{{"enum", key.choices}};
  Json schema = key.type == Key::Type::Number ? Json{{"type", "integer"}, {"minimum", key.least}, {"maximum", key.most}}
                : key.type == Key::Type::Flag ? Json{{"type", "boolean"}}
                : key.type == Key::Type::List ? oneOrMany(word)
                                              : word;
  if (key.type == Key::Type::Number && !key.choices.empty()) schema = {{"anyOf", {schema, word}}};
  schema["description"] = key.help;
  return schema;
}

}  // namespace

std::string manPage() {
  std::string page = fmt::format(
      ".TH COBFREE 1 \"\" \"cobfree {}\"\n.SH NAME\ncobfree \\- convert COBOL from fixed to free reference format, "
      "verified\n.SH SYNOPSIS\n.nf\n",
      programVersion());
  for (const Command& command : commands()) {
    for (const std::string_view usage : command.usages)
      page += fmt::format("\\fBcobfree {}\\fR {}\n", command.name, roff(usage));
  }
  page +=
      ".fi\n.SH DESCRIPTION\nEach member is converted and verified, or passed through untouched with a reason.\n"
      "Comments and amendment IDs are kept. Results go to standard output, messages to standard error.\n.SH COMMANDS\n";
  for (const Command& command : commands()) {
    page += fmt::format(".SS {}\n{}\n", command.name, roff(command.summary));
    for (const Option& option : command.options()) page += roffEntry(option.synopsis(), option.help);
    page += ".PP\n.nf\n";
    for (const std::string_view example : command.examples) page += roff(example) + '\n';
    page += ".fi\n";
  }
  page += ".SH PROFILES\n";
  for (const BuiltInProfile& profile : builtInProfiles()) page += roffEntry(profile.name, profile.summary);
  page += ".SH PROFILE KEYS\n";
  for (const Key& key : profileKeys()) {
    page += roffEntry(
        key.choices.empty() ? std::string(key.name) : fmt::format("{}: {}", key.name, fmt::join(key.choices, " | ")),
        key.help);
  }
  return page + ".SH EXIT STATUS\n" + roffEntry("0", "All is well.") +
         roffEntry("1", "A member was refused, differs or is out of date.") +
         roffEntry("2", "The run could not be done.") + ".SH ENVIRONMENT\n" +
         roffEntry("NO_COLOR", "If not empty, no colour is used.") +
         roffEntry("TMPDIR", "Where --compiler keeps its scratch files.") + ".SH FILES\n" +
         roffEntry("cobfree.yaml", "The profile, in the source folder or above it.") +
         roffEntry(".cobfree/", "The manifest and the backups, in the output folder.") +
         roffEntry("/usr/share/doc/cobfree/", "The full manual.");
}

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

std::string profileSchema() {
  Json sections = Json::object();
  Json references = Json::object();
  for (const Key& key : profileKeys()) {
    std::string_view leaf = key.name;
    const std::string name(takeUntil(leaf, '.'));
    sections[name]["type"] = {"object", "null"};
    sections[name]["additionalProperties"] = false;
    sections[name]["properties"][std::string(leaf)] = schemaOf(key);
    references[name] = {{"$ref", "#/definitions/" + name}};
    references[std::string(key.name)] = {{"$ref", fmt::format("#/definitions/{}/properties/{}", name, leaf)}};
  }
  Json named{{"type", "object"}, {"additionalProperties", false}, {"properties", references}};
  Json matching = named;
  matching["required"] = {"match"};
  matching["properties"]["match"] = oneOrMany({{"type", "string"}});

  Json schema = named;
  schema["$schema"] = "http://json-schema.org/draft-07/schema#";
  schema["title"] = "cobfree profile";
  Json& properties = schema["properties"];
  properties["version"] = {{"const", kProfileVersion}};
  properties["extends"] = {{"type", "string"}, {"description", "A built-in profile, or a path from this file."}};
  for (const BuiltInProfile& profile : builtInProfiles()) properties["extends"]["examples"].push_back(profile.name);
  properties["overrides"] = {
      {"type", {"array", "null"}},
      {"description", "Keys for the members that match some globs."},
      {"items", {{"anyOf", {matching, {{"type", "object"}, {"maxProperties", 1}, {"additionalProperties", named}}}}}}};
  schema["definitions"] = sections;
  return dump(schema, 2) + '\n';
}

}  // namespace cobfree
