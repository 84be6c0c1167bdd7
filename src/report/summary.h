#pragma once

#include <map>
#include <set>

#include "report/review/review.h"

namespace cobfree {

/// The assumptions and the open questions of many members, as one question for each key.
class Questions {
 public:
  struct Example {
    std::string path;
    std::uint32_t line = 0;
  };
  struct Choice {
    Pin pin;
    std::size_t members = 0;  ///< Those in which it was taken.
    Example example = {};
    std::string yaml = {};  ///< The key, or an override for the members that wait if others would not bear the key.
  };
  struct Question {
    std::string key;
    std::string text;
    std::size_t members = 0;  ///< Those that rest on an assumption, or wait.
    std::vector<Example> waiting = {};
    std::vector<Choice> answers = {};  ///< The commonest first.
  };

  void add(std::string_view path, const Outcome& outcome);
  /// How many rest on any assumption.
  [[nodiscard]] std::size_t assuming() const { return assuming_; }
  /// How many are refused until a question is answered.
  [[nodiscard]] std::size_t waiting() const { return waiting_; }
  /// Those for which members wait first, and then the one about the most members.
  [[nodiscard]] std::vector<Question> all() const;
  /// For a terminal; empty if there is none.
  [[nodiscard]] std::string text() const;

 private:
  struct Asked {
    std::map<std::string, Choice> answers;
    std::vector<Example> waiting;
  };

  [[nodiscard]] std::string yamlFor(const Pin& answer, const std::vector<Example>& waiting) const;

  std::size_t assuming_ = 0;
  std::size_t waiting_ = 0;
  std::map<std::string, Asked> byKey_;
  std::set<Pin> needed_;  ///< The values that the words of some member rest on.
};

/// A glob of a profile that matches just `path`, and then what `rest` matches, as a YAML scalar.
std::string yamlGlobOf(std::string_view path, std::string_view rest = {});

/// The member's status or, if that does not say what became of its output, what does.
std::string_view shownStatus(const MemberResult& result);

/// The totals of a run.
struct Summary {
  /// For `shownStatus`, by which an edited output is not "converted".
  struct Tile {
    std::string_view status;
    std::string_view words;
    std::size_t count = 0;
  };

  std::size_t members = 0;
  std::array<std::size_t, kStatusCount> byStatus{};
  std::array<std::size_t, 3> bySeverity{};
  std::array<std::size_t, kPlacementNames.size()> byPlacement{};
  std::map<Code, std::size_t> byCode;
  std::vector<Tile> tiles;
  Counts counts;
  std::map<FormChoice, std::size_t> forms;
  std::map<std::string, std::size_t> readings;  ///< How many members were read with each key that is not usual.
  Questions questions;
  std::optional<std::size_t> agreed;  ///< With the compiler, if one was asked.

  [[nodiscard]] std::size_t of(ResultForm form) const;
  [[nodiscard]] std::size_t of(Code code) const { return byCode.contains(code) ? byCode.at(code) : 0; }
  [[nodiscard]] std::size_t of(Severity severity) const { return bySeverity.at(static_cast<std::size_t>(severity)); }

  /// `9 files: 8 converted and verified, ...`
  [[nodiscard]] std::string verdict() const;
  /// Empty if no compiler was asked.
  [[nodiscard]] std::string crossCheck() const;
};

/// A finished run, as the reports see it.
struct Run {
  const Portfolio& portfolio;
  const BatchResult& result;
  const Profile& profile;
  Direction direction;
  bool isUpload;
  std::string date;  ///< Local, as YYYY-MM-DD.
  Summary summary = {};
  Review review = {};

  /// Calls `use(index, member, result)` for each member that the run selected.
  template <typename Use>
  void forEachMember(Use use) const {
    for (std::size_t index = 0; index < portfolio.members.size(); ++index) {
      if (portfolio.members[index].selected) use(index, portfolio.members[index], result.members[index]);
    }
  }
};

Summary summarise(const Run& run, bool crossChecked);

/// `The compiler agrees on ...`
std::string describeCrossCheck(std::size_t agreed, std::size_t disagreed, std::size_t notChecked);

enum class Verbosity : std::uint8_t { Quiet, Usual, Verbose };

/// What a conversion of a folder prints. It says each thing once, and a later run into the same OUT only counts the
/// warnings and questions of members that have not changed.
struct RunText {
  std::string messages;  ///< One example of each error, and a table of the other members that need action.
  std::string summary;   ///< All else but the verdict.
};

RunText describeRun(const Run& run, Verbosity verbosity, bool colour);

}  // namespace cobfree
