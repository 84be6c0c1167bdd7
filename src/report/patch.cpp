#include "report/patch.h"

#include "base/text/ascii.h"

namespace cobfree {
namespace {

std::string hunkRange(std::string_view text) {
  std::size_t lines = 0;
  for (; !text.empty(); ++lines) takeUntil(text, '\n');
  return fmt::format("{},{}", lines == 0 ? 0 : 1, lines);
}

std::string_view takeWithEnd(std::string_view& text) {
  const std::size_t end = text.find('\n');
  const std::string_view line = text.substr(0, end == kNone ? kNone : end + 1);
  text.remove_prefix(line.size());
  return line;
}

std::string headerOfDiff(std::string_view path) {
  return fmt::format("diff --git {0} {1}\n--- {0}\n+++ {1}\n", gitPath("a/", path), gitPath("b/", path));
}

/// One hunk over the whole member. The edits only decide which lines stand next to each other, so the hunk is right
/// even where git sees other lines than the reader did.
class Hunk {
 public:
  Hunk(std::string_view before, std::string_view after, Bytes& patch) : before_(before), after_(after), patch_(patch) {}

  void write(const std::vector<Edit>& edits) {
    std::size_t line = 0;
    for (const Edit& edit : edits) {
      for (; line < edit.before.begin; ++line) addPair();
      for (; line < edit.before.end; ++line) add('-', takeWithEnd(before_));
      for (std::size_t i = 0; i < edit.after.size(); ++i) add('+', takeWithEnd(after_));
    }
    while (!before_.empty() || !after_.empty()) addPair();
  }

 private:
  void addPair() {
    const std::string_view removed = takeWithEnd(before_);
    const std::string_view added = takeWithEnd(after_);
    add(removed == added ? ' ' : '-', removed);
    if (removed != added) add('+', added);
  }

  void add(char sign, std::string_view line) {
    if (line.empty()) return;
    patch_.append(sign);
    patch_.append(line);
    if (line.back() != '\n') patch_.append("\n\\ No newline at end of file\n");
  }

  std::string_view before_;
  std::string_view after_;
  Bytes& patch_;
};

Bytes diffOf(std::string_view path, std::string_view before, std::string_view after, const std::vector<Edit>& edits) {
  Bytes patch;
  patch.reserve(before.size() + after.size() + before.size() / 16 + 1024);
  patch.append(fmt::format("{}@@ -{} +{} @@\n", headerOfDiff(path), hunkRange(before), hunkRange(after)));
  Hunk(before, after, patch).write(edits);
  return patch;
}

}  // namespace

std::string gitPath(std::string_view side, std::string_view path) {
  std::string text(side);
  bool quoted = false;
  for (const char c : path) {
    const bool escaped = byteOf(c) < ' ' || byteOf(c) >= 0x7F || c == '"' || c == '\\';
    quoted = quoted || escaped || c == ' ';
    text += escaped ? fmt::format("\\{:03o}", byteOf(c)) : std::string(1, c);
  }
  return quoted ? '"' + text + '"' : text;
}

bool isPatchable(const Member& member, const Conversion& conversion) {
  return !member.deck && !member.linked && conversion.detected.source &&
         !conversion.detected.source->text.transcoded() &&
         (!conversion.result || (conversion.result->text.storage.encoding->family == Encoding::Family::Ascii &&
                                 conversion.result->text.storage.framing.records == Records::Lines));
}

Bytes patchOf(const Member& member, std::string_view originalBytes, const Conversion& conversion) {
  if (!conversion.detected.source || !conversion.result) return {};
  if (isPatchable(member, conversion))
    return diffOf(member.path, originalBytes, conversion.bytes.view(), conversion.edits);
  const Text& before = conversion.detected.source->text;
  const Text& after = conversion.result->text;
  return diffOf(member.path, forDisplay(before.chars, *before.encoding), forDisplay(after.chars, *after.encoding),
                conversion.edits);
}

std::string patchOfBlanks(const Member& member, std::string_view bytes, const Source& source, std::string_view newBytes,
                          const Source& result, const std::vector<Edit>& joined) {
  constexpr std::size_t kHunkContext = 3;
  const bool decodes = source.text.transcoded();
  const std::array texts{decodes ? forDisplay(source.text.chars, *source.text.encoding) : std::string(bytes),
                         decodes ? forDisplay(result.text.chars, *result.text.encoding) : std::string(newBytes)};
  std::array<std::vector<std::string_view>, 2> lines;
  for (std::string_view rest = texts[1]; !rest.empty();) lines[1].push_back(takeWithEnd(rest));
  // The old lines that became one count as one, and this is the number of the first.
  std::vector<std::size_t> numbers{1};
  auto edit = joined.begin();
  for (std::string_view rest = texts[0]; !rest.empty();) {
    const std::size_t size = edit != joined.end() && edit->after.begin == lines[0].size() ? (edit++)->before.size() : 1;
    const std::string_view start = rest;
    for (std::size_t taken = 0; taken < size; ++taken) takeWithEnd(rest);
    lines[0].push_back(start.substr(0, start.size() - rest.size()));
    numbers.push_back(numbers.back() + size);
  }
  const std::size_t count = std::min(lines[0].size(), lines[1].size());
  Bytes patch(headerOfDiff(member.path));
  for (std::size_t first = 0; first < count; ++first) {
    if (lines[0][first] == lines[1][first]) continue;
    std::size_t last = first;
    for (std::size_t at = first; at < count && at <= last + 2 * kHunkContext; ++at)
      last = lines[0][at] == lines[1][at] ? last : at;
    const std::size_t begin = first - std::min(first, kHunkContext);
    const std::size_t end = std::min(count, last + kHunkContext + 1);
    const auto partOf = [&](const std::vector<std::string_view>& side) {
      return std::string_view(side[begin].begin(), side[end - 1].end());
    };
    patch.append(
        fmt::format("@@ -{},{} +{},{} @@\n", numbers[begin], numbers[end] - numbers[begin], begin + 1, end - begin));
    std::vector<Edit> edits;
    for (std::size_t at = begin; at < end; ++at) {
      if (numbers[at + 1] > numbers[at] + 1)
        edits.push_back(
            {{numbers[at] - numbers[begin], numbers[at + 1] - numbers[begin]}, {at - begin, at - begin + 1}});
    }
    Hunk(partOf(lines[0]), partOf(lines[1]), patch).write(edits);
    first = last;
  }
  return std::string(patch.view());
}

std::string colourPatch(std::string_view patch) {
  std::string text;
  for (bool inHeader = true; !patch.empty();) {
    const std::string_view line = takeLine(patch);
    inHeader = inHeader && !line.starts_with('@');
    const char* colour = inHeader                ? "1"
                         : line.starts_with('@') ? "36"
                         : line.starts_with('-') ? "31"
                         : line.starts_with('+') ? "32"
                                                 : "0";
    text += fmt::format("\x1b[{}m{}\x1b[0m\n", colour, printable(line));
  }
  return text;
}

}  // namespace cobfree
