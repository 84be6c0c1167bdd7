#pragma once

#include "sync/ledger.h"

namespace cobfree {

/// One member of the host on its way into a tree with a ledger.
struct Arrival {
  Member member;
  const Delivery& delivery;
  HostText text;
  OutputTree::Occupant occupant;  ///< What lies in its place.
  bool cameBack = false;          ///< The base is the tree's own text of an upload, which the host has by now.
};

enum class Reception : std::uint8_t {
  Plain,    ///< The output is nobody's work, so the result can take its place.
  TakenIn,  ///< The result is the base from now on.
  Waits,
};

/// If the host has an upload of the member, the text that the tree had then becomes the base, and both that and the
/// output gain the upload's stamps. If it has only a part of one, and people have edited since, no base is left. True
/// if either has happened. Throws std::system_error.
bool takeUploadBack(OutputTree& tree, Ledger& ledger, const Arrival& arrival, MemberResult& result);

/// Deals with an output that people have edited or written themselves, and with an open conflict. It sets the placement
/// of `result`. Throws std::system_error.
Reception mergeIntoOutput(OutputTree& tree, Ledger& ledger, const Arrival& arrival, MemberResult& result);

/// The merge of the tree's `output` with the `result` of the host's `text`, for a member with these `settings`.
MergeInput mergeOfNight(Ledger& ledger, const LedgerEntry& entry, const HostText& text, const Settings& settings,
                        const std::optional<Bytes>& base, std::string_view output, std::string_view result);

/// The command that ends the wait of member `path`, for a message.
std::string resolveCommand(const OutputTree& tree, const std::string& path, const std::string& option = {});
/// `word` as a shell takes it.
std::string shellWord(std::string_view word);

/// The error for the open conflict of member `path`, which says `what` and how to end it.
Diagnostic describeConflict(const OutputTree& tree, const std::string& path, const LedgerEntry& entry,
                            std::string_view what);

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
