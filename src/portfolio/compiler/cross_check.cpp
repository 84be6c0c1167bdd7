#include "portfolio/compiler/cross_check.h"

#include "base/system/lifetime.h"
#include "base/system/process.h"
#include "portfolio/fields.h"

namespace cobfree {
namespace {

/// The compiler gets the very bytes wherever it can read them.
std::array<std::string_view, 2> shownTexts(const TextPair& pair) {
  if (pair.converted == nullptr) return {pair.originalBytes, pair.originalBytes};
  const Text& text = pair.original->text;
  const bool readable =
      !text.transcoded() && text.storage.framing.records == Records::Lines && contains(pair.originalBytes, '\n');
  return {readable ? pair.originalBytes : text.chars, pair.converted->text.chars};
}

bool leadsOutside(std::string_view name) { return isAbsolute(pathFrom(name)) || contains(name, ".."); }

/// A file on which flags are tried.
constexpr const char* kProbe = "probe.cob";

class CrossCheck {
 public:
  CrossCheck(const CompilerOptions& compiler, const Portfolio& portfolio, BookIndex& books, const TextSupplier& texts)
      : compiler_(compiler),
        portfolio_(portfolio),
        books_(books),
        texts_(texts),
        folders_{below(scratch_.path(), "original"), below(scratch_.path(), "converted")},
        fingerprint_(fingerprintOf(compiler, scratch_.path())),
        staged_(portfolio.members.size()) {
    for (const std::string& folder : folders_) disk_.makeFolder(folder);
    disk_.write(disk_.create(below(scratch_.path(), kProbe), 0600), "       PROGRAM-ID. P.\n");
  }

  Opinions run(Cache& cache) {
    std::vector<std::optional<Case>> cases(portfolio_.members.size());
    forEachMember(MemberSizes(portfolio_.members), [&](std::size_t index) {
      cases[index] = caseOf(index);
      return InOrder();
    });
    Opinions opinions;
    std::vector<const Case*> open;
    for (const std::optional<Case>& one : cases) {
      if (!one) continue;
      if (std::optional<std::string_view> known = cache.find(one->key)) {
        for (Diagnostics& opinion = opinions[portfolio_.members[one->index].path]; !known->empty();) {
          FieldReader line(takeLine(*known));
          readDiagnostic(line, opinion);
        }
      } else {
        open.push_back(&*one);
      }
    }
    constexpr std::size_t kMany = 100;
    if (compiler_.showsProgress && open.size() >= kMany)
      printMessage(fmt::format("asking the compiler about {} members\n", open.size()));
    Progress progress(open.size(), compiler_.showsProgress, "cross-checked");
    std::mutex mutex;
    forEachInParallel(open.size(), [&](std::size_t at) {
      const Case& one = *open[at];
      Judgement judgement = judgeCase(one);
      progress.step();
      const std::scoped_lock lock(mutex);
      Diagnostics& opinion = opinions[portfolio_.members[one.index].path];
      if (judgement.finding) opinion.add(std::move(*judgement.finding));
      std::string stored;
      writeDiagnostics(stored, opinion);
      if (judgement.lasting && one.lasting) cache.put(one.key, std::move(stored));
    });
    return opinions;
  }

 private:
  struct Seen {
    Digest texts;
    std::optional<Request> request;
    bool leftBehind = true;
  };
  struct Case {
    std::size_t index = 0;
    Request request;
    std::map<std::string, std::size_t> books = {};  ///< By the name that a COPY spells.
    Digest key = {};
    bool lasting = true;  ///< False if it may read a file that the key does not cover.
  };

  Judgement judgeCase(const Case& one) {
    for (const auto& [flag, purpose] : one.request.layoutFlags) {
      const auto rejects = [&](const std::string& word) {
        return runProcess({compiler_.program, word, "-E", kProbe}, scratch_.path(), compiler_.timeout).exitStatus == 1;
      };
      const std::string& tried = flag;
      if (rejected_.get(flag, [&] { return rejects(tried) && !rejects("-w"); }))
        return {diagnose(Code::NotCrossChecked, {}, "it cannot be told " + purpose)};
    }
    return judge(compiler_, one.request, layOut(one));
  }

  const Seen& see(std::size_t index) {
    return seen_.get(index, [&] {
      Seen seen;
      withTexts(index, [&](const TextPair& pair) {
        const auto [before, after] = shownTexts(pair);
        seen = {digestOf(after, digestOf(before).low), std::nullopt, pair.leftBehind};
        if (pair.converted == nullptr) return;
        Request& request = seen.request.emplace(
            requestFor(*pair.original, *pair.converted, pair.dual, *portfolio_.members[index].settings));
        request.pedigree = pair.pedigree;
        if (pair.pedigree == Pedigree::New && pair.converted->outline().embeds())
          request.limit = "it needs a precompiler";
      });
      return seen;
    });
  }

  void withTexts(std::size_t index, const std::function<void(const TextPair&)>& use) {
    try {
      texts_(index, [&](const TextPair& pair) {
        try {
          use(pair);
        } catch (const std::system_error& error) {
          throw RunError(fmt::format("cannot write the files for the compiler: {}. Set TMPDIR", error.what()));
        }
      });
    } catch (const std::system_error&) {
      return;  // The run itself reports a member that cannot be read.
    }
  }

