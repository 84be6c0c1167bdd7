#pragma once

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <unordered_map>
#include <vector>

#include "member/conversion.h"

namespace cobfree {

/// What one member's words mean to other members.
struct Links {
  enum class Kind : std::uint8_t {
    Other,  ///< No COPY can mean it.
    Empty,
    Book,
    Program,
  };
  struct Copy {
    std::string name;
    std::string library;
    CallerFormat format;               ///< How the book is read there.
    bool included = false;             ///< By a precompiler or a library system.
    bool replacing = false;            ///< With a literal among the operands.
    bool followsOpenSentence = false;  ///< On cards, and no period stands before it.
    bool precedesHeader = false;       ///< On cards, and a section or paragraph in area A follows it.

    auto operator<=>(const Copy&) const = default;  // NOLINT(modernize-use-nullptr)
  };

  Kind kind = Kind::Other;
  std::vector<Copy> copies;
  std::vector<std::string> operands;  ///< The literals of its REPLACE statements and REPLACING phrases, in upper case.
  std::vector<std::string> replaced;  ///< The other words that those replace, likewise.
  bool replaces = false;              ///< It has a REPLACE with a literal, or cannot be read.
  bool debugs = false;                ///< It says WITH DEBUGGING MODE.
  bool embeds = false;                ///< A precompiler or a library system reads it.
  bool restsOnAreas = false;
  bool unreadable = false;        ///< So its reading is no guide to that of its books.
  bool declares = false;          ///< It opens with a SOURCE directive.
  bool opensWithHeader = false;   ///< Of a section or paragraph, in area A.
  bool endsOpen = false;          ///< No period ends its last sentence.
  bool needsOwnForm = false;      ///< It has no directive, and fixed form would misread it.
  bool needsFixedCaller = false;  ///< It has no directive, and free form would misread it.

  bool operator==(const Links&) const = default;
  [[nodiscard]] bool isCobol() const { return kind >= Kind::Empty; }
};

/// Why `copy` would misread a book with these links, in words that follow the book's name; empty if it would not.
std::string_view whyMisread(const Links::Copy& copy, const Links& book);

/// Whether a header in area A has no period before it where `copy` meets a book with these links.
inline bool lacksPeriod(const Links::Copy& copy, const Links& book) {
  return (copy.followsOpenSentence && book.opensWithHeader) || (copy.precedesHeader && book.endsOpen);
}

/// For a COPY of a book, or an INCLUDE.
std::optional<Links::Copy> copyOf(const Source& source, const Statement& statement);

Links linksOf(const DetectedMember& detected);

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
