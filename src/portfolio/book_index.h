#pragma once

#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <unordered_map>
#include <vector>

#include "portfolio/walk.h"

namespace cobfree {

/// Values that are worked out once. Two threads may both work one out; the first to finish counts, so `make` must give
/// the same for both. No lock is held meanwhile, and so it may ask for other values.
template <typename Key, typename Value>
class Memo {
 public:
  template <typename Make>
  const Value& get(const Key& key, Make make) {
    if (const Value* known = find(key)) return *known;
    return put(key, make());
  }

  const Value* find(const Key& key) {
    const std::scoped_lock lock(mutex_);
    const auto found = values_.find(key);
    return found == values_.end() ? nullptr : &found->second;
  }

  const Value& put(const Key& key, Value value) {
    const std::scoped_lock lock(mutex_);
    return values_.try_emplace(key, std::move(value)).first->second;
  }

 private:
  std::mutex mutex_;
  std::unordered_map<Key, Value> values_;
};

/// Whether some property holds of a key, or of any key that it leads to. All answers together cost no more than one
/// walk of the graph, cycles or not. Safe for several threads.
class Reach {
 public:
  /// Says whether the property holds of `key` itself, and adds the keys that it leads to.
  using Step = std::function<bool(const std::string& key, std::vector<std::string>& next)>;

  explicit Reach(Step step) : step_(std::move(step)) {}

  bool from(const std::string& key);

 private:
  Step step_;
  std::mutex mutex_;
  std::unordered_map<std::string, bool> known_;
};

/// Which members a COPY names, and which members copy a book. It reads all members when it is first asked, and is
/// safe for several threads. A key is a name as `bookKey` gives it.
class BookIndex {
 public:
  explicit BookIndex(const Portfolio& portfolio) : portfolio_(portfolio) {}

  /// The COBOL members of one key.
  struct Namesakes {
    std::vector<std::size_t> all;
    std::vector<std::size_t> books;  ///< What a COPY means: those that are no programs, or all if there are none.
  };
  using Call = LinkGraph::Call;
  struct Nearest {
    std::optional<std::size_t> member;
    bool ambiguous = false;
  };

  [[nodiscard]] std::string keyOf(std::size_t index) const { return bookKey(portfolio_.members[index].path); }
  const LinkGraph& graph();
  const Links& linksOfMember(std::size_t index) { return graph().linksOf(index); }
  const CopyUses& usesOf(std::size_t index);
  /// Null if this run has not read the member yet.
  const Decision* decisionOn(std::size_t index) {
    return portfolio_.members.size() == 1 ? nullptr : graph().decisionOn(index);
  }

  const Namesakes& named(const std::string& key);
  const std::vector<Call>& callsOf(const std::string& key, bool includedOnly = false);
  /// Whether a COPY can mean the member: it is no program, or no book has its name.
  bool isCopied(std::size_t index, bool includedOnly = false);
  /// The member that a compiler would most likely take for a COPY in `asker`.
  Nearest nearest(std::size_t asker, const std::string& book, const std::string& library);
  /// Why a COPY in `asker` would misread that member, in words that follow its name; empty if it would not.
  std::string_view faultOf(std::size_t asker, const Links::Copy& copy);
  /// The statements of `source`, which is a text of `asker`, that have such a fault.
  struct Misreading {
    const Statement* statement;
    Links::Copy copy;
    std::string_view fault;
  };
  std::vector<Misreading> misreadingsIn(std::size_t asker, const Source& source);
  bool hasLibrary(std::string_view library);

 private:
  /// A book without a directive is read in its caller's form, and so are the books that it copies.
  bool passesOnToCards(std::size_t book, std::vector<std::string>& next);

  const Portfolio& portfolio_;
  Reach reachesCards_{[this](const std::string& book, std::vector<std::string>& next) {
    return passesOnToCards(std::stoul(book), next);
  }};
  std::once_flag graphBuilt_;
  std::optional<LinkGraph> graph_;
  Memo<std::string, Namesakes> namesakes_;
  Memo<std::string, std::vector<Call>> includes_;
  Memo<std::string, std::vector<std::size_t>> likeliest_;
  std::once_flag foldersListed_;
  std::set<std::string> folders_;
};

/// All members in groups, each member in a later group than the books that it copies. Of books that copy each other,
/// one comes first.
std::vector<std::vector<std::size_t>> booksFirst(const Portfolio& portfolio, BookIndex& books);

}  // namespace cobfree
