#include "compiler/cross_check.h"

#include <boost/filesystem.hpp>

#include "compiler/compiler_words.h"
#include "format/vocabulary.h"
#include "system/parallel.h"
#include "system/process.h"
#include "text/ascii.h"

namespace cobfree {
namespace {

constexpr std::array<std::string_view, 2> kSides{"original", "converted"};

/// The compiler's first message, without the name of the scratch file.
std::string complaintOf(const ProcessResult& result) {
  if (result.timedOut) return "it did not end in time";
  std::string_view errors = result.errors.view();
  std::string_view line = takeLine(errors);
  for (std::string_view next = line; !contains(next, "error") && !errors.empty();) {
    next = takeLine(errors);
    if (contains(next, "error")) line = next;
  }
  const std::size_t name = line.find(".cob:");
  if (line.empty()) return "it failed without a message";
  return printable((name == kNone ? "" : "line ") + std::string(line.substr(name == kNone ? 0 : name + 5, 200)));
}

std::string whyCompilerMayMisread(const Source& original) {
  if (!original.text.widths.empty()) return "it counts columns in bytes";
  if (original.reading.form != Form::Fixed && original.reading.form != Form::Free) {
    return fmt::format("it cannot be told to start in {} format", nameOf(original.reading.form));
  }
  if (original.reading.prefix != Prefix::None) return "it takes no prefix before a line";
  if (!original.patchedLines.empty()) return "it does not take odd spaces for blanks";
  const bool card = std::ranges::any_of(original.lines, [](const Line& line) {
    return line.kind == LineKind::LibraryInclude || line.format.startingColumn > 1 ||
           (line.commentKind == CommentKind::Listing && !isListingWord(leadingWord(line.codeText())));
  });
  return card ? "it has statements of the host that it does not know" : "";
}

bool namesListingWord(std::string_view difference) {
  return contains(difference, " became ") &&
         (isListingWord(leadingWord(from(difference, difference.find('`') + 1))) ||
          isListingWord(leadingWord(from(difference, difference.find(" became `") + 9))));
}

class Staging : public Observer {
 public:
  explicit Staging(CrossCheck& check) : check_(check) {}

  InOrder observe(const Delivery& delivery, const MemberResult& /*result*/) override {
    const Conversion& conversion = delivery.conversion;
    if (conversion.result && conversion.intake.source) {
      check_.stage(delivery.index, delivery.content.bytes.view(), *conversion.intake.source, *conversion.result);
    }
    return {};
  }

