
#include "member/verify/verify.h"

namespace cobfree {
namespace {

struct Remark {
  std::string_view text;
  std::size_t line = 0;
};

std::vector<Remark> remarksOf(const Terms& terms) {
  const Source& source = terms.source();
  std::vector<Remark> remarks;
  remarks.reserve(source.lines.size() / 4);
  for (std::size_t index = 0, end = source.lines.size(); index < end; ++index) {
    const Line& line = source.lines[index];
    if (line.debugging && terms.roleOf(index) == LineRole::Comment) {
      remarks.push_back({source.logicalText(line), index});
    }
    if (line.hasComment && !line.comment.empty())
      remarks.push_back(
          {line.slice({skipSpaces(line.slice({0, line.comment.end}), line.comment.begin), line.comment.end}), index});
  }
  return remarks;
}

std::string quoted(const Source& source, std::string_view text) {
  return fmt::format("`{}`", printable(forDisplay(trim(text).substr(0, 80), *source.text.encoding)));
}

Location placeOf(const Source& source, std::size_t index) {
  if (source.lines.empty()) return {};
  const Line& line = source.lines[std::min(index, source.lines.size() - 1)];
  const std::size_t offset = line.hasComment ? line.comment.end - trimLeft(line.commentText()).size() : 0;
  return source.locate(std::min(index, source.lines.size() - 1), offset);
}

class CommentComparer {
 public:
  CommentComparer(const Terms& original, const Terms& converted)
      : original_(original.source()),
        converted_(converted.source()),
        before_(remarksOf(original)),
        after_(remarksOf(converted)) {}

  /// Each comment must be there whole. It may be wrapped over several lines, but not merged with another.
  [[nodiscard]] std::optional<Difference> exactly() const {
    std::size_t next = 0;
    for (const Remark& remark : before_) {
      for (std::string_view rest = remark.text; !rest.empty(); ++next) {
        if (next == after_.size() || !rest.starts_with(after_[next].text)) return lost(remark, next);
        rest = trimLeft(rest.substr(after_[next].text.size()));
      }
    }
    if (next == after_.size()) return std::nullopt;
    return Difference{Code::CommentLost,
                      quoted(converted_, after_[next].text) + " is not in the original",
                      {},
                      placeOf(converted_, after_[next].line)};
  }

  /// The characters of each comment, spaces aside, must follow those of the comment before.
  [[nodiscard]] std::optional<Difference> loosely() const {
    std::string all;
    std::vector<std::size_t> ends;
    for (const Remark& remark : after_) {
      std::ranges::remove_copy(remark.text, std::back_inserter(all), ' ');
      ends.push_back(all.size());
    }
    std::size_t at = 0;
    std::string wanted;
    std::optional<Difference> firstSkip;
    for (const Remark& remark : before_) {
      wanted.clear();
      std::ranges::remove_copy(remark.text, std::back_inserter(wanted), ' ');
      const std::size_t found = all.find(wanted, at);
      const auto next = static_cast<std::size_t>(std::ranges::upper_bound(ends, at) - ends.begin());
      if (found == kNone) return firstSkip ? firstSkip : lost(remark, next);
      // A lost rule of asterisks is found further down; if that leads to a failure, this was the first difference.
      if (found == at) firstSkip.reset();
      if (found != at && !firstSkip && std::ranges::none_of(wanted, isAlphanumeric)) firstSkip = lost(remark, next);
      at = found + wanted.size();
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] Difference lost(const Remark& remark, std::size_t next) const {
    return {Code::CommentLost, quoted(original_, remark.text), placeOf(original_, remark.line),
            placeOf(converted_, next < after_.size() ? after_[next].line : kNone)};
  }

  const Source& original_;
  const Source& converted_;
  std::vector<Remark> before_;
  std::vector<Remark> after_;
};

std::optional<Difference> comparePageEjects(const Source& original, const Source& converted, Standard standard) {
  // Other converters have no way to mark a `/` line, but a PAGE directive is a directive.
  const auto counts = [&](const Line& line) {
    return standard == Standard::Exact ? line.isPageEject() : line.commentKind == CommentKind::PageDirective;
  };
  const auto before = std::ranges::count_if(original.lines, counts);
  if (before == 0 || before <= std::ranges::count_if(converted.lines, &Line::isPageEject)) return std::nullopt;
  const auto first = static_cast<std::size_t>(std::ranges::find_if(original.lines, counts) - original.lines.begin());
  return Difference{Code::CommentLost, "a page eject", placeOf(original, first), {}};
}

/// How often `id` stands in a comment, where another tool may have put it.
std::ptrdiff_t mentions(const Source& source, std::string_view id) {
  std::ptrdiff_t count = 0;
  for (const Line& line : source.lines) {
    const std::string_view comment = line.commentText();
    for (std::size_t at = comment.find(id); at != kNone; at = comment.find(id, at + id.size())) ++count;
  }
  return count;
}

}  // namespace

std::optional<Difference> compareComments(const Terms& original, const Terms& converted, Standard standard) {
  const CommentComparer comparer(original, converted);
  std::optional<Difference> difference = comparer.exactly();
  if (difference && standard == Standard::Edited) difference = comparer.loosely();
  return difference ? difference : comparePageEjects(original.source(), converted.source(), standard);
}

std::optional<Difference> compareIds(const Source& original, const Source& converted, Standard standard) {
  const auto same = [](const AmendmentId& a, const AmendmentId& b) { return a.text == b.text && a.field == b.field; };
  if (std::ranges::equal(original.ids, converted.ids, same)) return std::nullopt;

  // Joining lines moves IDs past those of the comments between the parts, so they are compared as a multiset.
  using IdKey = std::pair<std::string_view, AmendmentId::Field>;
  const auto keyOf = [&](const AmendmentId& id) {
    return standard == Standard::Exact ? IdKey(id.text, id.field) : IdKey(trim(id.text), {});
  };
  std::map<IdKey, std::ptrdiff_t> missing;
  for (const AmendmentId& id : original.ids) ++missing[keyOf(id)];
  for (const AmendmentId& id : converted.ids) --missing[keyOf(id)];
  for (const AmendmentId& id : original.ids) {
    std::ptrdiff_t& count = missing[keyOf(id)];
    if (count > 0 && standard == Standard::Edited) {
      count -= mentions(converted, trim(id.text)) - mentions(original, trim(id.text));
    }
    if (count <= 0) continue;
    const Line& line = original.lines[id.line];
    return Difference{Code::IdLost,
                      quoted(original, id.text),
                      original.locate(id.line, static_cast<std::size_t>(id.text.data() - line.data)),
                      {}};
  }
  for (const AmendmentId& id : converted.ids) {
    if (standard == Standard::Exact && missing[keyOf(id)] < 0) {
      return Difference{
          Code::IdLost, quoted(converted, id.text) + " is not in the original", {}, converted.locate(id.line)};
    }
  }
  return std::nullopt;
}

}  // namespace cobfree
