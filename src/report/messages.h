#pragma once

#include <map>
#include <string>

#include "diagnostics/diagnostic.h"

namespace cobfree {

/// Words the diagnostics of many members for a terminal. A code is summed up once it has been shown a few times.
class Messages {
 public:
  Messages(bool colour, bool errorsOnly) : colour_(colour), errorsOnly_(errorsOnly) {}

  void add(std::string_view file, const Diagnostics& diagnostics);
  void add(std::string_view file, const Diagnostic& diagnostic);
  [[nodiscard]] std::string text() const;

 private:
  struct Tally {
    std::size_t shown = 0;
    std::size_t hidden = 0;
    std::size_t hiddenMembers = 0;
    std::string lastFile;
    Severity severity = Severity::Note;
  };

  bool colour_;
  bool errorsOnly_;
  std::map<Code, Tally> tallies_;
  std::string remarks_;
  std::string errors_;
};

}  // namespace cobfree
