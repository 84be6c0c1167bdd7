#pragma once

#include <array>
#include <map>
#include <optional>

#include "compiler/compiler.h"
#include "profile/settings.h"
#include "syntax/source.h"

namespace cobfree {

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

}  // namespace cobfree
