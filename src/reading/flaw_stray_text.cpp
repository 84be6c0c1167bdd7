#include "reading/flaws.h"

namespace cobfree {
namespace {

WordSet headersOf(const Source& source) {
  WordSet headers;
  for (const Line& line : source.lines) {
    if (line.kind == LineKind::Code && startsHeader(line.codeText())) headers.insert(leadingWord(line.codeText()));
  }
  return headers;
}

/// The header as a program has it, and not as the start of a sentence about it.
bool isBareHeader(std::string_view text) {
  if (isUnitHeader(leadingWord(takeField(text)))) return true;
  text = trimLeft(text);
  text = trimLeft(text.substr(leadingWord(text).size()));
  return text.empty() || text.starts_with('.') || isOneOf(leadingWord(text), {"USING", "RETURNING", "CHAINING"});
}

}  // namespace

void findHeadersInEntries(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  std::optional<WordSet> headers;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.commentKind != CommentKind::Entry || !startsHeader(line.codeText())) continue;
    if (!headers) headers = headersOf(source);
    // Remarks may well speak of a division that the program goes on to have.
    if (!headers->contains(leadingWord(line.codeText())) && isBareHeader(line.codeText()))
      flaws.add(diagnose(Code::HeaderInEntry, source.locate(index)));
  }
}

/// Free form ends a comment-entry with its line, so a second line of it would be program text.
void findEntriesReadAsCode(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  bool afterEntry = false;
  for (std::size_t index = 0; !exhibit.isUsual && index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (line.commentKind == CommentKind::Entry) afterEntry = line.format.isFree();
    if (line.kind != LineKind::Code || !std::exchange(afterEntry, false) ||
        startsCobolLine(leadingWord(line.codeText())))
      continue;
    flaws.add(diagnose(Code::SuspectText, source.locate(index),
                       "this text follows a comment-entry, and starts no paragraph"));
  }
}

void findTextBeforeProgram(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  if (source.outline.units.empty()) return;
  for (std::size_t index = 0; index < source.outline.units[0].line; ++index) {
    const Line& line = source.lines[index];
    if (line.kind != LineKind::Code || source.outline.manipulates(index) || line.embedded) continue;
    const std::string_view word = leadingWord(line.codeText());
    if (isOneOf(word, {"IDENTIFICATION", "ID", "CONTROL", "END"})) return;
    if (word.empty() && contains("*/", line.codeText()[0])) return;  // The check of sentences names it.
    if (line.indent() == 0 && !line.format.isFree() && !word.empty() && !line.codeText().ends_with('.') &&
        !isReserved(word)) {
      return flaws.add(
          diagnose(Code::HostLine, source.locate(index), "this card stands before the program's first header"));
    }
    return flaws.add(
        diagnose(Code::SuspectText, source.locate(index), "this text stands before the program's first header"));
  }
}

void findBars(const Exhibit& exhibit, Diagnostics& flaws) {
  const Source& source = exhibit.source;
  for (const Source::Place& bar : source.bars) {
    const std::string_view after = source.lines[bar.line].slice({bar.offset + 1, source.lines[bar.line].code.end});
    // `|PREFIX|` is a word for REPLACING to fill in, and `||` an operator in a fragment of SQL.
    const bool paired = after.substr(leadingWord(after).size()).starts_with('|');
    if (!paired && !source.outline.manipulates(bar.line)) {
      flaws.add(diagnose(Code::SuspectText, source.locate(bar.line, bar.offset), "a bar stands in the program text"));
    }
  }
}

}  // namespace cobfree
