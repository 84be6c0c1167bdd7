#pragma once

#include "store/merging.h"

namespace cobfree {

/// The files of a tree that are not as the ledger's bases: edited outputs, and what people have added.
using TouchedFiles = std::map<std::string, Digest, std::less<>>;

/// What a mirror does to keep the ledger of its tree in step. Calls for different members may come from several
/// threads. Failures throw std::system_error.
class Night {
 public:
  Night(OutputTree& tree, Ledger& ledger, const Portfolio& portfolio);

  [[nodiscard]] std::string placeOf(const std::string& path) const { return ledger_.entryOf(path).place; }
  /// Whether the ledger has all that delivering the member again would give it.
  bool isInStep(const Member& member, const OutputEntry& entry);

  Arrival receive(const Member& member, const Delivery& delivery, const OutputEntry& entry,
                  const OutputTree::Occupant& occupant);
  /// Why the member can have no output; empty if it can.
  [[nodiscard]] std::string whyNoPlace(const Member& member) const;
  Reception merge(const Arrival& arrival, MemberResult& result) {
    return mergeIntoOutput(tree_, ledger_, arrival, result);
  }
  /// The result becomes the output, unless it is that already.
  void takeIn(const Arrival& arrival, const NewFile& output, MemberResult& result);

  /// Deals with the members that the host no longer has.
  void closeGone(Closing& closing);
  /// `isResult` tells the members whose output is known to be their base.
  TouchedFiles touchedFiles(const std::function<bool(const Member&)>& isResult);
  void save() { ledger_.save(); }

 private:
  OutputTree& tree_;
  Ledger& ledger_;
  const Portfolio& portfolio_;
  std::vector<std::string> files_;  ///< As the run found them.
};

}  // namespace cobfree
