#pragma once

#include "sync/ledger.h"

namespace cobfree {

// A move is followed only if it is certain: a file says just what a missing member's base says, and the two match one
// to one. Where a file only has the member's name or its PROGRAM-ID, people must say.

/// A member that may have moved.
struct Doubt {
  std::string path;  ///< In the ledger.
  std::string file;  ///< The path that it may have now.
  bool onHost = false;
};

struct Moves {
  std::map<std::string, Doubt, std::less<>> waiting;  ///< By the paths that the host may have for the member.
  std::set<std::string, std::less<>> withheld;        ///< The files of the tree that may be such a member.
};

/// Follows the outputs that people have moved or renamed. `files` are those of the tree, sorted. A path for which
/// `isOnHost` holds belongs to that member.
Moves followMovedOutputs(OutputTree& tree, Ledger& ledger, const std::vector<std::string>& files,
                         const std::function<bool(std::string_view path)>& isOnHost);

/// The same for a night, which also moves an edited output after its member on the `host`. The ledger notes which
/// members wait.
Moves followAllMoves(OutputTree& tree, Ledger& ledger, const Portfolio& host);

Diagnostic describeDoubt(const OutputTree& tree, const Doubt& doubt);

/// Whether the file is of version control, an editor's backup, or has conflict markers.
bool isNoWorkOfTree(std::string_view place);

}  // namespace cobfree
