#pragma once

#include <functional>
#include <map>
#include <memory>
#include <unordered_map>

#include "portfolio/links.h"

namespace cobfree {

/// What the COPY statements of other members say of a member's name.
struct CopyUses {
  bool copied = false;
  bool spelled = false;  ///< With the member's suffix; if it has none, no other file but a program has its name.
  std::vector<CallerFormat> formats = {};  ///< None if all its callers are read as usual.

  [[nodiscard]] Neighbours::Reply tell(Neighbours::Question question) const;
  [[nodiscard]] std::string text() const;
};

/// The links of a member under one uses, and the parts of that uses which reading it asked for.
struct LinksRead {
  Links links;
  bool askedCopied = false;
  bool askedSpelled = false;
  bool askedFormats = false;
  std::unique_ptr<const Decision> decision = nullptr;  ///< Not kept from night to night.
};

/// By its suffix, which is no proof.
bool looksLikeProgram(std::string_view path);

/// Reads `bytes` as a conversion would.
LinksRead readLinks(std::string_view bytes, const Member& member, const CopyUses& uses);

/// Who copies whom. How a book is read, and whether it is COBOL at all, depends on its callers, and what it copies
/// depends on that. So programs are read first, and a member is read again if its callers turn out to say something
/// new. The result does not depend on the number of threads.
class LinkGraph {
 public:
  /// A member that is to be read, and what comes of that.
  struct Request {
    std::size_t member = 0;
    const CopyUses& uses;
    std::shared_ptr<const LinksRead> links = nullptr;
  };
  using Read = std::function<void(std::vector<Request>& round)>;

  LinkGraph(const std::vector<Member>& members, const Read& read);

  /// A COPY or INCLUDE.
  struct Call {
    std::size_t caller = 0;
    const Links::Copy* copy = nullptr;
  };

  [[nodiscard]] const Links& linksOf(std::size_t member) const { return nodes_[member].read->links; }
  [[nodiscard]] const Decision* decisionOn(std::size_t member) const { return nodes_[member].read->decision.get(); }
  [[nodiscard]] const CopyUses& usesOf(std::size_t member) const { return nodes_[member].uses; }
  /// In the order of the callers. A key is a name as `bookKey` gives it.
  [[nodiscard]] const std::vector<Call>& callsOf(const std::string& key) const;
  [[nodiscard]] const std::vector<std::size_t>& membersOf(const std::string& key) const;

 private:
  struct Node {
    std::shared_ptr<const LinksRead> read;
    CopyUses uses;
    unsigned readings = 0;
  };
  /// How many COPY statements have each suffix and format. Those of a member that cannot be read have no format.
  using Tally = std::map<std::pair<std::string, std::optional<CallerFormat>>, std::ptrdiff_t>;
  struct Name {
    std::vector<std::size_t> members;
    Tally tally;
    std::vector<Call> calls;
  };

  void settle(std::vector<std::size_t> round, const Read& read);
  [[nodiscard]] CopyUses usesNow(std::size_t member) const;
  /// Notes the member's present uses. True if it must be read for that.
  bool update(std::size_t member);

  const std::vector<Member>& members_;
  std::vector<Node> nodes_;
  std::unordered_map<std::string, Name> names_;
};

/// The links of a member as a value of a cache.
std::string formatLinks(const LinksRead& read);
LinksRead parseLinks(std::string_view text);

}  // namespace cobfree
