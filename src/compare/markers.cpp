#include "compare/markers.h"

#include <fmt/format.h>

#include <vector>

#include "base/text/ascii.h"
#include "member/detect/encodings.h"
#include "member/detect/storage.h"

namespace cobfree {
namespace {

/// The character that the marker `line` is made of; 0 if it is none.
char signOfMarker(std::string_view line) {
  line = trimRight(line);
  if (line.empty() || !contains("<=>", line[0])) return 0;
  const std::size_t size = std::min(line.find_first_not_of(line[0]), line.size());
  const bool isMarker = line[0] == '=' ? size == line.size() && size == kUsualMarkerSize
                                       : size >= kUsualMarkerSize && (size == line.size() || line[size] == ' ');
  return isMarker ? line[0] : '\0';
}

std::vector<std::size_t> markersIn(std::string_view bytes) {
  Diagnostics ignored;
  const std::optional<Text> text = isAsciiLines(bytes) ? std::nullopt : decodeAsStored(bytes, {}, ignored);
  std::vector<std::size_t> lines;
  std::size_t number = 1;
  for (std::string_view rest = text ? text->chars : bytes; !rest.empty(); ++number) {
    if (signOfMarker(takeLine(rest)) != 0) lines.push_back(number);
  }
  return lines;
}

}  // namespace

std::size_t findMarker(std::string_view bytes, std::string_view before) {
  const std::vector<std::size_t> lines = markersIn(bytes);
  return !lines.empty() && lines.size() > markersIn(before).size() ? lines.front() : 0;
}

std::vector<ConflictPlace> conflictsIn(std::string_view text) {
  std::vector<ConflictPlace> places;
  char lastSign = '>';
  while (!text.empty()) {
    const std::string_view line = takeLine(text);
    const char sign = signOfMarker(line);
    if (sign == (lastSign == '>' ? '<' : lastSign == '<' ? '=' : '>')) {
      if (sign == '<') places.emplace_back();
      lastSign = sign;
    } else if (lastSign != '>') {
      (lastSign == '<' ? places.back().ours : places.back().theirs).append(trimRight(line)).push_back('\n');
    }
  }
  return places;
}

std::string withoutConflicts(std::string_view bytes) {
  std::string text;
  std::size_t depth = 0;
  for (std::string_view rest = bytes; !rest.empty();) {
    const std::string_view all = rest;
    const char sign = signOfMarker(takeLine(rest));
    if (sign == '<' && depth++ == 0) text += fmt::format("       >>CONFLICT {}\n", rest.size());
    if (depth == 0) text += all.substr(0, all.size() - rest.size());
    if (sign == '>' && depth > 0) --depth;
  }
  return depth == 0 ? text : std::string(bytes);
}

}  // namespace cobfree
