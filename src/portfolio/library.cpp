#include "portfolio/library.h"

#include "base/system/process.h"

namespace cobfree {

Library::Library(const Portfolio& portfolio, const ConversionOptions& options)
    : portfolio_(portfolio),
      index_(portfolio),
      plan_(portfolio, options, index_, [this](auto... question) { return tellFact(question...); }),
      mayReplace_(downwards(has(&Links::replaces), true)),
      setsDebugging_(downwards(has(&Links::debugs))),
      embeds_(downwards(has(&Links::embeds))),
      restsOnAreas_(downwards([this](std::size_t book) { return restsOnAreas(book); })),
      underReplacing_(upwards([this](const BookIndex::Call& call) {
        return call.copy->replacing || isUnder(call.caller, has(&Links::replaces), mayReplace_, replacing_);
      })),
      underDebugging_(upwards([this](const BookIndex::Call& call) {
        return isUnder(call.caller, has(&Links::debugs), setsDebugging_, debugging_);
      })),
      underExec_(upwards([this](const BookIndex::Call& call) {
        return isUnder(call.caller, has(&Links::embeds), embeds_, embedding_);
      })),
      underPrecompiler_(upwards([this](const BookIndex::Call& call) { return needsCardsForPrecompiler(call.caller); })),
      underAreas_(upwards([this](const BookIndex::Call& call) { return needsAreas(call.caller); })),
      underDual_(
          upwards([this](const BookIndex::Call& call) { return portfolio_.members[call.caller].settings->dualForm; })) {
}

Library::Test Library::has(bool Links::*flag) {
  return [this, flag](std::size_t member) { return index_.linksOfMember(member).*flag; };
}

Reach::Step Library::downwards(Test holds, bool ifMissing) {
  return [this, holds = std::move(holds), ifMissing](const std::string& key, std::vector<std::string>& next) {
    const std::vector<std::size_t>& books = index_.named(key).books;
    for (const std::size_t book : books) {
      const Links& links = index_.linksOfMember(book);
      if (holds(book) || (ifMissing && links.kind == Links::Kind::Program)) return true;
      for (const Links::Copy& copy : links.copies) next.push_back(bookKey(copy.name));
    }
    return ifMissing && books.empty();
  };
}

Reach::Step Library::upwards(std::function<bool(const BookIndex::Call&)> holds) {
  return [this, holds = std::move(holds)](const std::string& key, std::vector<std::string>& next) {
    for (const BookIndex::Call& call : index_.callsOf(key)) {
      if (holds(call)) return true;
      if (index_.isCopied(call.caller)) next.push_back(index_.keyOf(call.caller));
    }
    return false;
  };
}

bool Library::isUnder(std::size_t caller, const Test& holds, Reach& books, Memo<std::size_t, bool>& memo) {
  return memo.get(caller, [&] {
    return holds(caller) || std::ranges::any_of(index_.linksOfMember(caller).copies, [&](const Links::Copy& copy) {
             return books.from(bookKey(copy.name));
           });
  });
}

bool Library::lacksPeriodAt(std::size_t caller, const Links::Copy& copy) {
  const std::optional<std::size_t> book = copy.followsOpenSentence || copy.precedesHeader
                                              ? index_.nearest(caller, copy.name, copy.library).member
                                              : std::nullopt;
  return book && lacksPeriod(copy, index_.linksOfMember(*book));
}

bool Library::restsOnAreas(std::size_t member) {
  const Links& links = index_.linksOfMember(member);
  return links.restsOnAreas ||
         std::ranges::any_of(links.copies, [&](const Links::Copy& copy) { return lacksPeriodAt(member, copy); });
}

bool Library::needsCardsForPrecompiler(std::size_t member) {
  return portfolio_.members[member].settings->execBlocks != ExecBlocks::Free &&
         isUnder(member, has(&Links::embeds), embeds_, embedding_);
}

bool Library::needsAreas(std::size_t member) {
  return isUnder(
      member, [this](std::size_t one) { return restsOnAreas(one); }, restsOnAreas_, needingAreas_);
}

const Library::Words& Library::replacedByBooksOf(std::size_t caller) {
  return replacedByBooks_.get(caller, [&] {
    Words words;
    for (const Links::Copy& copy : index_.linksOfMember(caller).copies)
      for (const std::size_t book : index_.named(bookKey(copy.name)).books) {
        const std::vector<std::string>& replaced = index_.linksOfMember(book).replaced;
        words.insert(replaced.begin(), replaced.end());
      }
    return words;
  });
}

const Library::Words& Library::replacedByCallersOf(const std::string& key) {
  return replacedByCallers_.get(key, [&] {
    Words words;
    for (const BookIndex::Call& call : index_.callsOf(key)) {
      const std::vector<std::string>& own = index_.linksOfMember(call.caller).replaced;
      const Words& copied = replacedByBooksOf(call.caller);
      words.insert(own.begin(), own.end());
      words.insert(copied.begin(), copied.end());
    }
    return words;
  });
}

/// `word` is in upper case. A tag such as `:PFX:` replaces a part of it.
bool Library::isReplacedIn(std::size_t member, std::string_view word) {
  const auto replacesIt = [&](std::string_view tag) {
    return contains(word, tag) && (word == tag || !std::ranges::all_of(tag, isWordCharacter));
  };
  return std::ranges::any_of(replacedByBooksOf(member), replacesIt) ||
         std::ranges::any_of(replacedByCallersOf(index_.keyOf(member)), replacesIt);
}

bool Library::isTrue(std::size_t asker, Neighbours::Question question, std::string_view name) {
  using enum Neighbours::Question;
  const std::string key = name.empty() ? index_.keyOf(asker) : bookKey(name);
  // A member that is alone is not read for its links.
  const bool alone = portfolio_.members.size() == 1;
  switch (question) {
    case BookMayReplace:
      return mayReplace_.from(key);
    case BookSetsDebugging:
      return setsDebugging_.from(key);
    case CopiedWhileDebugging:
      return index_.isCopied(asker) && underDebugging_.from(key);
    case CopiedWithoutReplacing:
      return index_.isCopied(asker) && !underReplacing_.from(key);
    case CopiedWithExec:
      return index_.isCopied(asker) && underExec_.from(key);
    case PrecompilerNeedsCards:
      return !alone && (needsCardsForPrecompiler(asker) || (index_.isCopied(asker) && underPrecompiler_.from(key)));
    case CompiledWithAreas:
      return !alone && (needsAreas(asker) || (index_.isCopied(asker) && underAreas_.from(key)));
    case CopiedInDualForm:
      return index_.isCopied(asker) && underDual_.from(key);
    case BookLacksPeriod:
      return std::ranges::any_of(index_.linksOfMember(asker).copies, [&](const Links::Copy& copy) {
        return copy.name == name && lacksPeriodAt(asker, copy);
      });
    case WordIsReplaced:
      return isReplacedIn(asker, name);
    case HasLibrary:
      return index_.hasLibrary(name);
    default:
      return index_.usesOf(asker).tell(question).yes;
  }
}

Neighbours::Reply Library::tellFact(std::size_t asker, Neighbours::Question question, std::string_view name) {
  if (question == Neighbours::Question::CallersFormats) return index_.usesOf(asker).tell(question);
  return {isTrue(asker, question, name)};
}

void Library::settleAll() {
  forEachInParallel(portfolio_.members.size(), [&](std::size_t member) {
    for (const Links::Copy& copy : index_.linksOfMember(member).copies)
      plan_.tell(member, Neighbours::Question::BookIsConverted, copy.name);
  });
}

Neighbours::Reply Library::tell(std::size_t asker, Neighbours::Question question, std::string_view name) {
  return Plan::decides(question) ? plan_.tell(asker, question, name) : tellFact(asker, question, name);
}

ReadTree::Loaded::Loaded(ReadTree& tree, const Member& member)
    : neighbours(tree.library_.neighboursOf(tree.indexOf(member))),
      content(load(member)),
      text(member.excluded || content.tooLarge ? VersionText(content.bytes.view(), member, neighbours, DetectedMember())
                                               : VersionText(content.bytes.view(), member, neighbours,
                                                             tree.library_.index().decisionOn(tree.indexOf(member)))) {}

}  // namespace cobfree
