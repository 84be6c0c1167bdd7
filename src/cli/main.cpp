#include "cli/commands.h"
#include "system/lifetime.h"

int main(int count, char** words) {
  cobfree::prepareProcess();
  return cobfree::runCommandLine(cobfree::commandWords(count, words));
}
