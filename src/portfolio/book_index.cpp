#include "portfolio/book_index.h"

#include <system_error>

#include "system/parallel.h"
#include "text/paths.h"

namespace cobfree {
namespace {

/// The neighbours of a member whose links are read: it is taken to be wanted, and nothing else is known.
class Alone : public Neighbours {
 public:
  explicit Alone(bool named) : named_(named) {}
  std::string tell(Question question, std::string_view /*name*/) override {
    return answerOf(question == Question::Copied || (named_ && question == Question::CopiedByName));
  }

 private:
  bool named_;
};

std::span<const std::size_t> listIn(const std::unordered_map<std::string, std::vector<std::size_t>>& lists,
                                    const std::string& key) {
  const auto found = lists.find(key);
  return found == lists.end() ? std::span<const std::size_t>() : found->second;
}

}  // namespace

BookIndex::BookIndex(const Portfolio& portfolio) : portfolio_(portfolio) {
  for (std::size_t index = 0; index < portfolio.members.size(); ++index) byKey_[keyOf(index)].push_back(index);
}

bool BookIndex::seemsCopied(std::size_t index) {
  std::call_once(mentionsGathered_, [&] {
    for (const Member& member : portfolio_.members)
      seemCopied_.insert(member.mentions.keys.begin(), member.mentions.keys.end());
  });
  return seemCopied_.contains(keyOf(index));
}

Links BookIndex::read(std::size_t index, bool named) {
  const Member& member = portfolio_.members[index];
  Links unreadable;
  unreadable.kind = suffixOf(member.path) == Suffix::Other ? Links::Kind::Other : Links::Kind::Book;
  unreadable.replaces = true;
  if (!member.hasContent) return unreadable;
  try {
    const Content content = load(member);
    Alone alone(named);
    if (content.tooLarge) return startsAsCobol(content.bytes.view(), member) ? unreadable : Links();
    return linksOf(takeIn(content.bytes.view(), member, alone));
  } catch (const std::system_error&) {
    return unreadable;
  } catch (const std::bad_alloc&) {
    return unreadable;
  }
}

const Links& BookIndex::linksAlone(std::size_t index) {
  return alone_.get(index, [&] { return read(index, false); });
}

const Links& BookIndex::linksOfMember(std::size_t index) {
  const Links& alone = linksAlone(index);
  if (alone.kind != Links::Kind::TextIfNamed || !isCopiedByName(index)) return alone;
  return whenNamed_.get(index, [&] { return read(index, true); });
}

void BookIndex::note(std::size_t index, const Intake& intake) {
  // Only what does not depend on other members can stand for a reading of the member alone.
  if (intake.standsAlone) alone_.get(index, [&] { return linksOf(intake); });
}

const BookIndex::Namesakes& BookIndex::named(const std::string& key) {
  return namesakes_.get(key, [&] {
    Namesakes found;
    for (const std::size_t index : listIn(byKey_, key)) {
      const Links& links = linksOfMember(index);
      if (links.isCobol()) found.all.push_back(index);
      if (links.isCobol() && links.kind != Links::Kind::Program) found.books.push_back(index);
    }
    if (found.books.empty()) found.books = found.all;
    return found;
  });
}

std::vector<std::size_t> BookIndex::likelyNamed(const std::string& key) const {
  std::vector<std::size_t> found;
  std::ranges::copy_if(listIn(byKey_, key), std::back_inserter(found),
                       [&](std::size_t index) { return suffixOf(portfolio_.members[index].path) != Suffix::Other; });
  return found;
}

std::span<const std::size_t> BookIndex::mentioning(const std::string& key, bool includedOnly) {
  Lists& byMention = byMention_.at(includedOnly ? 1 : 0);
  std::call_once(wereRead_.at(includedOnly ? 1 : 0), [&] {
    std::vector<std::size_t> callers;
    std::vector<std::size_t> unknown;
    for (std::size_t index = 0; index < portfolio_.members.size(); ++index) {
      const Mentions& mentions = portfolio_.members[index].mentions;
      if (includedOnly && !mentions.includes) continue;
      callers.push_back(index);
      if (!mentions.complete) unknown.push_back(index);
    }
    forEachInParallel(unknown.size(), [&](std::size_t at) { linksAlone(unknown[at]); });
    for (const std::size_t index : callers) {
      const auto add = [&](const std::string& name) {
        std::vector<std::size_t>& list = byMention[name];
        if (list.empty() || list.back() != index) list.push_back(index);
      };
      if (const Mentions& mentions = portfolio_.members[index].mentions; mentions.complete) {
        std::ranges::for_each(mentions.keys, add);
      } else {
        for (const Links::Copy& copy : linksAlone(index).copies) add(bookKey(copy.name));
      }
    }
  });
  return listIn(byMention, key);
}

void BookIndex::addCalls(std::size_t caller, const std::string& key, bool includedOnly, std::vector<Call>& calls) {
  const auto& copies = copiesByKey_.get(caller, [&] {
    std::unordered_multimap<std::string, const Links::Copy*> byKey;
    for (const Links::Copy& copy : linksOfMember(caller).copies) byKey.emplace(bookKey(copy.name), &copy);
    return byKey;
  });
  for (auto [at, end] = copies.equal_range(key); at != end; ++at) {
    if (!includedOnly || at->second->included) calls.push_back({caller, at->second});
  }
}

const std::vector<BookIndex::Call>& BookIndex::callsOf(const std::string& key, bool includedOnly) {
  return calls_.at(includedOnly ? 1 : 0).get(key, [&] {
    std::vector<Call> calls;
    for (const std::size_t caller : mentioning(key, includedOnly)) addCalls(caller, key, includedOnly, calls);
    return calls;
  });
}

bool BookIndex::isCopied(std::size_t index, bool includedOnly) {
  const std::string key = keyOf(index);
  // No more callers are read than it takes to have one that is not the member that asks.
  const std::vector<Call>& first = firstCalls_.at(includedOnly ? 1 : 0).get(key, [&] {
    std::vector<Call> calls;
    for (const std::size_t caller : mentioning(key, includedOnly)) {
      addCalls(caller, key, includedOnly, calls);
      if (!calls.empty() && (calls.front().caller != calls.back().caller || keyOf(calls.front().caller) != key)) break;
    }
    return calls;
  });
  return std::ranges::any_of(first, [&](const Call& call) { return call.caller != index; }) &&
         std::ranges::binary_search(named(key).books, index);
}

bool BookIndex::isCopiedByName(std::size_t index) {
  const std::string& path = portfolio_.members[index].path;
  const std::string key = keyOf(index);
  const std::string suffix = bookSuffix(path);
  return spelled_.get(key + suffix, [&] {
    return std::ranges::any_of(mentioning(key, false), [&](std::size_t caller) {
      const Mentions& mentions = portfolio_.members[caller].mentions;
      return (!mentions.complete || std::ranges::binary_search(mentions.suffixes, suffix)) &&
             std::ranges::any_of(linksAlone(caller).copies, [&](const Links::Copy& copy) {
               return bookKey(copy.name) == key && bookSuffix(copy.name) == suffix;
             });
    });
  });
}

BookIndex::Nearest BookIndex::nearest(std::size_t asker, const std::string& book, const std::string& library) {
  const auto pathOf = [&](std::size_t index) -> std::string_view { return portfolio_.members[index].path; };
  const std::vector<std::size_t>& books = named(bookKey(book)).books;
  const auto& likeliest = likeliest_.get(book + '\0' + library, [&] {
    std::vector<std::size_t> found = books;
    const auto prefer = [&](auto test) {
      if (std::ranges::any_of(found, test)) std::erase_if(found, std::not_fn(test));
    };
    prefer(
        [&](std::size_t index) { return contains(book, '.') && upperCase(pathOf(index)).ends_with(upperCase(book)); });
    prefer([&](std::size_t index) {
      return !library.empty() && equalsIgnoringCase(fileNameOf(folderOf(pathOf(index))), fileNameOf(library));
    });
    return found;
  });
  const bool ambiguous = books.size() > (std::ranges::binary_search(books, asker) ? 2U : 1U);
  return {nearestTo(portfolio_, asker, likeliest), ambiguous};
}

bool BookIndex::hasLibrary(std::string_view library) {
  std::call_once(foldersListed_, [&] {
    for (const Portfolio::Root& root : portfolio_.roots) folders_.insert(upperCase(root.name));
    std::string_view last;
    for (const Member& member : portfolio_.members) {
      if (last == folderOf(member.path)) continue;
      last = folderOf(member.path);
      for (std::string_view rest = last; !rest.empty();) folders_.insert(upperCase(takeUntil(rest, '/')));
    }
  });
  while (library.ends_with('/') || library.ends_with('\\')) library.remove_suffix(1);
  const std::string name = upperCase(library.substr(library.find_last_of("/\\") + 1));
  return name == "." || name == ".." || folders_.contains(name);
}

}  // namespace cobfree
