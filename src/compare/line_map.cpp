#include "compare/alignment.h"

namespace cobfree {
namespace {

/// For the characters that no conversion adds or drops, the line of each. Code and comments keep their own order,
/// though a comment may pass the code around it.
using Strands = std::array<std::vector<std::uint32_t>, 2>;

Strands strandsOf(const Source& source, Span lines) {
  Strands strands;
  for (std::uint32_t index = lines.begin; index < lines.end; ++index) {
    const Line& line = source.lines[index];
    const auto add = [&](std::vector<std::uint32_t>& strand, std::string_view text) {
      strand.insert(
          strand.end(),
          static_cast<std::size_t>(std::ranges::count_if(text, [](char c) { return !contains(" \"'&,;", c); })), index);
    };
    if (line.hasProgramText() || line.kind == LineKind::Directive) add(strands[0], line.codeText());
    add(strands.at(line.commentKind == CommentKind::WasDebugging ? 0 : 1), line.commentText());
  }
  return strands;
}

/// The lines `these` say the same as `those`.
void placeByText(const Source& from, Span these, const Source& to, Span those, std::vector<std::size_t>& targets) {
  if (these.size() > 1 || those.size() > 1) {
    const Strands before = strandsOf(from, these);
    const Strands after = strandsOf(to, those);
    for (const std::size_t strand : {1U, 0U}) {
      for (std::size_t at = std::min(before.at(strand).size(), after.at(strand).size()); at-- > 0;)
        targets[before.at(strand)[at]] = after.at(strand)[at] + 1;
    }
  }
  std::size_t last = those.begin + 1;
  for (std::size_t index = these.begin; index < these.end; ++index)
    last = targets[index] = targets[index] != 0 ? targets[index] : last;
}

/// Leading zeros do not count.
std::string numberKey(std::string_view field) {
  field = trim(field);
  return upperCase(allDigits(field) ? from(field, field.find_first_not_of('0')) : field);
}

}  // namespace

LineMap::LineMap(const Version& before, const Version& after) : targets_(before.source().lines.size()) {
  const Source& from = before.source();
  const Source& to = after.source();
  for (const Stretch& stretch : align(before, after)) {
    if (stretch.kind == Stretch::Kind::Relaid) {
      placeByText(from, before.linesOf(stretch.from), to, after.linesOf(stretch.to), targets_);
      continue;
    }
    // Of edited rows, the first stands for the first, and so on.
    for (std::size_t at = 0; at < std::min(stretch.from.size(), stretch.to.size()); ++at)
      placeByText(from, before.rows()[stretch.from.begin + at].lines, to, after.rows()[stretch.to.begin + at].lines,
                  targets_);
  }
  // A SOURCE directive at the top is where the other's is.
  const auto opensWithForm = [](const Source& source) {
    return !source.lines.empty() && source.lines[0].kind == LineKind::SourceDirective;
  };
  if (opensWithForm(from) && opensWithForm(to)) targets_[0] = 1;
  std::size_t next = std::max<std::size_t>(to.lines.size(), 1);
  for (std::size_t index = targets_.size(); index-- > 0;)
    next = targets_[index] = targets_[index] != 0 ? targets_[index] : next;

  const bool prefixed = from.reading.prefix == Prefix::NumberAndDate;
  for (const bool left : {true, false}) {
    for (std::size_t index = 0; index < from.lines.size(); ++index) {
      const Line& line = from.lines[index];
      const std::string_view field = !left      ? line.pastMargin()
                                     : prefixed ? line.prefix().substr(0, kSequenceWidth)
                                                : line.sequenceArea();
      if (!trim(field).empty()) numbered_.try_emplace(numberKey(field), index + 1);
    }
  }
}

std::optional<std::size_t> LineMap::lineNumbered(std::string_view number) const {
  const auto found = numbered_.find(numberKey(number));
  return found == numbered_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace cobfree
