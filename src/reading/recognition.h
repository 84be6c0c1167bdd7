#pragma once

#include <functional>

#include "profile/settings.h"
#include "reading/language.h"

namespace cobfree {

/// What is known of a file besides its content.
struct Circumstances {
  enum class Copied : std::uint8_t { ByStem, ByName };

  std::string_view path;
  const Settings& settings;
  bool named = false;  ///< The user named this very file.
  /// Whether a COPY names it, with or without its suffix. It is asked only where the content does not decide.
  std::function<bool(Copied)> isCopied;

  /// Whether the profile or the suffix says that it is COBOL.
  [[nodiscard]] bool claimCobol() const;
};

struct Recognition {
  bool isCobol = false;
  bool byContentAlone = false;  ///< Then it is skipped, not refused, if it makes no sense as COBOL.
  std::string doubt = {};       ///< Why skipping it deserves a warning.
};

Recognition recognise(std::string_view text, Language language, const Circumstances& file);

/// For bytes that cannot be decoded, and so cannot be judged line by line.
bool mentionsCobol(std::string_view bytes);

}  // namespace cobfree
