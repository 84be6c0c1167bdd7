#include "comparison/book_forms.h"

#include "text/ascii.h"

namespace cobfree {
namespace {

bool needsFixedCaller(const Member& book) {
  NoNeighbours alone;
  const Content content = load(book);
  const Intake intake = takeIn(content.bytes.view(), book, alone);
  return intake.source && !intake.source->declaresFormat() &&
         std::ranges::any_of(intake.source->lines, [](const Line& line) {
           return line.format.form == Form::Fixed && !trim(line.raw().substr(0, kSequenceWidth + 1)).empty() &&
                  !line.floatingComment;
         });
}

}  // namespace

std::optional<Difference> BookForms::findStranded(const Source& original, const Source& converted,
                                                  std::size_t index) const {
  const auto copiesFixed = [](const Source& source, const Statement& copy) {
    return copy.kind == Statement::Kind::Copy && !source.lines[copy.firstLine].format.isFree();
  };
  for (const Statement& copy : converted.outline.statements) {
    if (copy.kind != Statement::Kind::Copy || copiesFixed(converted, copy)) continue;
    const bool wasFixed = std::ranges::any_of(original.outline.statements, [&](const Statement& old) {
      return copiesFixed(original, old) && bookKey(old.name) == bookKey(copy.name);
    });
    if (!wasFixed) continue;
    const std::vector<std::size_t> books = library_.nearest(index, copy.name, copy.library);
    if (!books.empty() && needsFixedCaller(results_.members[books[0]])) {
      return Difference{Code::CompilerTrap,
                        fmt::format("{} is still in fixed form, and is copied from free form", printable(copy.name)),
                        {},
                        converted.locateLogical(copy.firstLine, copy.offset)};
    }
  }
  return std::nullopt;
}

}  // namespace cobfree
