#include "portfolio/fields.h"

namespace cobfree {

void writeDiagnostics(std::string& text, const Diagnostics& diagnostics) {
  for (const Diagnostic& said : diagnostics) {
    FieldWriter(text, "say") << describe(said.code).name << nameOf(said.severity) << said.location.line
                             << said.location.column << said.location.caret << said.location.excerpt << said.message
                             << said.location.character;
  }
}

bool readDiagnostic(FieldReader& line, Diagnostics& diagnostics) {
  const std::optional<Code> code = line.tag() == "say" ? codeNamed(line.text()) : std::nullopt;
  if (!code) return false;
  Diagnostic said{*code, line.named<Severity>(3), {line.small(), line.small()}, {}};
  said.location.caret = line.small();
  said.location.excerpt = line.text();
  said.message = line.text();
  said.location.character = line.atEnd() ? said.location.column : line.small();
  Diagnostics one;
  one.add(std::move(said));
  diagnostics.add(one);
  return true;
}

}  // namespace cobfree
