#include "portfolio/survey.h"

#include <map>
#include <mutex>
#include <system_error>

#include "format/host_statements.h"
#include "reading/encodings.h"
#include "reading/storage.h"
#include "syntax/outline.h"
#include "system/parallel.h"
#include "text/ascii.h"
#include "text/paths.h"

namespace cobfree {
namespace {

/// A deck's first statement, or BASIS after any option cards and comments, lies within so many bytes.
constexpr std::size_t kPeekSize = 2048;
/// The files that are looked at together have at most so many bytes, unless one is alone.
constexpr std::size_t kBytesSurveyed = std::size_t{32} << 20;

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

void noteContent(Member& member, const Content& content, bool stamps) {
  member.size = content.tooLarge ? File::open(member.file).status().size : content.bytes.size();
  member.mode = content.mode;
  member.group = content.group;
  if (stamps && !content.tooLarge) member.stamp = {digestOf(content.bytes.view()), content.mode};
}

Sighting look(Member& member, bool stamps, Allowance& inFlight) {
  Sighting sighting;
  try {
    std::optional<Allowance::Share> held;
    const Content content = load(member, false, [&](std::size_t size) { held.emplace(inFlight, size); });
    noteContent(member, content, stamps);
    const std::string start = roughAscii(content.bytes.view(), kPeekSize);
    const bool deck = !member.excluded && !member.outside && !content.tooLarge && mayBeDeck(start);
    if (!deck && !contains(start, "BASIS ") && !contains(start, "basis ")) return sighting;
    if (deck) sighting.deck = splitDeck(content.bytes.view(), member.settings->text, member.found);
    if (!deck) sighting.base = baseNamedIn(content.bytes.view(), member.settings->text);
  } catch (const std::system_error&) {
    return {};  // Reported when the member's turn comes.
  } catch (const std::bad_alloc&) {
    member.size = kLargestFile;
    return {};
  }
  return sighting;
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
  Allowance inFlight(kBytesSurveyed);
  std::mutex mutex;
  std::map<std::size_t, Sighting> sightings;
  forEachInParallel(members.size(), [&](std::size_t index) {
    Sighting sighting = members[index].hasContent ? look(members[index], options.stamps, inFlight) : Sighting();
    if (!sighting.deck && !sighting.base) return;
    const std::scoped_lock lock(mutex);
    sightings.emplace(index, std::move(sighting));
  });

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
    noteContent(member, content, options.stamps);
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
