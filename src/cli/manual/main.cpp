

#include "base/system/process.h"
#include "cli/manual/manual.h"
#include "cli/setup.h"

/// `cobfree-manual man | bash | zsh | schema | PAGE.md` prints that text. The build and scripts/update-docs run it.
int main(int count, char** words) try {
  using namespace cobfree;
  const std::map<std::string, std::string (*)()> texts{
      {"man", manPage}, {"bash", bashCompletion}, {"zsh", zshCompletion}, {"schema", profileSchema}};
  if (count != 2) throw RunError("usage: cobfree-manual man | bash | zsh | schema | PAGE.md");
  const auto text = texts.find(words[1]);
  printResult(text != texts.end() ? text->second() : refreshMarkdown(readStream(words[1]).view()));
  return 0;
} catch (const std::exception& error) {
  cobfree::printMessage(fmt::format("{}\n", error.what()));
  return 1;
}
