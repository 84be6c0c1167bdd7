#include "report/markup.h"

namespace cobfree {
namespace {

using SignedLine = std::pair<char, std::string_view>;

std::string_view takeWithEnd(std::string_view& text) {
  const std::size_t end = text.find('\n');
  const std::string_view line = text.substr(0, end == kNone ? kNone : end + 1);
  text.remove_prefix(line.size());
  return line;
}

/// The edits only decide which lines stand next to each other, so the result is right even where git sees other lines
/// than the reader did.
std::vector<SignedLine> signedLines(std::string_view before, std::string_view after, std::span<const Edit> edits) {
  std::vector<SignedLine> lines;
  const auto add = [&](char sign, std::string_view line) {
    if (!line.empty()) lines.emplace_back(sign, line);
  };
  const auto addPair = [&] {
    const std::string_view removed = takeWithEnd(before);
    const std::string_view added = takeWithEnd(after);
    add(removed == added ? ' ' : '-', removed);
    if (removed != added) add('+', added);
  };
  std::size_t line = 0;
  for (const Edit& edit : edits) {
    for (; line < edit.before.begin; ++line) addPair();
    for (; line < edit.before.end; ++line) add('-', takeWithEnd(before));
    for (std::size_t count = 0; count < edit.after.size(); ++count) add('+', takeWithEnd(after));
  }
  while (!before.empty() || !after.empty()) addPair();
  return lines;
}

void appendHunks(Bytes& patch, std::span<const SignedLine> lines) {
  constexpr std::size_t kAround = 3;
  std::array<std::ptrdiff_t, 2> passed{};
  while (true) {
    const auto first = static_cast<std::size_t>(
        std::ranges::find_if(lines, [](const SignedLine& line) { return line.first != ' '; }) - lines.begin());
    if (first == lines.size()) return;
    std::size_t last = first;
    for (std::size_t at = first; at < lines.size() && at <= last + 2 * kAround + 1; ++at)
      last = lines[at].first == ' ' ? last : at;
    const std::size_t begin = first - std::min(first, kAround);
    const std::span hunk = lines.subspan(begin, std::min(lines.size(), last + kAround + 1) - begin);
    patch.append("@@");
    for (const std::size_t side : {0U, 1U}) {
      const std::ptrdiff_t count =
          std::ssize(hunk) - std::ranges::count(hunk, side == 0 ? '+' : '-', &SignedLine::first);
      passed.at(side) += std::ssize(lines.first(begin));
      patch.append(fmt::format(" {}{},{}", side == 0 ? '-' : '+', passed.at(side) + (count > 0 ? 1 : 0), count));
      passed.at(side) += count;
    }
    patch.append(" @@\n");
    for (const auto& [sign, line] : hunk) {
      patch.append(sign);
      patch.append(line);
      if (line.back() != '\n') patch.append("\n\\ No newline at end of file\n");
    }
    lines = lines.subspan(begin + hunk.size());
  }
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

Bytes patchOf(std::string_view path, const TextChange& change) {
  if (change.sources[1] == nullptr) return {};
  std::array<std::string, 2> decoded;
  std::array texts = change.bytes;
  for (std::size_t side = 0; !change.isPatchable && side < texts.size(); ++side) {
    const Text& text = change.sources.at(side)->text;
    texts.at(side) = decoded.at(side) = forDisplay(text.chars, *text.encoding);
  }
  Bytes patch(fmt::format("diff --git {0} {1}\n{2}--- {3}\n+++ {1}\n", gitPath("a/", path), gitPath("b/", path),
                          change.isNew ? "new file mode 100644\n" : "",
                          change.isNew ? "/dev/null" : gitPath("a/", path)));
  patch.reserve(texts[0].size() + texts[1].size() + texts[0].size() / 16 + 1024);
  appendHunks(patch, signedLines(texts[0], texts[1], change.edits));
  return patch;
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
