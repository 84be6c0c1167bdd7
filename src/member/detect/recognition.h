#pragma once

#include <functional>

#include "member/detect/language.h"
#include "member/detect/trial.h"

namespace cobfree {

/// How much of COBOL the grammar finds in a text.
enum class Resemblance : std::uint8_t {
  None,
  Traces,    ///< It makes no sense, but has statements, entries or what hardly any other language has.
  Words,     ///< Nothing speaks against it, but any list of names or numbers would do as well.
  Fragment,  ///< It makes sense as a copybook: comment lines, or the end of a sentence with a reserved word in it.
  Sure,
};

/// Any words make sense under some reading, so that counts only if it `isUsual`.
Resemblance resemblanceOf(const Trial& trial, bool isUsual);

/// What is known of a file besides its content.
struct Circumstances {
  enum class Copied : std::uint8_t {
    ByStem,
    ByName,  ///< The COPY spells its suffix. One without a suffix must be the only file that the COPY can mean.
  };

  std::string_view path;
  const Settings& settings;
  bool named = false;  ///< The user named this very file.
  /// Whether a COPY names it. It is asked only where the content does not decide.
  std::function<bool(Copied)> isCopied;

  /// Whether the profile or the suffix says that it is COBOL.
  [[nodiscard]] bool claimCobol() const;
};

struct Recognition {
  Language language = Language::Cobol;
  bool isCobol = false;
  std::string doubt = {};  ///< Why skipping it deserves a warning.
};

/// `text` is the file's, or its start.
Recognition recognise(std::string_view text, Resemblance resemblance, const Circumstances& file);

/// For bytes that cannot be decoded, and so cannot be given to the grammar.
bool mentionsCobol(std::string_view bytes);

}  // namespace cobfree
