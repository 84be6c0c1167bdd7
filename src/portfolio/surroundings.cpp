#include "portfolio/surroundings.h"

#include "base/system/files.h"
#include "base/system/places.h"
#include "base/text/paths.h"
#include "member/detect/recognition.h"
#include "portfolio/own_files.h"

namespace cobfree {
namespace {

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

}  // namespace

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

Neighbours::Reply BooksOnDisk::tell(Question question, std::string_view name) {
  return question == Question::BookIsConverted ? isConverted(name) : Neighbours::tell(question, name);
}

bool BooksOnDisk::isConverted(std::string_view name) {
  if (!members_) {
    members_.emplace();
    for (const std::string& folder : folders_) {
      for (const std::string& path : filesOfTree(folder))
        members_->emplace(bookKey(path), Member{path, below(folder, path)});
    }
  }
  bool vouched = false;
  for (auto [at, end] = members_->equal_range(bookKey(name)); at != end; ++at) {
    Member& member = at->second;
    if (!fitsSuffix(name, member.path)) continue;
    const std::optional<std::string> bytes = readSmallFile(member.file, kLargestFile);
    if (!bytes) return false;
    member.settings = &profile_.settingsFor(member.path);
    const Links links = readLinks(*bytes, member, {.copied = true}).links;
    if (links.kind != Links::Kind::Book) continue;
    if (links.needsFixedCaller || (!links.declares && !links.copies.empty())) return false;
    vouched = true;
  }
  return vouched;
}

}  // namespace cobfree
