#include <fmt/ranges.h>
#include <re2/re2.h>

#include "base/system/lifetime.h"
#include "base/system/process.h"
#include "portfolio/compiler/cross_check.h"

namespace cobfree {
namespace {

/// The compiler runs in a scratch folder, so only an absolute path leads anywhere.
void addPath(Hasher& hasher, const std::string& path) {
  const auto add = [&](const std::string& file) {
    FileStatus status;
    try {
      status = statusAt(file, true);
    } catch (const std::system_error&) {
      status = {};
    }
    hasher.add(fmt::format("{} {} {} {}\n", file, status.size, status.inode, status.changedAt));
    return status.kind == FileKind::Folder;
  };
  if (!isAbsolute(path) || !add(path)) return;
  for (const std::string& file : filesBelow(path)) add(below(path, file));
}

/// What may be a path in an argument: `/books` in `/books`, `-I/books` or `-conf=/books`.
std::string_view pathIn(std::string_view argument) {
  if (!argument.starts_with('-')) return argument;
  if (argument.starts_with("-I")) return argument.substr(2);
  const std::size_t sign = argument.find('=');
  return sign == kNone || argument.starts_with("-D") ? "" : argument.substr(sign + 1);
}

bool isSafe(std::string_view argument) {
  if (argument.starts_with("--")) argument.remove_prefix(1);
  const auto startsWithOneOf = [&](std::initializer_list<std::string_view> starts) {
    return std::ranges::any_of(starts, [&](std::string_view start) { return argument.starts_with(start); });
  };
  if (startsWithOneOf({"-I", "-D", "-ext="})) return true;
  if (argument.find_first_of("/\\") != kNone || startsWithOneOf({"-fsql", "-fgen", "-fdump", "-fcallfh"})) return false;
  return argument == "-w" || argument == "-F" || startsWithOneOf({"-std=", "-f", "-W"});
}

/// The compiler's first error, or else its first message.
std::string_view firstError(const ProcessResult& result) {
  for (std::string_view errors = result.errors.view(); !errors.empty();) {
    if (const std::string_view line = takeLine(errors); contains(line, "error")) return line;
  }
  std::string_view errors = result.errors.view();
  return takeLine(errors);
}

/// Whether the compiler came to an end by itself, and found nothing wrong or a fault in a line.
bool isVerdict(const ProcessResult& result) {
  static const RE2 placed(R"(:\d+: (fatal )?error)", RE2::Latin1);
  static const RE2 shortage("(?i)memory|no space left|too many open|input/output|quota", RE2::Latin1);
  constexpr int kTooManyErrors = 97;
  const std::string error(firstError(result));
  const int status = result.exitStatus.value_or(0);
  const bool rejected = status == 1 || status == kTooManyErrors;
  return result.succeeded || (rejected && RE2::PartialMatch(error, placed) && !RE2::PartialMatch(error, shortage));
}

/// That message, without the names of scratch files.
std::string complaintOf(const ProcessResult& result) {
  static const RE2 folder(R"((\S*cobfree-\w{6}/\w+/)?books\d+[/\\]|\S*cobfree-\w{6}/)", RE2::Latin1);
  static const RE2 place(R"(\S*\bm\d+\.cob:(\d))", RE2::Latin1);
  static const RE2 member(R"(\S*\bm\d+\.cob)", RE2::Latin1);
  if (result.timedOut) return "it did not end in time; raise --compiler-timeout";
  if (!result.exitStatus) return "it was killed";
  std::string message(firstError(result).substr(0, 1000));
  RE2::GlobalReplace(&message, place, R"(line \1)");
  RE2::GlobalReplace(&message, member, "the member");
  RE2::GlobalReplace(&message, folder, "");
  return message.empty() ? "it failed without a message" : printable(message.substr(0, 200));
}

std::string whyCompilerMayMisread(const Source& original, const Source& converted) {
  const auto isInColumn1 = [](const Line& line) {
    return line.debugging && line.format.isFree() && line.area.begin == 1;
  };
  if (std::ranges::any_of(converted.lines, isInColumn1)) return "it takes no D in column 1 of free form";
  if (!original.text.widths.empty() || original.text.countsCharacters) return "it counts columns in bytes";
  if (original.reading.form == Form::Trimmed) return "it cannot be told where trimmed cards end";
  if (original.reading.prefix != Prefix::None) return "it takes no prefix before a line";
  if (!original.patchedLines.empty()) return "it does not take odd spaces for blanks";
  const bool card = std::ranges::any_of(original.lines, [](const Line& line) {
    return line.kind == LineKind::LibraryInclude || line.format.startingColumn > 1 ||
           (line.commentKind == CommentKind::Listing && !isListingWord(leadingWord(line.codeText())));
  });
  return card ? "it has statements of the host that it does not know" : "";
}

bool startsWithListingWord(const std::vector<std::string>& words) {
  return !words.empty() && isListingWord(leadingWord(words[0]));
}

using Flags = std::vector<std::string>;

/// Adds the flags for one side of `request`.
void addFlags(Request& request, std::size_t side, const Reading& reading, Form form, unsigned margin,
              const Settings& settings) {
  Flags& flags = request.flags.at(side);
  const auto add = [&](const std::string& flag, const std::string& purpose) {
    request.layoutFlags[flags.emplace_back(flag)] = purpose;
  };
  if (form == Form::Free) flags.emplace_back("-free");
  if (form != Form::Free && form != Form::Fixed)
    add(fmt::format("-fformat={}", form == Form::Trimmed ? "cobolx" : nameOf(form)),
        fmt::format("to start in {} format", nameOf(form)));
  if (margin != kStandardMargin)
    add(fmt::format("-ftext-column={}", std::min(margin, kLongestFreeLine)),
        fmt::format("a right margin of {}", margin));
  if (reading.vendorComments.bar) flags.emplace_back("-facucomment");
  if (reading.vendorComments.column1) flags.emplace_back("-fmfcomment");
  std::ranges::copy(settings.compiler.arguments, std::back_inserter(flags));
}

class Judge {
 public:
  Judge(const CompilerOptions& compiler, const Request& request, const CaseFiles& files, Flags dialect)
      : compiler_(compiler), request_(request), files_(files), dialect_(std::move(dialect)) {}

