#include "portfolio/book_index.h"

namespace cobfree {
namespace {

/// A member that cannot be read may be any book.
std::shared_ptr<const LinksRead> unreadableLinks(const Member& member) {
  LinksRead read;
  read.links.kind = suffixOf(member.path) == Suffix::Other ? Links::Kind::Other : Links::Kind::Book;
  read.links.replaces = true;
  return std::make_shared<const LinksRead>(std::move(read));
}

std::shared_ptr<const LinksRead> loadLinks(const Member& member, const CopyUses& uses, Cache* cache, Digest settings) {
  if (!member.hasContent) return unreadableLinks(member);
  const Digest key = cache == nullptr || !member.fingerprint
                         ? Digest()
                         : digestOf(fmt::format("{} {} {} {} {} {}", settings.text(), member.fingerprint->digest.text(),
                                                member.named, member.wasConverted, uses.text(), member.path));
  if (const std::optional<std::string_view> known = key == Digest() ? std::nullopt : cache->find(key))
    return std::make_shared<const LinksRead>(parseLinks(*known));
  try {
    const Content content = load(member);
    if (content.tooLarge && startsAsCobol(content.bytes.view(), member)) return unreadableLinks(member);
    LinksRead read = content.tooLarge ? LinksRead() : readLinks(content.bytes.view(), member, uses);
    if (key != Digest()) cache->put(key, formatLinks(read));
    return std::make_shared<const LinksRead>(std::move(read));
  } catch (const std::system_error&) {
    return unreadableLinks(member);
  }
}

}  // namespace

bool Reach::from(const std::string& key) {
  const std::scoped_lock lock(mutex_);
  if (const auto found = known_.find(key); found != known_.end()) return found->second;
  std::unordered_map<std::string, std::vector<std::string>> ledFrom{{key, {}}};
  std::vector<std::string> holding;
  for (std::vector<std::string> open{key}; !open.empty();) {
    const std::string here = std::move(open.back());
    open.pop_back();
    std::vector<std::string> next;
    const auto earlier = known_.find(here);
    if (earlier != known_.end() ? earlier->second : step_(here, next)) {
      holding.push_back(here);
      continue;
    }
    for (const std::string& other : next) {
      const auto [entry, added] = ledFrom.try_emplace(other);
      entry->second.push_back(here);
      if (added) open.push_back(other);
    }
  }
  for (const auto& [seen, sources] : ledFrom) known_.try_emplace(seen, false);
  while (!holding.empty()) {
    const std::string here = std::move(holding.back());
    holding.pop_back();
    known_[here] = true;
    for (std::string& source : std::exchange(ledFrom[here], {})) holding.push_back(std::move(source));
  }
  return known_[key];
}

const LinkGraph& BookIndex::graph() {
  std::call_once(graphBuilt_, [&] {
    Memo<const Settings*, Digest> settings;
    graph_.emplace(portfolio_.members, [&](std::vector<LinkGraph::Request>& round) {
      const auto memberAt = [&](std::size_t at) -> const Member& { return portfolio_.members[round[at].member]; };
      const auto read = [&](std::size_t at) {
        const Settings* own = memberAt(at).settings;
        round[at].links = loadLinks(memberAt(at), round[at].uses, portfolio_.linkCache,
                                    settings.get(own, [&] { return digestOf(own->canonical); }));
        return InOrder();
      };
      const auto giveUp = [&](std::size_t at) {
        round[at].links = unreadableLinks(memberAt(at));
        return InOrder();
      };
      forEachMember({round.size(), [&](std::size_t at) { return memberAt(at).size; }}, read, Order::Any, giveUp);
    });
  });
  return graph_.value();
}

const CopyUses& BookIndex::usesOf(std::size_t index) {
  static const CopyUses alone;
  return portfolio_.members.size() == 1 ? alone : graph().usesOf(index);
}

const BookIndex::Namesakes& BookIndex::named(const std::string& key) {
  return namesakes_.get(key, [&] {
    Namesakes found;
    for (const std::size_t index : graph().membersOf(key)) {
      const Links& links = linksOfMember(index);
      if (links.isCobol()) found.all.push_back(index);
      if (links.isCobol() && links.kind != Links::Kind::Program) found.books.push_back(index);
    }
    if (found.books.empty()) found.books = found.all;
    return found;
  });
}

const std::vector<BookIndex::Call>& BookIndex::callsOf(const std::string& key, bool includedOnly) {
  const std::vector<Call>& all = graph().callsOf(key);
  if (!includedOnly) return all;
  return includes_.get(key, [&] {
    std::vector<Call> calls;
    std::ranges::copy_if(all, std::back_inserter(calls), [](const Call& call) { return call.copy->included; });
    return calls;
  });
}

bool BookIndex::isCopied(std::size_t index, bool includedOnly) {
  if (!usesOf(index).copied) return false;
  const std::string key = keyOf(index);
  return std::ranges::any_of(callsOf(key, includedOnly), [&](const Call& call) { return call.caller != index; }) &&
         std::ranges::binary_search(named(key).books, index);
}

BookIndex::Nearest BookIndex::nearest(std::size_t asker, const std::string& book, const std::string& library) {
  const auto pathOf = [&](std::size_t index) -> std::string_view { return portfolio_.members[index].path; };
  const std::vector<std::size_t>& books = named(bookKey(book)).books;
  const auto& likeliest = likeliest_.get(book + '\0' + library, [&] {
    std::vector<std::size_t> found = books;
    const auto prefer = [&](auto test) {
      if (std::ranges::any_of(found, test)) std::erase_if(found, std::not_fn(test));
    };
    std::erase_if(found, [&](std::size_t index) { return !fitsSuffix(book, pathOf(index)); });
    prefer(
        [&](std::size_t index) { return contains(book, '.') && upperCase(pathOf(index)).ends_with(upperCase(book)); });
    prefer([&](std::size_t index) {
      return !library.empty() && equalsIgnoringCase(fileNameOf(folderOf(pathOf(index))), fileNameOf(library));
    });
    return found;
  });
  const std::vector<std::size_t>& meant = contains(book, '.') ? likeliest : books;
  const bool ambiguous = meant.size() > (std::ranges::binary_search(meant, asker) ? 2U : 1U);
  return {nearestTo(portfolio_, asker, likeliest), ambiguous};
}

std::string_view BookIndex::faultOf(std::size_t asker, const Links::Copy& copy) {
  const std::optional<std::size_t> book = nearest(asker, copy.name, copy.library).member;
  if (!book) return {};
  const Links& links = linksOfMember(*book);
  if (links.declares && copy.format.form != Form::Free &&
      !portfolio_.members[asker].settings->compiler.formatEndsWithCopybook)
    return "has a SOURCE directive, which to this compiler outlives it, and is copied from fixed form";
  const std::string_view fault = whyMisread(copy, links);
  if (fault.empty() && copy.format.form == Form::Free && reachesCards_.from(std::to_string(*book)))
    return "has no SOURCE directive, copies a fixed-form copybook, and is copied from free form";
  return fault;
}

bool BookIndex::passesOnToCards(std::size_t book, std::vector<std::string>& next) {
  const Links& links = linksOfMember(book);
  for (const Links::Copy& copy : links.declares ? std::span<const Links::Copy>() : links.copies) {
    if (const std::optional<std::size_t> inner = nearest(book, copy.name, copy.library).member)
      next.push_back(std::to_string(*inner));
  }
  return links.needsFixedCaller;
}

std::vector<BookIndex::Misreading> BookIndex::misreadingsIn(std::size_t asker, const Source& source) {
  std::vector<Misreading> found;
  for (const Statement& statement : source.outline().statements) {
    const std::optional<Links::Copy> copy = copyOf(source, statement);
    if (const std::string_view fault = copy ? faultOf(asker, *copy) : ""; copy && !fault.empty())
      found.push_back({&statement, *copy, fault});
  }
  return found;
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

std::vector<std::vector<std::size_t>> booksFirst(const Portfolio& portfolio, BookIndex& books) {
  const std::size_t count = portfolio.members.size();
  // The nodes are the members, and after them the keys, so that many namesakes with many callers stay cheap.
  std::vector<std::vector<std::size_t>> next(count);
  std::unordered_map<std::string, std::size_t> keys;
  for (std::size_t member = 0; member < count; ++member) {
    for (const Links::Copy& copy : books.linksOfMember(member).copies) {
      const auto [key, added] = keys.try_emplace(bookKey(copy.name), next.size());
      if (added) next.push_back(books.named(key->first).books);
      next[member].push_back(key->second);
    }
  }
  std::vector<std::size_t> height(next.size());
  std::vector<std::size_t> visited(next.size(), kNone);  // How many of a node's edges have been followed.
  std::vector<std::vector<std::size_t>> groups(1);
  for (std::size_t start = 0; start < count; ++start) {
    for (std::vector<std::size_t> path(visited[start] == kNone ? 1 : 0, start); !path.empty();) {
      const std::size_t node = path.back();
      if (visited[node] == kNone) visited[node] = 0;
      if (visited[node] < next[node].size()) {
        const std::size_t other = next[node][visited[node]++];
        if (visited[other] == kNone) path.push_back(other);
        continue;
      }
      for (const std::size_t other : next[node])
        height[node] = std::max(height[node], height[other] + (node < count ? 1 : 0));
      path.pop_back();
    }
    groups.resize(std::max(groups.size(), height[start] + 1));
    groups[height[start]].push_back(start);
  }
  return groups;
}

}  // namespace cobfree
