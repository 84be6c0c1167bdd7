#include "manual/manual.h"
#include "profile/profile.h"
#include "report/markup.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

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