  Judgement run() {
    if (request_.pedigree != Pedigree::Converted) {
      std::optional<Diagnostic> finding = request_.isProgram ? compileEdited() : std::nullopt;
      return {std::move(finding), lasting_};
    }
    std::optional<Diagnostic> finding = compareWords({"-E"}, "");
    if (!finding && !request_.debuggingName.empty())
      finding = compareWords({"-E", "-fdebugging-line", "-D", request_.debuggingName}, ", with debugging lines on");
    if (!finding && request_.isProgram) {
      const ProcessResult after = compile(1, {"-fsyntax-only"});
      if (!after.succeeded && compile(0, {"-fsyntax-only"}).succeeded)
        finding = disagree("the result does not compile: " + complaintOf(after));
    }
    return {std::move(finding), lasting_};
  }

  [[nodiscard]] bool stumbledOverListingWord() const { return listingWord_; }

 private:
  ProcessResult compile(std::size_t side, const Flags& mode) {
    Flags command{compiler_.program, "-w", "-I" + files_.books};
    for (const Flags* flags : {&request_.flags.at(side), &mode, &dialect_})
      command.insert(command.end(), flags->begin(), flags->end());
    command.push_back(files_.file);
    ProcessResult result = runProcess(command, files_.folders.at(side), compiler_.timeout);
    lasting_ = lasting_ && isVerdict(result);
    return result;
  }

  std::optional<Diagnostic> compileEdited() {
    const ProcessResult after = compile(1, {"-fsyntax-only"});
    if (after.succeeded) return std::nullopt;
    // A new program may copy books that only the host has.
    const bool blamed = request_.limit.empty() && isVerdict(after) &&
                        compile(0, {request_.pedigree == Pedigree::New ? "-E" : "-fsyntax-only"}).succeeded;
    return diagnose(blamed ? Code::DoesNotCompile : Code::NotCrossChecked, {}, complaintOf(after));
  }

  [[nodiscard]] Diagnostic disagree(const std::string& detail, Location place = {}) const {
    return request_.limit.empty() ? diagnose(Code::CompilerDisagrees, std::move(place), detail)
                                  : diagnose(Code::NotCrossChecked, {}, request_.limit);
  }

