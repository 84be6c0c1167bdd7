#include <cstdlib>

#include "format/references.h"
#include "reading/form_detection.h"
#include "reading/storage.h"
#include "support/invariants.h"
#include "verify/verify.h"

/// Any text is read without a crash, every span lies in its line, and a member says the same as itself.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace cobfree;
  const std::string_view bytes(data, size);
  const Settings& settings = test::settingsOf(test::setsFor(bytes));
  Diagnostics diagnostics;
  std::optional<Text> text = decodeAsStored(bytes, settings.text, diagnostics);
  if (!text) return 0;
  const Source source = readAsShown(std::move(*text), settings.format, diagnostics);
  for (const Line& line : source.lines) {
    for (const Span span : {line.area, line.code, line.comment}) {
      if (span.begin > span.end || span.end > line.size) std::abort();
    }
  }
  referencesOf(source);
  if (diagnostics.failed()) return 0;
  logicalConversion(source);
  for (const Difference& difference : compare(source, source, settings, Standard::Edited)) {
    if (difference.code != Code::CompilerTrap) std::abort();
  }
  return 0;
}
