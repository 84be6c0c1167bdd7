#include "locate/line_map.h"

#include "locate/alignment.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

/// The characters of one kind of text that no conversion adds or drops, and the line of each.
struct Strand {
  std::string text;
  std::vector<std::uint32_t> lines;
};
/// Program text, directives and comments. Each keeps its own order, though a comment may pass the text around it.
using Strands = std::array<Strand, 3>;

Strands strandsOf(const Source& source) {
  Strands strands;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    const auto add = [&](Strand& strand, std::string_view text) {
      for (const char c : source.text.ascii ? std::string(text) : forDisplay(text, *source.text.encoding)) {
        if (contains(" \"'&,;", c)) continue;
        strand.text += c;
        strand.lines.push_back(static_cast<std::uint32_t>(index + 1));
      }
    };
    if (line.kind == LineKind::SourceDirective) continue;
    if (line.hasProgramText() || line.kind == LineKind::Directive)
      add(strands.at(line.hasProgramText() ? 0 : 1), line.codeText());
    add(strands.at(line.commentKind == CommentKind::WasDebugging ? 0 : 2), line.commentText());
  }
  return strands;
}

struct Placement {
  std::vector<std::size_t>& first;  ///< For each line, where its text starts; 0 if that is not known.
  std::vector<std::size_t> last;
  std::vector<bool> taken;  ///< For each line of the other version, whether text of the first is in it.

  /// Returns how many characters were found again.
  std::size_t add(const Strand& from, const Strand& to) {
    std::size_t matched = 0;
    for (const Match& match : align(from.text, to.text)) {
      for (std::size_t at = 0; at < match.size; ++at, ++matched) {
        const std::size_t index = from.lines[match.from + at] - 1;
        const std::size_t target = to.lines[match.to + at];
        if (first[index] == 0) first[index] = target;
        last[index] = std::max(last[index], target);
        taken[target - 1] = true;
      }
    }
    return matched;
  }
};

/// A line without text of its own goes to a line of its kind that follows its neighbour, if there is one.
void placeBareLines(const Source& from, const Source& to, Placement& placement) {
  constexpr std::size_t kMostSkipped = 4;
  std::size_t passed = 0;
  for (std::size_t index = 0; index < from.lines.size(); ++index) {
    for (std::size_t at = passed;
         placement.first[index] == 0 && at < std::min(to.lines.size(), passed + kMostSkipped) && !placement.taken[at];
         ++at) {
      if (to.lines[at].kind == from.lines[index].kind) placement.first[index] = placement.last[index] = at + 1;
    }
    if (placement.first[index] != 0) passed = std::max(passed, placement.last[index]);
  }
}

/// Leading zeros do not count.
std::string numberKey(std::string_view field) {
  field = trim(field);
  return upperCase(allDigits(field) ? from(field, field.find_first_not_of('0')) : field);
}

}  // namespace

LineMap::LineMap(const Source& from, const Source& to) : targets_(from.lines.size()) {
  const Strands before = strandsOf(from);
  const Strands after = strandsOf(to);
  Placement placement{targets_, std::vector<std::size_t>(from.lines.size()), std::vector<bool>(to.lines.size())};
  const std::size_t matched = placement.add(before[0], after[0]);
  fits_ = matched * 100 >= std::max(before[0].text.size(), after[0].text.size()) * 98;
  for (std::size_t strand = 1; strand < before.size(); ++strand) placement.add(before.at(strand), after.at(strand));
  placeBareLines(from, to, placement);
  std::size_t next = std::max<std::size_t>(to.lines.size(), 1);
  for (std::size_t index = targets_.size(); index-- > 0;)
    next = targets_[index] = targets_[index] != 0 ? targets_[index] : next;

  const bool prefixed = from.reading.prefix == Prefix::NumberAndDate;
  for (const bool left : {true, false}) {
    for (std::size_t index = 0; index < from.lines.size(); ++index) {
      const Line& line = from.lines[index];
      const char* start = line.data - (prefixed && line.size > 0 ? static_cast<std::size_t>(Prefix::NumberAndDate) : 0);
      const bool inText = std::less_equal()(from.text.chars.data(), start) &&
                          std::less()(line.data, from.text.chars.data() + from.text.chars.size());
      const std::string_view field = !left                                 ? line.pastMargin()
                                     : prefixed && inText && line.size > 0 ? std::string_view(start, 6)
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
