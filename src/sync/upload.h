#pragma once

#include "compare/splicer.h"
#include "sync/edited_tree.h"

namespace cobfree {

struct UploadOptions {
  std::string host;  ///< If it is a file, it is the namesake of the tree's only member.
  Stamp stamp;
  bool keepsPaths = false;  ///< A member that people have moved does not get its path on the host.
  bool isRecorded = false;  ///< The ledger notes what is sent.
};

/// `--like`: pairs the members of a tree with the host's, keeps back what would undo a change there, and writes the
/// rest as the host has it.
class Upload : public Models {
 public:
  /// Gives the members of `tree` their paths on the host, their reading and their refusals. `hostProfile` is for the
  /// host's members that no ledger knows. Throws RunError.
  Upload(UploadOptions options, Portfolio& tree, Profile& hostProfile);

  [[nodiscard]] Digest digestOf(const Member& member) const override;
  [[nodiscard]] std::string settingsTextOf(const Member& member) const override;
  bool writeLikeModel(std::string_view bytes, const Member& member, const Neighbours& neighbours,
                      Conversion& conversion, Diagnostics& diagnostics) override;

  /// Compares the host's namesake of a member with what is to be sent. Throws std::system_error.
  [[nodiscard]] std::shared_ptr<const FileDiff> compare(const Delivery& delivery) const;

  /// Notes in the ledger of its tree that `member` has gone out as `cards`. Safe for several threads.
  void noteSent(const Member& member, std::string_view cards, const Content& output);
  /// Saves those notes, and says which trees nothing guards. Throws RunError.
  void close(Closing& closing);

 private:
  /// A tree with a ledger, or with a manifest that stands for one.
  struct GuardedTree : LedgerView {
    using LedgerView::LedgerView;

    Moves moves;
    /// A second look at it, which takes the lock, for noting what is sent.
    std::optional<OutputTree> writable;
    std::optional<Ledger> notes;
    bool isReadOnly = false;
  };

  /// What is known of one member of the tree.
  struct Pairing {
    const Member* namesake = nullptr;
    GuardedTree* view = nullptr;
    std::string path = {};   ///< In the ledger; empty if that does not have it.
    std::string place = {};  ///< In that tree.
    bool isBase = false;     ///< Nobody has edited it, and the host's member says the same.
  };
  /// A source of the run that lies in a tree with a ledger.
  struct Cover {
    GuardedTree* view = nullptr;
    std::string way = {};  ///< From the top of that tree.
  };

  Cover coverOf(const Portfolio::Root& root, const Portfolio& host);
  Pairing pair(Member& member, const Cover& cover, Portfolio& host) const;
  [[nodiscard]] const Pairing& pairingOf(const Member& member) const { return pairings_.at(member.path); }
  static void guard(Member& member, Pairing& pairing);
  void checkBooks(const Member& member, const Source& result, const Neighbours& neighbours, Diagnostics& diagnostics);
  /// With what the callers of the host's `namesake` ask of its new cards.
  Stamp stampFor(const Member& namesake, const Source& source);
  bool hasCallerInFreeForm(const Member& book);

  UploadOptions options_;
  const Portfolio& tree_;
  std::mutex mutex_;
  std::map<std::string, GuardedTree> views_;
  std::vector<std::string> unguarded_;
  std::map<std::string, Pairing> pairings_;
  std::unique_ptr<ReadTree> host_;
  std::unique_ptr<BookIndex> books_;  ///< Of the tree.
};

/// Hands on to `inner` only what is safe to send, and with `changedOnly` only what differs from the host's.
class Sender : public FullDestination {
 public:
  Sender(std::unique_ptr<Destination> inner, Upload& upload, bool changedOnly)
      : inner_(std::move(inner)), upload_(upload), changedOnly_(changedOnly) {}

  std::vector<std::vector<std::size_t>> waves(Library& library) override { return inner_->waves(library); }
  void deliver(const Delivery& delivery, MemberResult& result) override;
  Closing close() override;

 private:
  std::unique_ptr<Destination> inner_;
  Upload& upload_;
  bool changedOnly_;
};

}  // namespace cobfree
