#include "portfolio/library.h"

#include <system_error>

#include "text/ascii.h"

namespace cobfree {

/// The neighbours of a trial conversion. Whether books are converted is assumed, which ends the recursion.
class Library::Assuming : public Neighbours {
 public:
  Assuming(Library& library, std::size_t index, bool booksConverted)
      : library_(library), index_(index), booksConverted_(booksConverted) {}

  bool ask(Question question, std::string_view book) override {
    if (question == Question::BookIsConverted) return booksConverted_;
    if (question == Question::BookNeedsFreeCaller) return !booksConverted_;
    return question == Question::Copied || library_.answer(index_, question, book);
  }

 private:
  Library& library_;
  std::size_t index_;
  bool booksConverted_;
};

Library::Library(const Portfolio& portfolio, const ConversionOptions& options, bool selectedOnly)
    : portfolio_(portfolio), options_(options), selectedOnly_(selectedOnly), links_(portfolio.members.size()) {
  for (std::size_t index = 0; index < portfolio.members.size(); ++index) {
    byKey_[bookKey(portfolio.members[index].path)].push_back(index);
  }
}

std::span<const std::size_t> Library::named(std::string_view book) const {
  const auto found = byKey_.find(bookKey(book));
  return found == byKey_.end() ? std::span<const std::size_t>() : found->second;
}

std::vector<std::size_t> Library::nearest(std::size_t asker, std::string_view book, std::string_view library) const {
  const std::string& own = portfolio_.members[asker].path;
  const auto distance = [&](std::size_t index) {
    const std::string& path = portfolio_.members[index].path;
    const std::string_view folder = folderOf(path);
    const bool inLibrary = !library.empty() && equalsIgnoringCase(folder.substr(folder.rfind('/') + 1), library);
    const bool asSpelled = contains(book, '.') && upperCase(path).ends_with(upperCase(book));
    const auto shared = std::count(own.begin(), std::ranges::mismatch(own, path).in1, '/');
    return std::tuple(!asSpelled, !inLibrary, -shared);
  };
  std::vector<std::size_t> found;
  std::ranges::copy_if(named(book), std::back_inserter(found), [&](std::size_t index) {
    return index != asker && portfolio_.members[index].hasContent &&
           suffixOf(portfolio_.members[index].path) != Suffix::Other;
  });
  std::ranges::stable_sort(found, {}, distance);
  return found;
}

void Library::note(std::size_t index, Links links) {
  auto stored = std::make_unique<const Links>(std::move(links));
  const std::scoped_lock lock(mutex_);
  if (!links_[index]) links_[index] = std::move(stored);
}

const Links& Library::linksOfMember(std::size_t index) {
  if (const std::scoped_lock lock(mutex_); links_[index]) return *links_[index];
  const Member& member = portfolio_.members[index];
  Links links;
  try {
    NoNeighbours alone;
    const Content content = member.hasContent ? load(member) : Content();
    links = linksOf(takeIn(content.bytes.view(), member, alone));
  } catch (const std::system_error&) {
    links.replaces = true;
  }
  note(index, std::move(links));
  const std::scoped_lock lock(mutex_);
  return *links_[index];
}

Library::Fate Library::trial(std::size_t index, bool booksConverted) {
  const Member& member = portfolio_.members[index];
  if (!member.hasContent) return Fate::Left;
  try {
    const Content content = load(member);
    Assuming neighbours(*this, index, booksConverted);
    Conversion conversion = convert(content, member, neighbours, options_);
    if (member.excluded) conversion.intake = takeIn(content.bytes.view(), member, neighbours);
    const Intake& intake = conversion.intake;
    note(index, linksOf(intake));
    const Status status = conversion.outcome.status;
    if (status == Status::Unchanged || (status == Status::Converted && (member.selected || !selectedOnly_)) ||
        (intake.language == Language::Empty && !content.tooLarge)) {
      return Fate::InTargetForm;
    }
    if (intake.source) {
      return intake.source->initialForm == Form::Free && !intake.source->declaresFormat() ? Fate::LeftFreeAndSilent
                                                                                          : Fate::Left;
    }
    const bool mayBeText = intake.isCobol || intake.language == Language::Cobol ||
                           intake.language == Language::Fragment ||
                           (intake.language == Language::Unknown && suffixOf(member.path) != Suffix::Other);
    return mayBeText ? Fate::Left : Fate::OtherLanguage;
  } catch (const std::system_error&) {
    return Fate::Left;
  }
}

/// A book's fate hardly ever depends on the books that it copies in turn. Where it does, they must all convert.
Library::Fate Library::fateOf(std::size_t index) {
  const Fate hopeful = trial(index, true);
  if (hopeful != Fate::InTargetForm || linksOfMember(index).books.empty()) return hopeful;
  const Fate fearful = trial(index, false);
  if (fearful == Fate::InTargetForm) return fearful;
  bool complete = true;
  const std::set<std::size_t> nested = closure(linksOfMember(index).books, complete);
  const bool allConvert = std::ranges::all_of(nested, [&](std::size_t other) {
    const Fate fate = trial(other, true);
    return fate == Fate::InTargetForm || fate == Fate::OtherLanguage;
  });
  return allConvert && (complete || options_.direction == Direction::ToFixed) ? hopeful : fearful;
}

const Library::Verdict& Library::verdictOn(std::string_view book) {
  const std::string key = bookKey(book);
  if (const std::scoped_lock lock(mutex_); verdicts_.contains(key)) return verdicts_[key];
  Verdict verdict;
  for (const std::size_t index : named(book)) {
    const Fate fate = fateOf(index);
    std::vector<std::size_t>& group = fate == Fate::InTargetForm ? verdict.inTargetForm : verdict.left;
    if (fate != Fate::OtherLanguage && group.size() < 2) group.push_back(index);
    verdict.leftFreeAndSilent = verdict.leftFreeAndSilent || fate == Fate::LeftFreeAndSilent;
  }
  const std::scoped_lock lock(mutex_);
  return verdicts_.try_emplace(key, std::move(verdict)).first->second;
}

std::set<std::size_t> Library::closure(std::vector<std::string> books, bool& complete) {
  std::set<std::size_t> reached;
  std::set<std::string> seen;
  while (!books.empty()) {
    const std::string key = bookKey(books.back());
    books.pop_back();
    if (!seen.insert(key).second) continue;
    complete = complete && !named(key).empty();
    for (const std::size_t index : named(key)) {
      reached.insert(index);
      std::ranges::copy(linksOfMember(index).books, std::back_inserter(books));
    }
  }
  return reached;
}

bool Library::anyLinked(std::size_t asker, std::string_view book, bool Links::*flag, bool ifMissing) {
  bool complete = true;
  std::set<std::size_t> reached = closure({std::string(book)}, complete);
  reached.erase(asker);
  return (ifMissing && (!complete || reached.empty())) ||
         std::ranges::any_of(reached, [&](std::size_t index) { return linksOfMember(index).*flag; });
}

void Library::indexCopies() {
  std::vector<std::string> debugged;
  std::vector<std::string> wide;
  bool anyDebugs = false;
  for (std::size_t index = 0; index < links_.size(); ++index) {
    const Links& links = linksOfMember(index);
    for (const std::string& book : links.books) copied_.insert(bookKey(book));
    if (links.debugs) std::ranges::copy(links.books, std::back_inserter(debugged));
    std::ranges::copy(links.wideBooks, std::back_inserter(wide));
    anyDebugs = anyDebugs || links.debugs;
  }
  // The clause may itself stand in a copybook.
  std::map<std::string, bool> setsMode;
  for (std::size_t index = 0; anyDebugs && index < links_.size(); ++index) {
    const Links& links = linksOfMember(index);
    const bool debugs = std::ranges::any_of(links.books, [&](const std::string& book) {
      const auto [entry, added] = setsMode.try_emplace(bookKey(book));
      if (added) entry->second = anyLinked(kNone, book, &Links::debugs, false);
      return entry->second;
    });
    if (debugs) std::ranges::copy(links.books, std::back_inserter(debugged));
  }
  bool complete = true;
  copiedWithoutMargin_ = closure(std::move(wide), complete);
  copiedWhileDebugging_ = closure(std::move(debugged), complete);
}

bool Library::answer(std::size_t asker, Neighbours::Question question, std::string_view book) {
  using enum Neighbours::Question;
  switch (question) {
    case BookIsConverted: {
      // PAYROLL.cbl may well copy PAYROLL.cpy.
      const auto other = [&](std::size_t index) { return index != asker; };
      const Verdict& verdict = verdictOn(book);
      return std::ranges::any_of(verdict.inTargetForm, other) && std::ranges::none_of(verdict.left, other);
    }
    case BookNeedsFreeCaller:
      return verdictOn(book).leftFreeAndSilent;
    case BookMayReplace:
      return anyLinked(asker, book, &Links::replaces, true);
    case BookSetsDebugging:
      return anyLinked(asker, book, &Links::debugs, false);
    case Copied:
    case CopiedWhileDebugging:
    case CopiedWithoutMargin:
      break;
  }
  std::call_once(indexed_, [this] { indexCopies(); });
  if (question == Copied) return copied_.contains(bookKey(portfolio_.members[asker].path));
  return (question == CopiedWithoutMargin ? copiedWithoutMargin_ : copiedWhileDebugging_).contains(asker);
}

}  // namespace cobfree
