#pragma once

#include <set>
#include <span>
#include <unordered_set>

#include "member/links.h"
#include "portfolio/memo.h"
#include "portfolio/walk.h"

namespace cobfree {

/// Which members a COPY names, and which members copy a book. It reads a member only when that is asked about, and is
/// safe for several threads. A key is a name as `bookKey` gives it.
class BookIndex {
 public:
  explicit BookIndex(const Portfolio& portfolio);

  /// The COBOL members of one key.
  struct Namesakes {
    std::vector<std::size_t> all;
    std::vector<std::size_t> books;  ///< What a COPY means: those that are no programs, or all if there are none.
  };
  /// A COPY or INCLUDE of a key.
  struct Call {
    std::size_t caller = 0;
    const Links::Copy* copy = nullptr;
  };
  struct Nearest {
    std::optional<std::size_t> member;
    bool ambiguous = false;
  };

  [[nodiscard]] std::string keyOf(std::size_t index) const { return bookKey(portfolio_.members[index].path); }
  const Links& linksOfMember(std::size_t index);
  /// Spares a second reading of a member that the run has read.
  void note(std::size_t index, const Intake& intake);

  /// Whether some member seems to copy this one. No member is read for that.
  bool seemsCopied(std::size_t index);
  const Namesakes& named(const std::string& key);
  /// The members of the key whose suffix does not speak against COBOL, found without reading any.
  [[nodiscard]] std::vector<std::size_t> likelyNamed(const std::string& key) const;
  /// In the order of the callers. With `includedOnly`, members without an INCLUDE are not even read.
  const std::vector<Call>& callsOf(const std::string& key, bool includedOnly = false);
  /// Whether a COPY can mean the member: it is no program, or no book has its name.
  bool isCopied(std::size_t index, bool includedOnly = false);
  bool isCopiedByName(std::size_t index);
  /// The member that a compiler would most likely take for a COPY in `asker`.
  Nearest nearest(std::size_t asker, const std::string& book, const std::string& library);
  bool hasLibrary(std::string_view library);

 private:
  using Lists = std::unordered_map<std::string, std::vector<std::size_t>>;

  const Links& linksAlone(std::size_t index);
  Links read(std::size_t index, bool named);
  std::span<const std::size_t> mentioning(const std::string& key, bool includedOnly);
  void addCalls(std::size_t caller, const std::string& key, bool includedOnly, std::vector<Call>& calls);

  const Portfolio& portfolio_;
  Lists byKey_;
  std::array<Lists, 2> byMention_;  ///< Of all members, and of those that may have an INCLUDE.
  std::once_flag mentionsGathered_;
  std::unordered_set<std::string_view> seemCopied_;
  std::array<std::once_flag, 2> wereRead_;
  Memo<std::size_t, Links> alone_;
  Memo<std::size_t, Links> whenNamed_;
  Memo<std::string, Namesakes> namesakes_;
  std::array<Memo<std::string, std::vector<Call>>, 2> calls_, firstCalls_;
  Memo<std::string, bool> spelled_;
  Memo<std::size_t, std::unordered_multimap<std::string, const Links::Copy*>> copiesByKey_;
  Memo<std::string, std::vector<std::size_t>> likeliest_;
  std::once_flag foldersListed_;
  std::set<std::string> folders_;
};

}  // namespace cobfree