 private:
  CrossCheck& check_;
};

}  // namespace

CrossCheck::CrossCheck(CompilerOptions options, const Portfolio& portfolio, Library& library)
    : options_(std::move(options)), portfolio_(portfolio), library_(library) {
  const std::optional<std::string> program = findProgram(options_.program);
  if (!program)
    throw RunError(
        fmt::format("cannot find the compiler {}. Install GnuCOBOL, or give its path", printable(options_.program)));
  options_.program = *program;
  std::string folder =
      boost::filesystem::absolute(boost::filesystem::temp_directory_path() / "cobfree-XXXXXX").string();
  if (::mkdtemp(folder.data()) == nullptr) throw RunError("cannot make a scratch folder for the compiler; set TMPDIR");
  scratch_ = folder;
  for (const std::string_view side : kSides) boost::filesystem::create_directory(fmt::format("{}/{}", scratch_, side));
}

CrossCheck::~CrossCheck() {
  boost::system::error_code ignored;
  boost::filesystem::remove_all(scratch_, ignored);
}

/// Files are numbered, so no name from the portfolio reaches the compiler's command line.
std::string CrossCheck::fileOf(std::size_t side, std::size_t index) const {
  return fmt::format("{}/{}/m{}.cob", scratch_, kSides.at(side), index);
}

void CrossCheck::put(std::size_t side, std::size_t index, std::string_view text) const {
  Disk disk;
  disk.write(disk.create(fileOf(side, index), 0600), text);
}

void CrossCheck::stage(std::size_t index, std::string_view originalBytes, const Source& original,
                       const Source& converted) {
  // The compiler gets the very bytes wherever it can read them.
  const bool readable = !original.text.transcoded() && original.text.storage.framing.records == Records::Lines &&
                        contains(originalBytes, '\n');
  put(0, index, readable ? originalBytes : original.text.chars);
  put(1, index, converted.text.chars);
  if (!portfolio_.members[index].selected) return;
  const std::scoped_lock lock(mutex_);
  jobs_.push_back({index,
                   {original.reading.form == Form::Free, converted.reading.form == Form::Free},
                   !original.outline.units.empty(),
                   whyCompilerMayMisread(original),
                   original.reading});
}

/// Gives the member a folder in which each book that it needs has the name that its COPY spells.
void CrossCheck::linkBooks(std::size_t index) {
  namespace fs = boost::filesystem;
  std::set<std::string> seen;
  BookIndex& books = library_.index();
  for (std::vector<Links::Copy> wanted = books.linksOfMember(index).copies; !wanted.empty();) {
    const Links::Copy copy = std::move(wanted.back());
    const std::string& name = copy.name;
    wanted.pop_back();
    const std::optional<std::size_t> book = books.nearest(index, name, copy.library).member;
    if (!seen.insert(name).second || !book || name.starts_with('/') || contains(name, "..")) continue;
    std::ranges::copy(books.linksOfMember(*book).copies, std::back_inserter(wanted));
    for (std::size_t side = 0; side < kSides.size(); ++side) {
      boost::system::error_code error;
      const fs::path link = fmt::format("{}/{}/books{}/{}", scratch_, kSides.at(side), index, name);
      fs::create_directories(link.parent_path(), error);
      if (!fs::exists(fileOf(side, *book))) fs::copy_file(portfolio_.members[*book].file, fileOf(side, *book), error);
      fs::create_hard_link(fileOf(side, *book), link, error);
    }
  }
}

std::vector<std::string> CrossCheck::commandFor(const Job& job, std::size_t side) const {
  const Settings& settings = *portfolio_.members[job.index].settings;
  std::vector<std::string> command{options_.program, "-w", fmt::format("-Ibooks{}", job.index)};
  if (job.free.at(side)) command.emplace_back("-free");
  const Reading& reading = job.reading;
  if (reading.storage.tabWidth != kUsualTabWidth)
    command.push_back(fmt::format("-ftab-width={}", reading.storage.tabWidth));
  const unsigned margin = side == 0 ? reading.rightMargin : settings.islandMargin();
  if (margin != kStandardMargin) command.push_back(fmt::format("-ftext-column={}", std::min(margin, kLongestFreeLine)));
  if (reading.vendorComments.bar) command.emplace_back("-facucomment");
  if (reading.vendorComments.column1) command.emplace_back("-fmfcomment");
  std::ranges::copy(settings.compiler.arguments, std::back_inserter(command));
  return command;
}

std::optional<Diagnostic> CrossCheck::judge(const Job& job, const std::vector<std::string>& dialect) const {
  const Settings& settings = *portfolio_.members[job.index].settings;
  const auto compile = [&](std::size_t side, std::vector<std::string> flags) {
    std::vector<std::string> command = commandFor(job, side);
    flags.insert(flags.end(), dialect.begin(), dialect.end());
    command.insert(command.end(), flags.begin(), flags.end());
    command.push_back(fmt::format("m{}.cob", job.index));
    return runProcess(command, fmt::format("{}/{}", scratch_, kSides.at(side)), options_.timeout);
  };
  const auto disagree = [&](const std::string& detail) {
    return job.limit.empty() ? diagnose(Code::CompilerDisagrees, {}, detail)
                             : diagnose(Code::NotCrossChecked, {}, job.limit);
  };
  std::vector<std::vector<std::string>> modes{{"-E"}};
  if (settings.debugging != DebuggingStyle::Comment)
    modes.push_back({"-E", "-fdebugging-line", "-D", settings.debuggingName});
  for (const std::vector<std::string>& mode : modes) {
    const ProcessResult before = compile(0, mode);
    if (!before.succeeded) return diagnose(Code::NotCrossChecked, {}, complaintOf(before));
    if (before.output.size() == 0) return diagnose(Code::NotCrossChecked, {}, "it printed nothing");
    const ProcessResult after = compile(1, mode);
    if (!after.succeeded) return disagree("it cannot read the converted text: " + complaintOf(after));
    if (const std::string difference = differenceInWords(before.output.view(), after.output.view());
        !difference.empty()) {
      return disagree(difference + (mode.size() > 1 ? ", with debugging lines on" : ""));
    }
  }
  if (!job.isProgram) return std::nullopt;
  const ProcessResult after = compile(1, {"-fsyntax-only"});
  if (after.succeeded || !compile(0, {"-fsyntax-only"}).succeeded) return std::nullopt;
  return disagree("the program no longer compiles: " + complaintOf(after));
}

CrossCheck::Opinions CrossCheck::run() {
  for (const Job& job : jobs_) linkBooks(job.index);
  Opinions opinions;
  forEachInParallel(jobs_.size(), [&](std::size_t at) {
    std::optional<Diagnostic> finding = judge(jobs_[at], {});
    // Only in its IBM dialect does the compiler drop EJECT and SKIP, which the result has as comments.
    if (finding && namesListingWord(finding->message)) {
      finding = judge(jobs_[at], {"-std=ibm"});
    }
    const std::scoped_lock lock(mutex_);
    Diagnostics& opinion = opinions[portfolio_.members[jobs_[at].index].path];
    if (finding) opinion.add(std::move(*finding));
  });
  return opinions;
}

void gatherSecondOpinions(const CompilerOptions& compiler, const Portfolio& portfolio, ConversionOptions& options) {
  for (bool again = true; again;) {
    Library library(portfolio, options);
    CrossCheck check(compiler, portfolio, library);
    Staging staging(check);
    Destination nowhere;
    runBatch(portfolio, options, library, nowhere, {&staging});
    CrossCheck::Opinions opinions = check.run();
    // A book that is refused changes the programs that copy it, and may be what they were faulted for.
    const auto isRefusedBook = [&](const auto& opinion) {
      const auto index = static_cast<std::size_t>(portfolio.find(opinion.first) - portfolio.members.data());
      return opinion.second.failed() && library.index().isCopied(index);
    };
    again = std::ranges::any_of(opinions, isRefusedBook);
    if (again) std::erase_if(opinions, std::not_fn(isRefusedBook));
    options.secondOpinions.merge(opinions);
  }
}

}  // namespace cobfree
