#include <cstdlib>

#include "cli/upkeep_run.h"
#include "support/invariants.h"

/// Any text can be checked and formatted. If the result is read in the same way, formatting it changes nothing, and it
/// has the same places that mislead.
extern "C" int LLVMFuzzerTestOneInput(const char* data, std::size_t size) {
  using namespace cobfree;
  static const Settings settings = test::settingsOf();
  const Member member{.path = "P.cbl", .file = "P.cbl", .settings = &settings};
  const VersionText text({data, size}, member);
  checkMember(text);
  const Formatting first = formatVersion(text);
  if (!first.result || first.result->reading != text.source()->reading) return 0;
  const Formatting second = formatVersion({first.bytes.view(), member});
  if (second.result || second.misleading.size() != first.misleading.size()) std::abort();
  return 0;
}
