#pragma once

#include <cstdint>
#include <functional>
#include <set>
#include <string_view>

#include "member/detect/trial.h"

namespace cobfree {

/// What a file holds.
enum class Language : std::uint8_t {
  Cobol,
  Text,
  Listing,
  Jcl,
  Assembler,
  Bms,
  Pli,
  Rexx,
  Script,
  Binary,
  Empty,
  Easytrieve,
  Dds,
  SortCards
};

/// The language whose signature the first lines of `text` show; else `Text`. Whether that is COBOL is for the grammar.
Language signatureOf(std::string_view text);
std::string_view nameOf(Language language);

enum class Suffix : std::uint8_t { Cobol, Other, Undecided };

Suffix suffixOf(std::string_view path);

/// The letters in column 7 with which a site may switch lines off. Empty unless they stand on more than one and fewer
/// than half of the lines of what is plainly fixed form, so that taking them for comments can never do away with a
/// program.
std::set<char> siteIndicatorsIn(std::string_view text);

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
  bool wasConverted = false;

  /// Whether an earlier run, the profile or the suffix says that it is COBOL.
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
