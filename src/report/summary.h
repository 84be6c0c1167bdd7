#pragma once

#include <map>
#include <string>
#include <vector>

#include "base/diagnostics/diagnostic.h"
#include "portfolio/batch.h"
#include "report/questions.h"
#include "report/review/review.h"

namespace cobfree {

/// The totals of a run.
struct Summary {
  std::size_t members = 0;
  std::array<std::size_t, kStatusCount> byStatus{};
  std::array<std::size_t, 3> bySeverity{};
  Counts counts;
  std::map<FormChoice, std::size_t> forms;
  std::map<std::string, std::size_t> readings;      ///< How many members were read with each key that is not usual.
  std::map<std::string, std::size_t> unknownWords;  ///< In how many members each stands.
  Questions questions;
  /// The members that have an error or warning of one code.
  struct Cause {
    Severity severity = Severity::Warning;
    std::size_t members = 0;
    std::string firstPlace;
  };
  std::map<Code, Cause> causes;
  std::array<std::size_t, kPlacementNames.size()> byPlacement{};
  std::map<std::string_view, std::size_t> byShownStatus;  ///< As the pages count: an edited output is not "converted".
  std::size_t written = 0;
  std::size_t outOfDate = 0;
  std::size_t misleading = 0;   ///< Places of misleading indentation.
  std::size_t unannounced = 0;  ///< Programs in free form that lack their directive.
  std::size_t added = 0;
  std::size_t changed = 0;
  bool crossChecked = false;
  std::size_t agreed = 0;
  std::size_t disagreed = 0;
  std::size_t notChecked = 0;

  [[nodiscard]] std::size_t of(ResultForm form) const;
  [[nodiscard]] std::size_t of(Status status) const { return byStatus.at(static_cast<std::size_t>(status)); }
  [[nodiscard]] std::size_t of(Placement placement) const {
    return byPlacement.at(static_cast<std::size_t>(placement));
  }
  [[nodiscard]] std::size_t of(Severity severity) const { return bySeverity.at(static_cast<std::size_t>(severity)); }
};

/// A finished run, as the reports see it.
struct Run {
  const Portfolio& portfolio;
  const BatchResult& result;
  const Profile& profile;
  Direction direction;
  Summary summary;
  std::string date;  ///< Local, as YYYY-MM-DD.
  Review review = {};

  /// Calls `use(index, member, result)` for each member that the run selected.
  template <typename Use>
  void forEachMember(Use use) const {
    for (std::size_t index = 0; index < portfolio.members.size(); ++index) {
      if (portfolio.members[index].selected) use(index, portfolio.members[index], result.members[index]);
    }
  }
};

Summary summarise(const Portfolio& portfolio, const BatchResult& result, bool crossChecked);

/// The few lines that end a run, with `notices` after its totals.
std::string summaryText(const Run& run, const std::string& notices);

/// `1 member`, `2 members`.
std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural = {});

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
