#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "portfolio/library.h"

namespace cobfree {

/// The next few words of each side, from the first in which they differ.
struct WordsDifference {
  std::vector<std::string> before, after;
  std::string file;  ///< Where the original has the first of them, as the compiler names it.
  std::uint32_t line = 0;

  [[nodiscard]] std::string text() const;
};

/// Where two outputs of a compiler's preprocessor first have different words. A literal in pieces counts as one. This
/// shares no code with cobfree's reader, whose faults it is there to find.
std::optional<WordsDifference> differenceInWords(std::string_view original, std::string_view converted);

struct CompilerOptions {
  std::string program;  ///< A GnuCOBOL `cobc`, as `findCompiler` gives it.
  std::chrono::seconds timeout{60};
  bool showsProgress = false;
};

/// The absolute path of the program. Throws RunError if it is not there.
std::string findCompiler(const std::string& program);

/// Changes when the compiler does: its program, its version, its configuration, or the copybooks that it finds by
/// itself.
Digest fingerprintOf(const CompilerOptions& compiler, const std::string& scratchFolder);
/// Changes with the files and folders that `arguments` name.
Digest fingerprintOf(const std::vector<std::string>& arguments);

/// The first of `arguments` that is not known to choose only a dialect, a format or copybooks; null if there is none.
const std::string* findUnsafeArgument(const std::vector<std::string>& arguments);

/// What the second text of a member is to the first.
enum class Pedigree : std::uint8_t {
  Converted,  ///< It must have the same words.
  Edited,     ///< It must compile if the first did.
  New,        ///< There is no first.
};

/// How the compiler is to be asked about one member.
struct Request {
  std::array<std::vector<std::string>, 2> flags;  ///< For the original and for the converted text.
  std::string debuggingName;                      ///< Empty if debugging lines cannot be switched on.
  bool isProgram = false;
  bool alsoFree = false;  ///< The converted text must be right under `-free` too.
  std::string limit;      ///< Why the compiler may misread the original; empty if there is no reason.

  /// The flags that tell the layout, each with what it is about, for the case that the compiler rejects one.
  std::map<std::string, std::string> layoutFlags = {};
  std::optional<unsigned> tabWidth = std::nullopt;  ///< Null while no text of the case is known to have a tab.

  Pedigree pedigree = Pedigree::Converted;

  /// The compiler has one width for a program and its copybooks: that of the first text with a tab.
  void meetTabs(unsigned width);
  [[nodiscard]] std::string text() const;
};

Request requestFor(const Source& original, const Source& converted, bool dual, const Settings& settings);

/// The place of a member's two texts: `file` in each of `folders`, with its copybooks in the subfolder `books`.
struct CaseFiles {
  std::array<std::string, 2> folders;
  std::string file;
  std::string books;
};

struct Judgement {
  std::optional<Diagnostic> finding;  ///< Null if the compiler agrees.
  bool lasting = true;                ///< False if the compiler was killed, or failed for a cause that lies in no text.
};

Judgement judge(const CompilerOptions& compiler, const Request& request, const CaseFiles& files);

/// Each member that was checked, by path: no diagnostic if the compiler agrees.
using Opinions = std::map<std::string, Diagnostics, std::less<>>;

/// The two texts of a member.
struct TextPair {
  std::string_view originalBytes;
  const Source* original = nullptr;
  const Source* converted = nullptr;  ///< Null if the member stays as it is.
  bool dual = false;
  bool leftBehind = false;  ///< It stays although it is not in the form of the others.
  Pedigree pedigree = Pedigree::Converted;
};
/// Works out the texts of a member, and lends them to `use`. It is called from several threads, and must always give
/// the same.
using TextSupplier = std::function<void(std::size_t index, const std::function<void(const TextPair&)>& use)>;

/// The second opinion: a real compiler preprocesses both texts of each selected member, in a scratch folder. `cache`
/// has what it said before. Throws RunError.
Opinions crossCheck(const CompilerOptions& compiler, const Portfolio& portfolio, BookIndex& books,
                    const TextSupplier& texts, Cache& cache);

/// Converts in memory and asks the compiler, until refusals change no further copybook. Fills `options.secondOpinions`.
void gatherSecondOpinions(const CompilerOptions& compiler, const Portfolio& portfolio, ConversionOptions& options,
                          Cache& cache);

/// An error if there were members to check, and the compiler could read none.
std::optional<Diagnostic> complainOfNoOpinion(const Opinions& opinions);

}  // namespace cobfree
