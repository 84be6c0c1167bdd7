#pragma once

#include <set>

#include "compare/version_text.h"
#include "portfolio/book_index.h"
#include "portfolio/plan.h"

namespace cobfree {

/// Answers what one member needs to know of the others. Each answer depends on the sources alone, never on the order
/// of the run, so that any `-j` gives the same result. Safe for several threads.
class Library {
 public:
  Library(const Portfolio& portfolio, const ConversionOptions& options);

  Neighbours::Reply tell(std::size_t asker, Neighbours::Question question, std::string_view name);
  Neighbours neighboursOf(std::size_t asker) { return {std::bind_front(&Library::tell, this, asker)}; }
  /// Reads and tries now all that a later answer could depend on.
  void settleAll();
  Plan& plan() { return plan_; }
  BookIndex& index() { return index_; }

 private:
  using Words = std::set<std::string>;
  using Test = std::function<bool(std::size_t member)>;

  Neighbours::Reply tellFact(std::size_t asker, Neighbours::Question question, std::string_view name);
  bool isTrue(std::size_t asker, Neighbours::Question question, std::string_view name);
  const Words& replacedByBooksOf(std::size_t caller);
  /// By the callers of a book, or by any book of theirs.
  const Words& replacedByCallersOf(const std::string& key);
  bool isReplacedIn(std::size_t member, std::string_view word);
  /// From a book down to the books that it copies.
  Reach::Step downwards(Test holds, bool ifMissing = false);
  /// From a book up to its callers.
  Reach::Step upwards(std::function<bool(const BookIndex::Call&)> holds);
  Test has(bool Links::*flag);
  /// Whether a header in area A has no period before it, where `caller` meets the book of `copy`.
  bool lacksPeriodAt(std::size_t caller, const Links::Copy& copy);
  bool restsOnAreas(std::size_t member);
  /// Whether `holds` is true of `caller` or, as `books` tells, of a book that it reaches.
  bool isUnder(std::size_t caller, const Test& holds, Reach& books, Memo<std::size_t, bool>& memo);
  bool needsCardsForPrecompiler(std::size_t member);
  bool needsAreas(std::size_t member);

  const Portfolio& portfolio_;
  BookIndex index_;
  Plan plan_;
  Reach mayReplace_, setsDebugging_, embeds_, restsOnAreas_;
  Reach underReplacing_, underDebugging_, underExec_, underPrecompiler_, underAreas_, underDual_;
  Memo<std::size_t, bool> replacing_, debugging_, embedding_, needingAreas_;
  Memo<std::size_t, Words> replacedByBooks_;
  Memo<std::string, Words> replacedByCallers_;
};

/// A portfolio whose members are read as a conversion would, each with what its callers say. Safe for several threads.
class ReadTree {
 public:
  /// Throws RunError.
  ReadTree(const WalkOptions& options, Profile& profile) : ReadTree(walk(options, profile)) {}
  explicit ReadTree(Portfolio portfolio) : portfolio_(std::move(portfolio)), library_(portfolio_, options_) {}

  /// One member in memory. It stays in its place.
  struct Loaded {
    /// Throws std::system_error.
    Loaded(ReadTree& tree, const Member& member);

    Neighbours neighbours;
    Content content;
    VersionText text;
  };

  [[nodiscard]] const Portfolio& portfolio() const { return portfolio_; }
  Library& library() { return library_; }
  [[nodiscard]] std::size_t indexOf(const Member& member) const { return portfolio_.indexOf(member); }

 private:
  Portfolio portfolio_;
  ConversionOptions options_;
  Library library_;
};

// The other files that matter to those which a user names alone.

/// The folder at which the tree of `file` starts: that of the profile, else the top of its repository; null if it has
/// neither.
std::optional<std::string> topOfTree(const std::string& file, const Profile& profile);

/// Reads the files that `options` name together with the copybooks that they need, which are not selected. Those are
/// looked for below `options.top` or, unless `isInTree`, beside the files. The rest of the tree is never opened.
std::unique_ptr<ReadTree> readWithBooks(WalkOptions options, bool isInTree, Profile& profile);

/// The files among which the callers of the named copybooks of `portfolio` may be: those of their tree, or else of
/// their folders.
std::vector<std::string> possibleCallers(const Portfolio& portfolio, const Profile& profile);

/// The neighbours of a member that is converted alone, in a tree that no run is about to change. It reads only the
/// books that it is asked about.
Neighbours booksOnDisk(std::vector<std::string> folders, Profile& profile);

}  // namespace cobfree
