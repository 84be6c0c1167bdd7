#pragma once

#include "sync/merging.h"

namespace cobfree {

struct Resolution {
  std::string fault;  ///< Why the conflict stays open; empty if it has ended.
  std::vector<std::size_t> overruled =
      {};  ///< The lines of the output at which an edit won over a further change of the host.
  std::vector<std::string> putAside = {};  ///< The files that have kept what `take` left out.
};

/// `cobfree resolve`: ends the conflict of member `path`. `take` is `Mark` if people have settled it in a file.
/// `settings` count if the ledger has none. Throws std::system_error.
Resolution resolveConflict(OutputTree& tree, Ledger& ledger, const std::string& path, MergeInput::OnConflict take,
                           const Settings& settings);

/// `resolve --moved-to`: the member `from`, or each member under that folder, has its output at or under `to` now. An
/// output that the host has moved is put there. Returns the new places. Throws std::system_error.
std::vector<std::string> resolveMove(OutputTree& tree, Ledger& ledger, const std::string& from, const std::string& to);

/// `resolve --take host` for a member that may have moved: it has not. Throws std::system_error.
Resolution denyMove(OutputTree& tree, Ledger& ledger, const std::string& path);

}  // namespace cobfree
