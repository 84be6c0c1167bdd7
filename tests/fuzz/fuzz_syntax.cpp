#include <cstdlib>

#include "cobol/syntax/parser.h"
#include "cobol/syntax/queries.h"
#include "cobol/syntax/source.h"
#include "member/detect/storage.h"
#include "support/invariants.h"

/// The grammar gets through any text, names only places that are in it, nests its nodes, and gives each line an area.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace cobfree;
  Diagnostics ignored;
  std::optional<Text> text = decodeAsStored({data, size}, {}, ignored);
  if (!text) return 0;
  const Reading reading{.storage = text->storage, .form = size % 2 == 0 ? Form::Free : Form::Fixed};
  const Source source = read(std::move(*text), reading, ignored);
  const ParseResult parsed = source.parseUpTo(kMostSyntaxErrors);
  if (parsed.followed > parsed.tokens || parsed.syntaxErrors.size() > kMostSyntaxErrors) std::abort();
  for (const auto* places : {&parsed.syntaxErrors, &parsed.missingPeriods}) {
    for (const SyntaxError& error : *places) {
      if (error.token.end().offset > source.logicalText(source.lines.at(error.token.line())).size()) std::abort();
    }
  }
  if (!test::brokenStructure(source).empty()) std::abort();
  outsideNamesOf(source, true);
  if (areasOf(source).size() != source.lines.size()) std::abort();
  return 0;
}
