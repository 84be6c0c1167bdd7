#include "member/indent/comment_lines.h"

#include "member/indent/respacing.h"

namespace cobfree {
namespace {

class CommentMover {
 public:
  CommentMover(const Source& source, const Levels& levels, const Settings& settings, std::vector<std::string>& lines)
      : source_(source), levels_(levels), settings_(settings), lines_(lines) {}

  void run() {
    for (std::size_t first = 0, end = 0; first < lines_.size(); first = end + 1) {
      for (end = first; end < lines_.size() && source_.lines[end].isRemark();) ++end;
      const std::size_t own = first > 0 ? followCommentOf(first - 1, end) : first;
      if (own < end && end < lines_.size() && levels_.movable[end]) moveBlock({own, end}, indentOf(end));
    }
  }

 private:
  /// Without its prefix.
  [[nodiscard]] std::string_view newTextOf(std::size_t index) const {
    const Line& line = source_.lines[index];
    return lines_[index].empty() ? line.raw() : std::string_view(lines_[index]).substr(line.prefixSize);
  }

  [[nodiscard]] std::size_t indentOf(std::size_t index) const {
    const std::string_view text = from(newTextOf(index), source_.lines[index].area.begin);
    return text.size() - trimLeft(text).size();
  }

  /// Moves the lines up to `end` that stand under the comment of line `index`. Returns the first other line.
  std::size_t followCommentOf(std::size_t index, std::size_t end) {
    const Line& line = source_.lines[index];
    const std::size_t size =
        line.kind == LineKind::Code && line.hasComment ? trim(line.raw().substr(line.code.end)).size() : 0;
    const auto indentOfComment = [&](std::string_view text) {
      return columnsOf(text.substr(0, trimRight(text).size() - size), source_.text.encoding->charset, Columns::Width) -
             line.area.begin;
    };
    std::size_t next = index + 1;
    while (size != 0 && next < end && source_.lines[next].kind == LineKind::Comment &&
           indentOf(next) == indentOfComment(line.raw()))
      ++next;
    if (next > index + 1) moveBlock({index + 1, next}, indentOfComment(newTextOf(index)));
    return next;
  }

  /// The block stays together if one of its lines would not fit.
  void moveBlock(Span block, std::size_t indent) {
    std::vector<std::pair<std::size_t, std::string>> moved;
    for (std::size_t index = block.begin; index < block.end; ++index) {
      const Line& line = source_.lines[index];
      const int shift = static_cast<int>(indent) - static_cast<int>(indentOf(index));
      const std::string_view comment = trim(from(line.raw(), line.area.begin));
      if (comment.empty() || shift == 0 || !levels_.isOn[index]) continue;
      std::string text = fmt::format("{}{:{}}{}", line.slice({0, line.area.begin}), "", indent, comment);
      if (!line.format.isFree() || !comment.starts_with("*>") || !canBeRewritten(source_, index) ||
          shift > std::max(columnsToSpare(source_, line, settings_), 0) || wouldBeMisread(text, settings_.compiler))
        return;
      moved.emplace_back(index, text.insert(0, line.prefix()));
    }
    for (auto& [index, text] : moved) lines_[index] = std::move(text);
  }

  const Source& source_;
  const Levels& levels_;
  const Settings& settings_;
  std::vector<std::string>& lines_;
};

}  // namespace

void indentComments(const Source& source, const Levels& levels, const Settings& settings,
                    std::vector<std::string>& lines) {
  CommentMover(source, levels, settings, lines).run();
}

}  // namespace cobfree
