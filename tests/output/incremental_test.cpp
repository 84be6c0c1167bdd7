#include <gtest/gtest.h>
#include <rapidcheck/gtest.h>

#include "support/scratch.h"

namespace cobfree::test {
namespace {

std::string anyMember() {
  const std::string book = *rc::gen::element<std::string>("A", "B", "C");
  return *rc::gen::element<std::string>(
      "000100 01 X PIC X.\n", "000100 01 Y PIC X.\n", "000100     8\n", "      Q refused\n       01 X PIC X.\n",
      "//A JOB\n", "", "      D    GOBACK.\n       01 X PIC X.\n", "       REPLACE =='AB'== BY ====.\n",
      "       EXEC SQL COMMIT END-EXEC.\n", "BASIS " + book + "\n", "       COPY " + book + ".\n",
      "       X DEBUGGING MODE.\n       COPY " + book + ".\n", "./ ADD NAME=" + book + "\n       01 X PIC X.\n",
      std::string(kProgram) + "       COPY " + book + ".\n" + atMargin("'A") + "      -    'B'.\n");
}

RC_GTEST_PROP(IncrementalProperty, EachRunEqualsARunFromScratch, ()) {
  const Scratch scratch;
  Disk disk;
  Tree tree{{"KEEP.cpy", "      * so that the source is never without COBOL\n"}};
  for (int night = 0; night < 5; ++night) {
    for (int edit = 0; edit < 3; ++edit) {
      const std::string path =
          *rc::gen::element<std::string>("A.cbl", "lib/A", "lib/B", "lib/b.cpy", "C.cpy", "old/C.txt");
      tree[path] = anyMember();
      if (*rc::gen::element(false, false, false, true)) tree.erase(path);
    }
    const Sets settings =
        *rc::gen::weightedElement<Sets>({{5, {"target.debugging=comment", "target.continuation=floating"}}, {1, {}}});
    scratch.put("src", tree);
    scratch.put("fresh", {});
    const RunOutcome nightly = runOn(scratch / "src", scratch / "out", disk, settings);
    RC_ASSERT(nightly.outcomes == runOn(scratch / "src", scratch / "fresh", disk, settings).outcomes);
    RC_ASSERT(scratch.get("out") == scratch.get("fresh"));
    RC_ASSERT(runOn(scratch / "src", scratch / "out", disk, settings).written == 0U);
  }
}

}  // namespace
}  // namespace cobfree::test
