#pragma once

#include <map>
#include <string>
#include <vector>

#include "diagnostics/diagnostic.h"

namespace cobfree {

/// Words the diagnostics of many members for a terminal. A code is summed up once it has been shown a few times, and
/// if that is still much to read, after its first example.
class Messages {
 public:
  Messages(bool colour, bool errorsOnly) : colour_(colour), errorsOnly_(errorsOnly) {}

  void add(std::string_view file, const Diagnostics& diagnostics);
  void add(std::string_view file, const Diagnostic& diagnostic);
  [[nodiscard]] std::string text() const;

 private:
  struct Shown {
    Code code;
    std::string text;
    bool isExample = false;  ///< It is the first of its code, and the first error of its member.
  };
  struct Tally {
    std::size_t total = 0;
    std::size_t members = 0;
    bool hasExample = false;
    std::string lastFile;
    Severity severity = Severity::Note;
  };

  bool colour_;
  bool errorsOnly_;
  std::map<Code, Tally> tallies_;
  std::vector<Shown> shown_;
  std::string lastFileWithError_;
  std::size_t errorsOfLast_ = 0;
};

struct Run;

/// All messages of a run. What is new since the last one comes first, and is not crowded out by what was said before.
std::string messagesOfRun(const Run& run, bool colour, bool errorsOnly);

}  // namespace cobfree
