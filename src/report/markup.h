#pragma once

#include <functional>
#include <nlohmann/json.hpp>
#include <string>
#include <string_view>

#include "compare/diff.h"
#include "member/member.h"

// How users' text gets into JSON and HTML, and stays text.

namespace cobfree {

using Json = nlohmann::ordered_json;

/// A file name as it is if it is UTF-8; else with `\xNN` for the other bytes.
std::string jsonName(std::string_view name);
std::string dump(const Json& value, int indent = -1);
Json toJson(const Diagnostic& diagnostic);
/// Null for a file that was not read as COBOL.
Json toJson(const ShownReading& reading);
Json toJson(const std::vector<Assumption>& assumptions);

/// Appends UTF-8 `text` as the content of an HTML element. Control characters but line ends become their pictures.
void appendHtml(Bytes& page, std::string_view text);
/// Appends JSON text as the content of a script element.
void appendScriptData(Bytes& page, std::string_view json);

/// An embedded file of src/report/assets.
std::string_view asset(std::string_view name);
/// Appends the asset `name`, calling `fill` for each `{{slot}}` in it.
void appendTemplate(Bytes& page, std::string_view name, const std::function<void(std::string_view slot)>& fill);

/// The section of a git patch; empty if nothing changes.
Bytes patchOf(std::string_view path, const TextChange& change);

/// `side` and `path` as git writes them: in C quotes if the path has anything unusual.
std::string gitPath(std::string_view side, std::string_view path);

/// `patch` in colour, with nothing left in it that could steer a terminal.
std::string colourPatch(std::string_view patch);

}  // namespace cobfree