  std::optional<Diagnostic> compareWords(Flags mode, std::string when) {
    const ProcessResult before = compile(0, mode);
    if (!before.succeeded) return diagnose(Code::NotCrossChecked, {}, complaintOf(before));
    if (before.output.size() == 0) return diagnose(Code::NotCrossChecked, {}, "it printed nothing");
    for (int forms = request_.alsoFree ? 2 : 1; forms > 0; --forms) {
      const ProcessResult after = compile(1, mode);
      if (!after.succeeded) return disagree("it cannot read the converted text: " + complaintOf(after) + when);
      if (const auto difference = differenceInWords(before.output.view(), after.output.view())) {
        listingWord_ = startsWithListingWord(difference->before) || startsWithListingWord(difference->after);
        if (difference->file == files_.file) return disagree(difference->text() + when, {difference->line, 1});
        const std::string_view file = difference->file;
        const std::string_view book =
            file.starts_with(files_.books) ? from(file, files_.books.size() + 1) : fileNameOf(file);
        return disagree(fmt::format("{}, in line {} of the copybook {}{}", difference->text(), difference->line,
                                    printable(book), when));
      }
      mode.emplace_back("-free");
      when += ", as free form";
    }
    return std::nullopt;
  }

  const CompilerOptions& compiler_;
  const Request& request_;
  const CaseFiles& files_;
  const Flags dialect_;
  bool lasting_ = true;
  bool listingWord_ = false;
};

}  // namespace

std::string findCompiler(const std::string& program) {
  const std::optional<std::string> found = findProgram(program);
  if (!found)
    throw RunError(fmt::format("cannot find the compiler {}. Install GnuCOBOL, or give its path", printable(program)));
  return *found;
}

Digest fingerprintOf(const CompilerOptions& compiler, const std::string& scratchFolder) {
  Hasher hasher;
  addPath(hasher, compiler.program);
  const ProcessResult info = runProcess({compiler.program, "--info"}, scratchFolder, compiler.timeout);
  hasher.add(info.output.view());
  for (std::string_view text = info.output.view(); !text.empty();) {
    const std::string_view line = takeLine(text);
    if (line.starts_with("COB_CONFIG_DIR") || line.starts_with("COB_COPY_DIR"))
      addPath(hasher, pathFrom(trim(from(line, line.find(':') + 1))));
  }
  for (const char* name : {"COBCPY", "COB_COPY_DIR", "COB_CONFIG_DIR"}) {
    hasher.add(name);
    for (const std::string& path : pathsInList(environment(name))) addPath(hasher, path);
  }
  return hasher.digest();
}

Digest fingerprintOf(const std::vector<std::string>& arguments) {
  Hasher hasher;
  for (const std::string& argument : arguments) addPath(hasher, pathFrom(pathIn(argument)));
  return hasher.digest();
}

const std::string* findUnsafeArgument(const std::vector<std::string>& arguments) {
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const std::string& argument = arguments[index];
    const bool takesValue = argument == "-I" || argument == "-D" || argument == "-ext";
    if (takesValue && index + 1 < arguments.size()) {
      ++index;
    } else if (takesValue || !isSafe(argument)) {
      return &argument;
    }
  }
  return nullptr;
}

std::string Request::text() const {
  return fmt::format("{}\n{}\n{} {} {} {} {}", fmt::join(flags[0], "\t"), fmt::join(flags[1], "\t"), debuggingName,
                     isProgram, alsoFree, limit, static_cast<int>(pedigree));
}

void Request::meetTabs(unsigned width) {
  if (tabWidth) return;
  tabWidth = width;
  if (width == kUsualTabWidth) return;
  const std::string flag = fmt::format("-ftab-width={}", width);
  layoutFlags[flag] = fmt::format("a tab width of {}", width);
  for (Flags& side : flags) side.insert(side.begin(), flag);
}

Request requestFor(const Source& original, const Source& converted, bool dual, const Settings& settings) {
  const Reading& reading = original.reading;
  Request request{{},
                  settings.debugging == DebuggingStyle::Comment ? "" : settings.debuggingName,
                  !original.outline().units.empty(),
                  dual,
                  whyCompilerMayMisread(original, converted)};
  addFlags(request, 0, reading, reading.form, reading.rightMargin, settings);
  addFlags(request, 1, reading, !dual && converted.reading.form == Form::Free ? Form::Free : Form::Fixed,
           settings.islandMargin(), settings);
  if (!original.text.tabs.empty() || reading.storage.tabWidth != kUsualTabWidth)
    request.meetTabs(reading.storage.tabWidth);
  return request;
}

Judgement judge(const CompilerOptions& compiler, const Request& request, const CaseFiles& files) {
  Judge plain(compiler, request, files, {});
  Judgement judgement = plain.run();
  // Only in its IBM dialect does the compiler drop EJECT and SKIP, which the result has as comments.
  if (plain.stumbledOverListingWord()) return Judge(compiler, request, files, {"-std=ibm"}).run();
  return judgement;
}

}  // namespace cobfree
