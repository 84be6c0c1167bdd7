#pragma once

#include <array>
#include <optional>

#include "compiler/compiler.h"
#include "format/source.h"
#include "profile/settings.h"

namespace cobfree {

/// How the compiler is to be asked about one member.
struct Hearing {
  std::array<std::vector<std::string>, 2> flags;  ///< For the original and for the converted text.
  std::string debuggingName;                      ///< Empty if debugging lines cannot be switched on.
  bool isProgram = false;
  bool alsoFree = false;  ///< The converted text must be right under `-free` too.
  std::string limit;      ///< Why the compiler may misread the original; empty if there is no reason.

  [[nodiscard]] std::string text() const;
};

Hearing hearingOf(const Source& original, const Source& converted, bool dual, const Settings& settings);

/// The place of a member's two texts: `file` in each of `folders`, with its copybooks in the subfolder `books`.
struct CaseFiles {
  std::array<std::string, 2> folders;
  std::string file;
  std::string books;
};

struct Judgement {
  std::optional<Diagnostic> finding;  ///< Null if the compiler agrees.
  bool timedOut = false;
};

Judgement judge(const CompilerOptions& compiler, const Hearing& hearing, const CaseFiles& files);

}  // namespace cobfree
