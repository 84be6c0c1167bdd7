#include "cli/setup.h"
#include "reading/column_choice.h"
#include "reading/storage.h"
#include "report/messages.h"
#include "system/terminal.h"

namespace cobfree {

ExitStatus runLogical(const Arguments& arguments) {
  if (arguments.operands.size() != 1) throw RunError("logical needs one file, or - for standard input");
  Profile profile = loadProfile(arguments, arguments.operands);
  const LoneMember lone = readLoneMember(arguments.operands[0], profile);
  const Settings& settings = *lone.member.settings;
  const std::string_view bytes = lone.content.bytes.view();
  Diagnostics diagnostics;
  if (std::optional<Text> text = decodeAsStored(bytes, settings.text, diagnostics)) {
    const Source source = readChoosingColumns(std::move(*text), bytes, settings.text, settings.format, diagnostics);
    if (!diagnostics.failed()) printResult(logicalConversion(source));
  }
  diagnostics.sortByPlace();
  Messages messages(messagesHaveColour(), false);
  messages.add(lone.member.shownName(), diagnostics);
  printMessage(messages.text());
  return diagnostics.failed() ? kFault : kAllWell;
}

}  // namespace cobfree
