#include "cli/printing.h"

#include "base/system/terminal.h"
#include "report/patch.h"

namespace cobfree {

void printPatch(std::string_view patch) {
  if (resultsHaveColour()) {
    printResult(colourPatch(patch));
  } else {
    printResult(patch);
  }
}

InOrder PatchPrinter::observe(const Delivery& delivery, const MemberResult& /*result*/) {
  if (!delivery.conversion.converted()) return {};
  const Member& member = portfolio_.members[delivery.index];
  decoded_ += isPatchable(member, delivery.conversion) ? 0 : 1;
  auto patch = std::make_shared<const Bytes>(patchOf(member, delivery.content.bytes.view(), delivery.conversion));
  return [patch] { printPatch(patch->view()); };
}

void StandardOutput::deliver(const Delivery& delivery, MemberResult& /*result*/) {
  if (delivery.content.tooLarge) throw RunError("the file is too large for standard output. Use -o");
  printResult(delivery.bytes());
}

}  // namespace cobfree