  std::optional<Case> caseOf(std::size_t index) {
    const Member& member = portfolio_.members[index];
    if (!member.selected || !member.hasContent) return std::nullopt;
    const Seen& seen = see(index);
    if (!seen.request) return std::nullopt;
    Case one{index, *seen.request};
    const Digest named =
        arguments_.get(member.settings, [&] { return fingerprintOf(member.settings->compiler.arguments); });
    std::string shown = fmt::format("{} {} {}\n", fingerprint_.text(), named.text(), seen.texts.text());
    for (std::vector<std::size_t> callers{index}; !callers.empty();) {
      const Links& links = books_.linksOfMember(callers.back());
      callers.pop_back();
      for (const Links::Copy& copy : links.copies) {
        const bool outside = leadsOutside(copy.name);
        one.lasting = one.lasting && !outside && !leadsOutside(copy.library);
        const std::optional<std::size_t> book =
            outside ? std::nullopt : books_.nearest(index, copy.name, copy.library).member;
        // Under -free, only a book that is in dual form itself can be read.
        if (!copy.included && (!book || see(*book).leftBehind)) one.request.alsoFree = false;
        if (!book || !one.books.emplace(copy.name, *book).second) continue;
        shown += fmt::format("{} {}\n", copy.name, see(*book).texts.text());
        if (const std::optional<Request>& own = see(*book).request; own && own->tabWidth)
          one.request.meetTabs(*own->tabWidth);
        callers.push_back(*book);
      }
    }
    one.key = digestOf(shown + one.request.text());
    return one;
  }

  /// Files are numbered, so no name from the portfolio reaches the compiler's command line.
  std::string stage(std::size_t index) {
    std::string name = fmt::format("m{}.cob", index);
    std::call_once(staged_[index], [&] {
      withTexts(index, [&](const TextPair& pair) {
        const Uninterrupted hold;
        for (std::size_t side = 0; side < folders_.size(); ++side)
          disk_.write(disk_.create(below(folders_.at(side), name), 0600), shownTexts(pair).at(side));
      });
    });
    return name;
  }

  /// Gives the member a folder in which each book that it needs has the name that its COPY spells.
  CaseFiles layOut(const Case& one) {
    CaseFiles files{folders_, stage(one.index), fmt::format("books{}", one.index)};
    for (const auto& [name, book] : one.books) {
      const std::string file = stage(book);
      const Uninterrupted hold;
      for (const std::string& folder : folders_) {
        const std::string link = below(below(folder, files.books), pathFrom(name));
        try {
          disk_.makeFolders(std::string(folderOf(link)));
          disk_.duplicate(below(folder, file), link);
        } catch (const std::system_error&) {
          continue;  // No file can have that name, and the compiler will say that it finds none.
        }
      }
    }
    return files;
  }

  const CompilerOptions& compiler_;
  const Portfolio& portfolio_;
  BookIndex& books_;
  const TextSupplier& texts_;
  ScratchFolder scratch_;
  Disk disk_;
  std::array<std::string, 2> folders_;
  Digest fingerprint_;
  Memo<std::size_t, Seen> seen_;
  Memo<std::string, bool> rejected_;
  Memo<const Settings*, Digest> arguments_;
  std::vector<std::once_flag> staged_;
};

}  // namespace

Opinions crossCheck(const CompilerOptions& compiler, const Portfolio& portfolio, BookIndex& books,
                    const TextSupplier& texts, Cache& cache) {
  return CrossCheck(compiler, portfolio, books, texts).run(cache);
}

void gatherSecondOpinions(const CompilerOptions& compiler, const Portfolio& portfolio, ConversionOptions& options,
                          Cache& cache) {
  for (bool again = true; again;) {
    Library library(portfolio, options);
    const auto texts = [&](std::size_t index, const std::function<void(const TextPair&)>& use) {
      const Member& member = portfolio.members[index];
      const Content content = load(member);
      const Neighbours neighbours = library.neighboursOf(index);
      const Conversion conversion = convert(content, member, neighbours, options);
      TextPair pair{.originalBytes = content.bytes.view(),
                    .leftBehind = conversion.outcome.status != Status::Unchanged};
      if (conversion.result && conversion.detected.source && member.writable)
        pair = {content.bytes.view(), &*conversion.detected.source, &*conversion.result,
                conversion.direction == Direction::ToDual};
      use(pair);
    };
    Opinions opinions = crossCheck(compiler, portfolio, library.index(), texts, cache);
    // A book that is refused changes the programs that copy it, and may be what they were faulted for.
    const auto isRefusedBook = [&](const auto& opinion) {
      return opinion.second.failed() && library.index().isCopied(portfolio.indexOf(*portfolio.find(opinion.first)));
    };
    again = std::ranges::any_of(opinions, isRefusedBook);
    if (again) std::erase_if(opinions, std::not_fn(isRefusedBook));
    options.secondOpinions.merge(opinions);
  }
}

std::optional<Diagnostic> complainOfNoOpinion(const Opinions& opinions) {
  const auto unchecked = [](const auto& opinion) { return opinion.second.has(Code::NotCrossChecked); };
  if (opinions.empty() || !std::ranges::all_of(opinions, unchecked)) return std::nullopt;
  return diagnose(Code::NothingCrossChecked, {},
                  fmt::format("members ({}); for {}, {}", opinions.size(), printable(opinions.begin()->first),
                              opinions.begin()->second.begin()->message));
}

}  // namespace cobfree
