#include <charconv>
#include <set>

#include "portfolio/library.h"

namespace cobfree {
namespace {

/// git puts a name with unusual bytes in quotes, and writes those as C does: `"PR\303\204MIE.cbl"`.
std::string unquoted(std::string_view name) {
  if (name.size() < 2 || !name.starts_with('"') || !name.ends_with('"')) return std::string(name);
  constexpr std::string_view kLetters = "abtnvfr";
  std::string plain;
  for (std::string_view rest = name.substr(1, name.size() - 2); !rest.empty();) {
    plain += takeUntil(rest, '\\');
    if (rest.empty()) break;
    unsigned byte = kLetters.find(rest[0]) == kNone ? byteOf(rest[0]) : '\a' + kLetters.find(rest[0]);
    const char* end = std::from_chars(rest.data(), rest.data() + std::min<std::size_t>(rest.size(), 3), byte, 8).ptr;
    plain += static_cast<char>(byte);
    rest.remove_prefix(std::max<std::size_t>(static_cast<std::size_t>(end - rest.data()), 1));
  }
  return plain;
}

/// A list may spell a member from the current folder or from its source, and it may name one that is gone.
std::string pathOfListed(const Portfolio& portfolio, const std::string& name) {
  std::string asListed = normalPath(name);
  if (portfolio.find(asListed) != nullptr && kindAt(name) == FileKind::Unknown) return asListed;
  std::vector<std::string> meanings;
  const auto addMeanings = [&](const Portfolio::Root& root, const std::string& path) {
    for (const std::string& way : root.outside ? std::vector<std::string>() : relativePathsUnder(root.folder, path))
      meanings.push_back(root.prefix + way);
  };
  for (const Portfolio::Root& root : portfolio.roots) addMeanings(root, name);
  if (meanings.empty()) meanings.push_back(asListed);
  if (portfolio.roots.front().prefix.empty() && portfolio.find(meanings.front()) == nullptr &&
      kindAt(name) == FileKind::Unknown)
    addMeanings(portfolio.roots.front(), seenFrom(portfolio.roots.front().folder, name));
  const auto known =
      std::ranges::find_if(meanings, [&](const std::string& path) { return portfolio.find(path) != nullptr; });
  return known != meanings.end() ? *known : meanings.front();
}

using FilesByKey = std::multimap<std::string, std::string>;

FilesByKey possibleBooks(const WalkOptions& options, bool isInTree) {
  FilesByKey files;
  std::set<std::string> known;
  std::set<std::string> folders;
  for (const std::string& source : options.sources) {
    known.insert(realPath(source));
    folders.insert(isInTree ? options.top.value_or(".") : seenFrom(folderOf(source), "."));
  }
  for (const std::string& folder : folders) {
    const std::string real = realPath(folder);
    const std::string shown = relativePath(folder);
    std::vector<std::string> names = isInTree ? filesOfTree(folder) : std::vector<std::string>();
    if (!isInTree) {
      for (const auto& [name, kind] : listFolder(folder)) names.push_back(name);
    }
    for (const std::string& name : names) {
      if (!known.contains(below(real, name))) files.emplace(bookKey(name), normalPath(below(shown, name)));
    }
  }
  return files;
}

std::vector<Links::Copy> copiesOfBook(const std::string& file, Profile& profile) {
  const std::optional<std::string> bytes = kindAt(file) == FileKind::Regular ? readSmallFile(file) : std::nullopt;
  if (!bytes) return {};
  const Member book{.path = file, .file = file, .settings = &settingsOfFile(profile, file, file)};
  return readLinks(*bytes, book, {.copied = true, .spelled = true}).links.copies;
}

using MembersByKey = std::multimap<std::string, Member>;

bool isConvertedOnDisk(MembersByKey& members, std::string_view name, Profile& profile) {
  bool vouched = false;
  for (auto [at, end] = members.equal_range(bookKey(name)); at != end; ++at) {
    Member& member = at->second;
    if (!fitsSuffix(name, member.path)) continue;
    const std::optional<std::string> bytes = readSmallFile(member.file, kLargestFile);
    if (!bytes) return false;
    member.settings = &profile.settingsFor(member.path);
    const Links links = readLinks(*bytes, member, {.copied = true}).links;
    if (links.kind != Links::Kind::Book) continue;
    if (links.needsFixedCaller || (!links.declares && !links.copies.empty())) return false;
    vouched = true;
  }
  return vouched;
}

}  // namespace

std::vector<std::string> selectMembers(Portfolio& portfolio, std::string_view list) {
  std::set<std::string> wanted;
  // PowerShell and Notepad save a list with a byte-order mark. Other lists have the bytes of the names.
  const bool recoded = detectEncoding(list, nullptr).markSize > 0;
  const std::string decoded = recoded ? asUtf8(list) : "";
  if (recoded) list = decoded;
  for (const bool nul = contains(list, '\0'); !list.empty();) {
    const std::string_view name = nul ? takeUntil(list, '\0') : takeLine(list);
    if (trim(name).empty()) continue;
    // A name may really end in a blank, or have quotes.
    std::string path = pathOfListed(portfolio, pathFrom(name));
    if (portfolio.find(path) == nullptr && !nul) path = pathOfListed(portfolio, pathFrom(unquoted(trim(name))));
    wanted.insert(std::move(path));
  }
  std::set<std::string> unseen = wanted;
  for (Member& member : portfolio.members) {
    // A deck is listed by its own name, which has the suffix that its folder lacks.
    const std::string_view deckName = fileNameOf(member.file);
    const std::string listed = member.deck ? below(folderOf(folderOf(member.path)), deckName) : member.path;
    member.selected = !member.outside && (wanted.contains(listed) || wanted.contains(member.path));
    unseen.erase(listed);
    unseen.erase(member.path);
  }
  return {unseen.begin(), unseen.end()};
}

std::optional<std::string> topOfTree(const std::string& file, const Profile& profile) {
  const std::string own = seenFrom(folderOf(profile.name()), ".");
  return !profile.isBuiltIn() && relativePathUnder(own, file) ? own : folderAboveWith(file, ".git");
}

std::vector<std::string> possibleCallers(const Portfolio& portfolio, const Profile& profile) {
  BookIndex index(portfolio);
  std::array<WalkOptions, 2> places;  // Of the books that lie in no tree, and of those that do.
  for (std::size_t at = 0; at < portfolio.members.size(); ++at) {
    const Member& member = portfolio.members[at];
    if (!member.named || index.linksOfMember(at).kind != Links::Kind::Book) continue;
    const std::optional<std::string> top = topOfTree(member.file, profile);
    WalkOptions& place = places.at(top ? 1 : 0);
    place.sources.push_back(member.file);
    place.top = top;
  }
  std::vector<std::string> files;
  for (const WalkOptions& place : places) {
    for (const auto& [key, file] : possibleBooks(place, place.top.has_value())) {
      // A program may have the name of its copybook, but another copybook of that name is none of this run's.
      if (kindAt(file) == FileKind::Regular && (index.graph().membersOf(key).empty() || looksLikeProgram(file)))
        files.push_back(file);
    }
  }
  return files;
}

std::unique_ptr<ReadTree> readWithBooks(WalkOptions options, bool isInTree, Profile& profile) {
  std::optional<FilesByKey> books;
  const std::size_t named = options.sources.size();
  for (;;) {
    Portfolio portfolio = walk(options, profile);
    for (Member& member : portfolio.members) member.selected = member.root < named;
    auto tree = std::make_unique<ReadTree>(std::move(portfolio));
    std::set<std::string> keys;
    for (std::size_t index = 0; index < tree->portfolio().members.size(); ++index) {
      for (const Links::Copy& copy : tree->library().index().linksOfMember(index).copies)
        keys.insert(bookKey(copy.name));
    }
    if (keys.empty()) return tree;
    if (!books) books = possibleBooks(options, isInTree);
    const std::size_t before = options.sources.size();
    // Each book is asked at once for its own, since a walk for each level of a chain would be quadratic.
    for (std::vector<std::string> open(keys.begin(), keys.end()); !open.empty();) {
      const auto [first, last] = books->equal_range(open.back());
      open.pop_back();
      for (auto book = first; book != last; ++book) {
        if (!identityOf(book->second) || isFolder(book->second)) continue;
        options.sources.push_back(book->second);
        for (const Links::Copy& copy : copiesOfBook(book->second, profile)) open.push_back(bookKey(copy.name));
      }
      books->erase(first, last);
    }
    if (options.sources.size() == before) return tree;
  }
}

Neighbours booksOnDisk(std::vector<std::string> folders, Profile& profile) {
  return {[folders = std::move(folders), &profile, members = std::make_shared<MembersByKey>()](
              Neighbours::Question question, std::string_view name) {
    if (question != Neighbours::Question::BookIsConverted) return Neighbours::tellAlone(question, name);
    for (const std::string& folder : members->empty() ? std::span(folders) : std::span<const std::string>()) {
      for (const std::string& path : filesOfTree(folder))
        members->emplace(bookKey(path), Member{path, below(folder, path)});
    }
    return Neighbours::Reply{isConvertedOnDisk(*members, name, profile)};
  }};
}

}  // namespace cobfree
