#pragma once

#include <map>
#include <set>

#include "compare/version_text.h"
#include "portfolio/book_index.h"

namespace cobfree {

/// Decides which members change their form, so that every caller can still read its books afterwards.
///
/// Each member is converted on trial, hoping that all its books convert. Then whatever stays is carried along the
/// references until nothing more does. So the result depends on the sources alone, never on the order of the run. Only
/// the members that a question depends on are tried. Safe for several threads.
class Plan {
 public:
  /// Answers the questions that do not depend on the plan.
  using Facts = std::function<Neighbours::Reply(std::size_t asker, Neighbours::Question, std::string_view name)>;

  Plan(const Portfolio& portfolio, const ConversionOptions& options, BookIndex& index, Facts facts)
      : portfolio_(portfolio), options_(options), index_(index), facts_(std::move(facts)) {}

  static bool decides(Neighbours::Question question);
  Neighbours::Reply tell(std::size_t asker, Neighbours::Question question, std::string_view book);

 private:
  enum class PlannedForm : std::uint8_t {
    Changes,
    InTargetForm,
    NeedsFixedCaller,  ///< It is dual afterwards, and so has no island for a book of its own that stays.
    Stays,
  };
  struct State {
    PlannedForm planned = PlannedForm::Stays;
    std::string whyItMustStay = {};
  };
  /// What is known of the members of one key. Of those that vouch and those that stay, two are enough, since one may be
  /// the member that asks.
  struct Verdict {
    std::vector<std::size_t> vouching, staying;
    bool needsOwnForm = false;
    bool staysFixed = false;
    bool needsFixedCaller = false;

    std::string suffix;
    std::vector<Verdict> bySuffix;  ///< The same for the members of each suffix.

    void add(std::size_t member, const Links& links, PlannedForm planned);
    [[nodiscard]] bool says(std::size_t asker, Neighbours::Question question, std::string_view name) const;
  };

  class Settling;

  PlannedForm trial(std::size_t member, const std::function<Verdict(const std::string& key)>& verdictOn);
  [[nodiscard]] Neighbours neighboursOnTrial(std::size_t member,
                                             std::function<Verdict(const std::string&)> verdictOn) const;
  PlannedForm formOnTrial(std::size_t member);
  Verdict verdictFrom(const std::string& key, const std::function<PlannedForm(std::size_t)>& plannedFormOf);
  /// It becomes dual, or takes the form that it has on the host. Then no caller can hold it back.
  bool suitsEveryCaller(std::size_t member);
  /// Whether only a precompiler's INCLUDE can hold the member back, since its result says its own form.
  [[nodiscard]] bool onlyIncludesBind(std::size_t member) const;
  const Verdict& verdictOn(const std::string& key);
  PlannedForm plannedFormAfter(std::size_t member, const Conversion& conversion);

  const Portfolio& portfolio_;
  const ConversionOptions& options_;
  BookIndex& index_;
  Facts facts_;
  Memo<std::size_t, PlannedForm> formsOnTrial_;
  Memo<std::string, Verdict> hopefulVerdicts_;
  Memo<std::size_t, State> states_;
  Memo<std::string, Verdict> verdicts_;
  std::mutex settling_;
};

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
