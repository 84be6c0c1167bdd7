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

}  // namespace cobfree
