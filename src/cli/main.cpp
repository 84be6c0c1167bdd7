#include "base/system/lifetime.h"
#include "cli/commands.h"

int main(int count, char** words) {
  cobfree::prepareProcess();
  return cobfree::runCommandLine(cobfree::commandWords(count, words));
}
