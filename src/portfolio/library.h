#pragma once

#include <oneapi/tbb/collaborative_call_once.h>

#include <map>
#include <mutex>
#include <set>
#include <span>
#include <unordered_map>

#include "member/conversion.h"
#include "portfolio/walk.h"

namespace cobfree {

/// Answers what one member needs to know of the others. Each answer depends on the sources alone, never on the order
/// of the run, so that any `-j` gives the same result. Safe for several threads.
class Library {
 public:
  /// With `selectedOnly`, a member that the run does not select is known to stay as it is.
  Library(const Portfolio& portfolio, const ConversionOptions& options, bool selectedOnly = false);

  bool answer(std::size_t asker, Neighbours::Question question, std::string_view book);

  /// The members that a COPY of `book` names.
  [[nodiscard]] std::span<const std::size_t> named(std::string_view book) const;
  /// Of those, the ones that a compiler might take for the COPY in `asker`, the likeliest first.
  [[nodiscard]] std::vector<std::size_t> nearest(std::size_t asker, std::string_view book,
                                                 std::string_view library = {}) const;

  /// Spares a second reading of a member that the run has read.
  void note(std::size_t index, Links links);
  const Links& linksOfMember(std::size_t index);

 private:
  /// A silent book is in free form without a directive, so it is read as its caller says.
  enum class Fate : std::uint8_t { InTargetForm, FreeAndSilent, OtherLanguage, Left, LeftFreeAndSilent };
  struct Verdict {
    std::vector<std::size_t> inTargetForm, left;  ///< At most two of each: one may be the asker.
    bool silent = false;
  };
  class Assuming;

  Fate trial(std::size_t index, bool booksConverted);
  Fate fateOf(std::size_t index);
  const Verdict& verdictOn(std::string_view book);
  /// The members that copying `books` may bring in; `complete` becomes false if a book is missing.
  std::set<std::size_t> closure(std::vector<std::string> books, bool& complete);
  bool anyLinked(std::size_t asker, std::string_view book, bool Links::*flag, bool ifMissing);
  std::set<std::size_t> copiedUnder(bool Links::*flag, bool ifMissing, std::vector<std::string> Links::*listed);
  bool isCopied(std::size_t index, Neighbours::Question question);

  const Portfolio& portfolio_;
  const ConversionOptions& options_;
  bool selectedOnly_;
  std::unordered_map<std::string, std::vector<std::size_t>> byKey_;

  std::mutex mutex_;
  std::vector<std::unique_ptr<const Links>> links_;
  std::map<std::string, Verdict> verdicts_;
  tbb::collaborative_once_flag allRead_;
  std::mutex copiedMutex_;
  std::map<Neighbours::Question, std::set<std::size_t>> copied_;
};

}  // namespace cobfree
