#include "portfolio/links.h"

#include "cobol/grammar/vocabulary.h"
#include "cobol/lines/host_statements.h"
#include "cobol/lines/margins.h"
#include "cobol/syntax/queries.h"

namespace cobfree {
namespace {

Links::Kind kindOf(const DetectedMember& detected) {
  using enum Links::Kind;
  if (detected.source) return detected.source->outline().units.empty() ? Book : Program;
  if (detected.isCobol || detected.passedOver) return Book;
  return detected.language == Language::Empty ? Empty : Other;
}

CallerFormat formatAt(const Source& source, std::size_t index) {
  const Reading& reading = source.reading;
  const Form form = source.lines[index].format.form;
  return {form, reading.rightMargin, reading.storage.tabWidth, reading.vendorComments,
          form != Form::Fixed && (form != reading.form || source.declaresFormat())};
}

/// A level number or a word of COBOL is read as such, whatever replaces it.
bool isReplaceable(std::string_view word) {
  return word.size() > 1 && !allDigits(word) && !isKeyword(word) && word.find_first_of("'\"") == kNone;
}

}  // namespace

std::string_view whyMisread(const Links::Copy& copy, const Links& book) {
  if (copy.format.form == Form::Free)
    return book.needsFixedCaller ? "is still in fixed form, and is copied from free form" : "";
  if (copy.format.form != Form::Fixed) return {};
  if (copy.included && book.declares) return "has a SOURCE directive, and a precompiler includes it from fixed form";
  // Cards that pass column 72 suit a caller that is read as wide.
  if (copy.format.rightMargin > kStandardMargin && book.needsFixedCaller) return {};
  return book.needsOwnForm ? "is no longer in fixed form, has no SOURCE directive, and is copied from fixed form" : "";
}

std::optional<Links::Copy> copyOf(const Source& source, const Statement& statement) {
  if (!statement.copiesBook() && statement.include.empty()) return std::nullopt;
  const bool included = statement.kind == Statement::Kind::Exec;
  return Links::Copy{included ? statement.include : statement.name,
                     statement.library,
                     formatAt(source, statement.firstLine),
                     included,
                     !statement.literals.empty(),
                     followsOpenSentence(source, statement),
                     precedesHeader(source, statement)};
}

Links linksOf(const DetectedMember& detected) {
  Links links;
  links.kind = kindOf(detected);
  links.replaces = detected.diagnostics.failed() || (links.kind == Links::Kind::Book && !detected.source);
  if (!detected.source) return links;
  const Source& source = *detected.source;
  for (const Statement& statement : source.outline().statements) {
    links.replaces = links.replaces || (statement.kind == Statement::Kind::Replace && !statement.literals.empty());
    links.operands.insert(links.operands.end(), statement.literals.begin(), statement.literals.end());
    std::ranges::copy_if(statement.replaced, std::back_inserter(links.replaced), isReplaceable);
    if (std::optional<Links::Copy> copy = copyOf(source, statement)) links.copies.push_back(std::move(*copy));
  }
  for (std::size_t index = 0; source.outline().embeds() && index < source.lines.size(); ++index) {
    if (source.lines[index].kind == LineKind::LibraryInclude)
      links.copies.push_back(
          {std::string(includedName(source.lines[index].codeText())), {}, formatAt(source, index), true});
  }
  std::ranges::sort(links.replaced);
  links.replaced.erase(std::unique(links.replaced.begin(), links.replaced.end()), links.replaced.end());
  std::ranges::sort(links.copies);
  links.copies.erase(std::unique(links.copies.begin(), links.copies.end()), links.copies.end());
  links.copies.shrink_to_fit();
  links.embeds = source.outline().embeds();
  links.restsOnAreas = columnUsesOf(detected).restsOnAreaA;
  links.unreadable = detected.diagnostics.failed();
  links.debugs = !source.outline().debuggingModeLines.empty();
  links.declares = source.declaresFormat();
  if (links.kind == Links::Kind::Book && !detected.diagnostics.failed()) {
    const std::vector<Node>& nodes = source.structure().nodes;
    const bool header = !nodes.empty() &&
                        (nodes[0].kind == NodeKind::Section || nodes[0].kind == NodeKind::Paragraph) &&
                        nodes[0].tokens.begin == 0;
    links.endsOpen = source.structure().parsed.endsMidway;
    links.opensWithHeader = header && source.lines[source.tokens()[0].line()].indent() < kAreaAWidth;
  }
  if (links.kind == Links::Kind::Book && !links.declares) {
    const bool fixed = source.reading.form == Form::Fixed;
    links.needsOwnForm =
        detected.diagnostics.failed() || std::ranges::any_of(source.lines, [&](const Line& line) {
          return fixed ? line.hasProgramText() && source.reading.rightMargin > kStandardMargin &&
                             line.code.end > kStandardMargin
                       : !trim(line.raw().substr(0, kSequenceWidth)).empty() || line.code.end > kStandardMargin;
        });
    links.needsFixedCaller = !fitsFreeForm(source);
  }
  return links;
}

}  // namespace cobfree
