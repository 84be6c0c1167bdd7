#include <fmt/format.h>

#include <fstream>
#include <sstream>

#include "reading/choice.h"
#include "support/invariants.h"

/// Prints a line for each statement of the member that it is given: its line, its verb, the number of the statement
/// that governs it or -1, and 1 if it is certain. The tests compare that with what a compiler says.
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
    statements.push_back(node.kind == NodeKind::Statement ? next++ : around);
    const Token& verb = source.tokens()[node.tokens.begin];
    if (node.kind == NodeKind::Statement)
      fmt::print("{} {} {} {:d}\n", verb.line() + 1, upperCase(source.textOf(verb)), around, node.certain);
  }
}
