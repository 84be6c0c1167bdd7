#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "member/detect/choice.h"
#include "support/invariants.h"

/// Prints a line for each statement of the member that it is given: its line, its verb, and the number of the
/// statement that governs it or -1. USE is left out, since it is not carried out. A node that is not certain adds a
/// line with `doubt`. The tests compare that with what a compiler says.
int main(int count, char** arguments) {
  using namespace cobfree;
  std::ostringstream file;
  file << std::ifstream(count > 1 ? arguments[1] : "", std::ios::binary).rdbuf();
  const std::string bytes = file.str();
  const Choice choice = readMember(bytes, test::settingsOf());
  if (!choice.source) return 1;
  const Source& source = *choice.source;
  const std::vector<Node>& nodes = source.structure().nodes;
  std::vector<int> statements;  // For each node, the innermost statement that it is or lies in.
  int next = 0;
  for (const Node& node : nodes) {
    const int around = node.parent == kNoNode ? -1 : statements[node.parent];
    const Token& verb = source.tokens()[node.tokens.begin];
    const bool counts = node.kind == NodeKind::Statement && upperCase(source.textOf(verb)) != "USE";
    statements.push_back(counts ? next++ : around);
    if (counts) fmt::print("{} {} {}\n", verb.line() + 1, upperCase(source.textOf(verb)), around);
    if (!node.certain) fmt::print("{} doubt\n", verb.line() + 1);
  }
}
