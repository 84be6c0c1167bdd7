#include <fmt/format.h>

#include <cstdlib>

#include "cobol/syntax/queries.h"
#include "member/verify/verify.h"
#include "support/both_ways.h"
#include "support/invariants.h"

/// Any text is read without a crash and alike in both ways, every span lies in its line, and a member says the same as
/// itself.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace cobfree;
  const std::string_view bytes(data, size);
  if (const std::string difference = test::differenceBetweenWays(bytes); !difference.empty()) {
    fmt::print(stderr, "{}\n", difference);
    std::abort();
  }
  const Settings& settings = test::settingsOf(test::setsFor(bytes));
  const Choice choice = readMember(bytes, settings);
  if (!choice.source) return 0;
  const Source& source = *choice.source;
  for (const Line& line : source.lines) {
    for (const Span span : {line.area, line.code, line.comment}) {
      if (span.begin > span.end || span.end > line.size) std::abort();
    }
  }
  referencesOf(source);
  if (choice.diagnostics.failed()) return 0;
  logicalConversion(source);
  for (const Difference& difference : compare(source, source, settings, Standard::Edited)) {
    if (difference.code != Code::CompilerTrap) std::abort();
  }
  return 0;
}
