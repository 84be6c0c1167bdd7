#include <condition_variable>

#include "base/system/process.h"
#include "cobol/lines/directive.h"
#include "portfolio/walk.h"

namespace cobfree {
namespace {

/// The members that are worked on at one time have no more bytes, unless one is alone. A member takes up to about ten
/// times its size in memory.
constexpr std::size_t kBytesInFlight = std::size_t{8} << 20;

class MemoryBound {
 public:
  /// Waits until there is room for `bytes`. Null if memory runs out.
  std::optional<InOrder> tryWork(std::size_t bytes, const MemberWork& work, std::size_t index) {
    const std::size_t share = std::clamp<std::size_t>(bytes, 1, kBytesInFlight);
    take(share);
    const auto release = [&](MemoryBound* /*bound*/) { giveBack(share); };
    const std::unique_ptr<MemoryBound, decltype(release)> held(this, release);
    try {
      return work(index);
    } catch (const std::bad_alloc&) {
      return std::nullopt;
    }
  }

 private:
  void take(std::size_t share) {
    const std::scoped_lock turn(queue_);
    std::unique_lock lock(mutex_);
    released_.wait(lock, [&] { return taken_ + share <= kBytesInFlight; });
    taken_ += share;
  }

  void giveBack(std::size_t share) {
    const std::scoped_lock lock(mutex_);
    taken_ -= share;
    released_.notify_one();
  }

  std::size_t taken_ = 0;
  std::mutex queue_;  ///< Held by the one who waits, so that small members do not pass a large one.
  std::mutex mutex_;
  std::condition_variable released_;
};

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

void forEachMember(const MemberSizes& members, const MemberWork& work, Order order, const MemberWork& withoutMemory) {
  MemoryBound bound;
  const MemberWork bounded = [&](std::size_t index) {
    for (const std::size_t bytes : {members.of(index), kBytesInFlight}) {
      if (std::optional<InOrder> rest = bound.tryWork(bytes, work, index)) return std::move(*rest);
    }
    if (!withoutMemory) throw std::bad_alloc();
    return withoutMemory(index);
  };
  if (order == Order::Members) return forEachInOrder(members.count, bounded);
  forEachInParallel(members.count, bounded);
}

Content load(const Member& member, bool startOnly) {
  constexpr std::size_t kStartSize = std::size_t{80} * 1024;
  const File file = File::open(member.file);
  const FileStatus status = file.status();
  Content content;
  content.mode = status.mode & member.allowedMode;
  content.group = status.group;
  content.tooLarge = !member.deck && status.size > (startOnly ? kStartSize : kLargestFile);
  const std::size_t size = member.deck ? member.deck->size : content.tooLarge ? kStartSize : status.size;
  content.bytes = file.read(member.deck ? member.deck->offset : 0, size);
  if (member.deck) content.bytes = unpack(content.bytes.view(), member.deck->packing);
  if (member.crlf && !content.tooLarge) content.bytes = Bytes(withLineEnds(content.bytes.view(), *member.crlf));
  return content;
}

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
