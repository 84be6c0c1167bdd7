#include <map>
#include <system_error>

#include "base/system/parallel.h"
#include "base/text/ascii.h"
#include "base/text/paths.h"
#include "cobol/lines/host_statements.h"
#include "cobol/syntax/outline.h"
#include "member/detect/encodings.h"
#include "member/detect/storage.h"
#include "portfolio/walk.h"

namespace cobfree {
namespace {

/// A deck's first statement, or BASIS after any option cards and comments, lies within so many bytes.
constexpr std::size_t kPeekSize = 2048;
std::optional<std::string> baseNamedIn(std::string_view bytes, const TextOptions& options) {
  Diagnostics ignored;
  const std::optional<Text> text = decodeAsStored(bytes, options, ignored);
  for (std::string_view rest = text ? text->chars : ""; !rest.empty();) {
    const std::string_view line = takeLine(rest);
    if (const std::optional<std::string_view> base = findBasis(line)) return std::string(*base);
    const bool comment = line.size() > kSequenceWidth && contains("*/", line[kSequenceWidth]);
    if (!comment && !trim(line).empty() && !findOptionCard(line)) break;
  }
  return std::nullopt;
}

struct Sighting {
  std::optional<Deck> deck;
  std::optional<std::string> base;
};

/// Notes the size, the mode and perhaps the fingerprint of a file. True if it may be a deck, or have a BASIS statement.
bool peekAt(Member& member, bool fingerprints) {
  constexpr std::size_t kSmallFile = std::size_t{1} << 20;
  try {
    const File file = File::open(member.file);
    const FileStatus status = file.status();
    std::tie(member.size, member.mode, member.group) = std::tie(status.size, status.mode, status.group);
    const bool isRead = fingerprints && status.size <= kSmallFile;
    const Bytes bytes = file.read(0, isRead ? status.size : kPeekSize);
    if (status.size > kLargestFile) return false;
    if (fingerprints) member.fingerprint = {isRead ? digestOf(bytes.view()) : file.digest(), status.mode};
    const std::string start = roughAscii(bytes.view(), kPeekSize);
    return mayBeDeck(start) || contains(start, "BASIS ") || contains(start, "basis ");
  } catch (const std::system_error&) {
    return false;  // Reported when the member's turn comes.
  }
}

Sighting look(Member& member) {
  try {
    const Content content = load(member);
    const std::string_view bytes = content.bytes.view();
    if (!member.excluded && !member.outside && mayBeDeck(roughAscii(bytes, kPeekSize)))
      return {splitDeck(bytes, member.settings->text, member.found), std::nullopt};
    return {std::nullopt, baseNamedIn(bytes, member.settings->text)};
  } catch (const std::system_error&) {
    return {};
  }
}

void addMembersOf(const Deck& deck, const Member& file, std::vector<Member>& members) {
  const std::size_t nameStart = file.path.size() - fileNameOf(file.path).size();
  const std::size_t dot = file.path.rfind('.');
  const std::string folder = file.path.substr(0, dot != kNone && dot > nameStart + 1 ? dot : kNone);
  for (const Deck::Member& part : deck.members) {
    Member& member =
        members.emplace_back(Member{.path = folder + '/' + part.name, .file = file.file, .root = file.root});
    member.deck = std::make_shared<const Member::InDeck>(Member::InDeck{deck.packing, part.offset, part.size});
    if (&part == &deck.members.front()) {
      // The lines of these warnings are the deck's, not the member's.
      for (Diagnostic warning : file.found) {
        warning.message += fmt::format(" (line {} of the deck)", std::exchange(warning.location, {}).line);
        member.found.add(std::move(warning));
      }
    }
  }
}

}  // namespace

void survey(Portfolio& portfolio, const WalkOptions& options, const std::function<void(Member&)>& configure) {
  std::vector<Member>& members = portfolio.members;
  std::vector<char> worthALook(members.size());
  forEachInParallel(members.size(), [&](std::size_t index) {
    worthALook[index] = static_cast<char>(members[index].hasContent && peekAt(members[index], options.fingerprints));
  });
  std::vector<std::pair<std::size_t, Sighting>> sightings;
  for (std::size_t index = 0; index < members.size(); ++index) {
    if (worthALook[index] != 0) sightings.emplace_back(index, Sighting());
  }
  const auto lookAt = [&](std::size_t at) {
    sightings[at].second = look(members[sightings[at].first]);
    return InOrder();
  };
  forEachMember({sightings.size(), [&](std::size_t at) { return members[sightings[at].first].size; }}, lookAt,
                Order::Any, [](std::size_t) { return InOrder(); });
  std::erase_if(sightings, [](const auto& one) { return !one.second.deck && !one.second.base; });

  std::vector<Member> unpacked;
  std::map<std::string, std::string> editors;
  const auto noteBase = [&](const Member& editor, const std::string& base) {
    std::string& first = editors[bookKey(base)];
    if (first.empty() || editor.path < first) first = editor.path;
  };
  for (const auto& [index, sighting] : sightings) {
    Member& member = members[index];
    if (sighting.base) {
      noteBase(member, *sighting.base);
    } else if (options.inPlace) {
      member.found.add(diagnose(Code::BadDeck, {}, "--in-place cannot turn a file into a folder; use -o"));
    } else if (sighting.deck) {
      addMembersOf(*sighting.deck, member, unpacked);
      member.path.clear();
    }
  }
  if (std::ranges::any_of(members, [](const Member& member) { return member.found.has(Code::BadDeck); })) {
    portfolio.doubt = "a deck cannot be split";
  }
  std::erase_if(members, [](const Member& member) { return member.path.empty(); });
  for (Member& member : unpacked) {
    configure(member);
    const Content content = load(member);
    std::tie(member.size, member.mode, member.group) = std::tuple(content.bytes.size(), content.mode, content.group);
    if (options.fingerprints) member.fingerprint = {digestOf(content.bytes.view()), content.mode};
    if (contains(roughAscii(content.bytes.view(), kPeekSize), "BASIS ")) {
      if (const auto base = baseNamedIn(content.bytes.view(), member.settings->text)) noteBase(member, *base);
    }
    members.push_back(std::move(member));
  }
  for (Member& member : members) {
    const auto editor = editors.empty() || member.excluded ? editors.end() : editors.find(bookKey(member.path));
    if (editor == editors.end() || editor->second == member.path) continue;
    member.found.add(
        diagnose(Code::Basis, {}, fmt::format("{} edits this member by sequence number", printable(editor->second))));
  }
}

}  // namespace cobfree
