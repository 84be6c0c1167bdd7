#include "portfolio/library.h"

#include <oneapi/tbb/parallel_for.h>

#include <system_error>

#include "text/ascii.h"
#include "text/paths.h"

namespace cobfree {
namespace {

bool usesLeftMargin(const Source& source) {
  return std::ranges::any_of(source.lines,
                             [](const Line& line) { return !trim(line.raw().substr(0, kSequenceWidth)).empty(); });
}

}  // namespace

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

    const bool inLibrary = !library.empty() && equalsIgnoringCase(fileNameOf(folderOf(path)), library);
    const bool asSpelled = contains(book, '.') && upperCase(path).ends_with(upperCase(book));
    return std::tuple(!asSpelled, !inLibrary, -sharedFolders(own, path));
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
    const bool silent = intake.source && intake.source->initialForm == Form::Free && !intake.source->declaresFormat();
    if (status == Status::Unchanged && silent && usesLeftMargin(*intake.source)) return Fate::FreeAndSilent;
    if (status == Status::Unchanged || (status == Status::Converted && (member.selected || !selectedOnly_)) ||
        (intake.language == Language::Empty && !content.tooLarge)) {
      return Fate::InTargetForm;
    }
    if (intake.source) return silent ? Fate::LeftFreeAndSilent : Fate::Left;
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
    return fate != Fate::Left && fate != Fate::LeftFreeAndSilent;
  });
  return allConvert && (complete || options_.direction == Direction::ToFixed) ? hopeful : fearful;
}

const Library::Verdict& Library::verdictOn(std::string_view book) {
  const std::string key = bookKey(book);
  if (const std::scoped_lock lock(mutex_); verdicts_.contains(key)) return verdicts_[key];
  Verdict verdict;
  for (const std::size_t index : named(book)) {
    const Fate fate = fateOf(index);
    std::vector<std::size_t>& group =
        fate == Fate::InTargetForm || fate == Fate::FreeAndSilent ? verdict.inTargetForm : verdict.left;
    if (fate != Fate::OtherLanguage && group.size() < 2) group.push_back(index);
    verdict.silent = verdict.silent || fate == Fate::FreeAndSilent || fate == Fate::LeftFreeAndSilent;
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

/// The members that are copied by one in which `flag` holds, of its own or through a book, and those that `listed`
/// names.
std::set<std::size_t> Library::copiedUnder(bool Links::*flag, bool ifMissing, std::vector<std::string> Links::*listed) {
  std::vector<std::string> books;
  std::map<std::string, bool> bringsFlag;
  const auto brings = [&](const std::string& book) {
    const auto [entry, added] = bringsFlag.try_emplace(bookKey(book));
    if (added) entry->second = anyLinked(kNone, book, flag, ifMissing);
    return entry->second;
  };
  for (std::size_t index = 0; index < links_.size(); ++index) {
    const Links& links = linksOfMember(index);
    if (listed != nullptr) std::ranges::copy(links.*listed, std::back_inserter(books));
    if (flag != nullptr && (links.*flag || std::ranges::any_of(links.books, brings)))
      std::ranges::copy(links.books, std::back_inserter(books));
  }
  bool complete = true;
  return closure(std::move(books), complete);
}

/// Whether the member is among those that one of the `Copied...` questions asks for; for `CopiedWithoutReplacing`, the
/// opposite. Each set is made when it is first needed.
bool Library::isCopied(std::size_t index, Neighbours::Question question) {
  using enum Neighbours::Question;
  tbb::collaborative_call_once(allRead_, [this] {
    tbb::parallel_for(std::size_t{0}, links_.size(), [this](std::size_t other) { linksOfMember(other); });
  });
  const std::scoped_lock lock(copiedMutex_);
  const auto [entry, added] = copied_.try_emplace(question);
  if (added) {
    entry->second = question == CopiedWhileDebugging ? copiedUnder(&Links::debugs, false, nullptr)
                    : question == CopiedWithoutReplacing
                        ? copiedUnder(&Links::replaces, true, &Links::replacedBooks)
                        : copiedUnder(nullptr, false, question == Copied ? &Links::books : &Links::wideBooks);
  }
  return entry->second.contains(index);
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
      return verdictOn(book).silent;
    case BookMayReplace:
      return anyLinked(asker, book, &Links::replaces, true);
    case BookSetsDebugging:
      return anyLinked(asker, book, &Links::debugs, false);
    case CopiedWithoutReplacing:
      return isCopied(asker, Copied) && !isCopied(asker, question);
    case Copied:
    case CopiedWhileDebugging:
    case CopiedWithoutMargin:
      break;
  }
  return isCopied(asker, question);
}

}  // namespace cobfree
