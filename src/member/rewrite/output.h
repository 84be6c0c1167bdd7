#pragma once

#include <cassert>
#include <optional>
#include <span>

#include "member/rewrite/rewrite.h"

namespace cobfree {

/// The text being written, and the record of which lines it came from.
class Output {
 public:
  Output(const Source& source, const Settings& settings);

  [[nodiscard]] Bytes& text() { return result_.text; }
  /// What has been written of the current line.
  [[nodiscard]] std::string_view line() const {
    return {result_.text.view().data() + lineStart_, result_.text.size() - lineStart_};
  }
  void discardLine() { result_.text.truncate(lineStart_); }
  void endLine() {
    if (crlf_) result_.text.append('\r');
    result_.text.append('\n');
    lineStart_ = result_.text.size();
    ++lines_;
  }
  void addLine(std::string_view line) {
    result_.text.append(line);
    endLine();
  }

  /// Names the rule behind the lines being written. The first one named counts.
  void label(Rule rule) {
    if (!rule_) rule_ = rule;
  }
  /// The lines written since the last call stand for the source's lines up to, but not including, `end`.
  void close(std::size_t end) {
    assert(closedBefore_ <= end && end <= source_.lines.size());
    if (rule_ || end - closedBefore_ != lines_ - closedAfter_) [[unlikely]] {
      result_.edits.push_back({{closedBefore_, end}, {closedAfter_, lines_}, rule_.value_or(Rule::LineBroken)});
      rule_.reset();
    }
    closedBefore_ = end;
    closedAfter_ = lines_;
  }

  /// The IDs of the lines `first` to `last` that the profile keeps.
  [[nodiscard]] std::span<const AmendmentId> idsOf(std::size_t first, std::size_t last) const {
    return nextIdLine(first) > last ? ids_.first(0) : source_.idsOf(first, last);
  }

  /// The first line from `index` on that has such an ID; npos if there is none.
  [[nodiscard]] std::size_t nextIdLine(std::size_t index) const {
    if (index < askedAt_ || index > nextId_) {
      const auto next = std::ranges::lower_bound(ids_, index, {}, &AmendmentId::line);
      askedAt_ = index;
      nextId_ = next == ids_.end() ? kNone : next->line;
    }
    return nextId_;
  }

  Rewritten finish() && {
    assert(line().empty());
    return std::move(result_);
  }

 private:
  const Source& source_;
  std::span<const AmendmentId> ids_;
  mutable std::size_t askedAt_ = kNone;  ///< With `nextId_`, the last search: most lines get the same answer.
  mutable std::size_t nextId_ = 0;
  Rewritten result_;
  bool crlf_;
  std::optional<Rule> rule_;
  std::size_t lineStart_ = 0;
  std::size_t lines_ = 0;
  std::size_t closedBefore_ = 0;
  std::size_t closedAfter_ = 0;
};

}  // namespace cobfree
