#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "cobol/lines/margins.h"
#include "cobol/syntax/parser.h"

namespace cobfree {

/// Tells which margins of a member merely number its lines or name its deck.
class Numbering {
 public:
  enum class Role : std::uint8_t { Other, Number, OwnName, DeckName };

  /// The roles in both margins, in a form that is small enough to keep for every member.
  struct Run {
    std::uint32_t lines = 0;
    Role left = Role::Other;
    Role right = Role::Other;
  };

  /// `path` is the member's, whose name its tags may repeat.
  Numbering(const Source& source, std::string_view path);
  /// With the `runs` that an earlier one has found in the same text.
  Numbering(const Source& source, const std::vector<Run>& runs);
  [[nodiscard]] std::vector<Run> runs() const;

  /// Whether any line has text outside its margins.
  [[nodiscard]] bool hasMargins() const { return !left_.empty(); }
  [[nodiscard]] Role left(std::size_t index) const { return hasMargins() ? left_[index] : Role::Other; }
  [[nodiscard]] Role right(std::size_t index) const { return hasMargins() ? right_[index] : Role::Other; }

  /// The date in the prefix of line `index`; empty if there is none.
  [[nodiscard]] std::string_view dateOf(std::size_t index) const { return dates_.empty() ? "" : dates_[index]; }
  [[nodiscard]] std::string_view commonestDate() const { return dateOf(firstCommonest_); }
  /// Whether the date of line `index` is zeros, or the commonest one, which an earlier line has too.
  [[nodiscard]] bool hasSpareDate(std::size_t index) const {
    return dates_[index] == "000000" || (index > firstCommonest_ && dates_[index] == dates_[firstCommonest_]);
  }

 private:
  void readDates(const Source& source);

  std::vector<Role> left_, right_;
  std::vector<std::string_view> dates_;
  std::size_t firstCommonest_ = 0;
};

/// The words that a member knows. They are counted when that is first asked for.
class Names {
 public:
  /// Where the parser has given up, only the tokens that it came to count.
  explicit Names(const Source& source) : source_(source) {}

  /// Whether `word` is one of COBOL's, or stands more than `times` in the program text.
  bool knows(std::string_view word, std::size_t times = 0);

 private:
  const Source& source_;
  std::size_t questions_ = 0;
  std::optional<std::vector<WordHash>> uses_;  ///< One for each use of a name.
};

/// `AM0412`, `CR-20931`: no sentence ends like that.
bool hasShapeOfId(std::string_view text);

/// `text` in backquotes, fit for a message.
std::string cited(const Source& source, std::string_view text);

/// What stands outside the margins of the lines that are no comments, and is no numbering.
struct Outside {
  struct Text {
    std::size_t line = 0;
    std::string_view text;
    bool isId = false;           ///< On the left: it has the shape of one.
    bool looksLikeCode = false;  ///< On the right: it starts with a word of the program.
    bool couldBeCode = false;    ///< On the right: its sentence would make sense with it.

    /// Without a digit, it may also be a word that the grammar takes for a name.
    [[nodiscard]] bool isSurelyTag() const {
      return isId && !looksLikeCode && text.find_first_of("0123456789") != kNone;
    }
  };

  std::vector<Text> left;
  std::vector<Text> right;
  bool numberedOnRight = false;
  std::vector<Numbering::Run> numbering = {};
  std::size_t firstDeckName = kNone;  ///< The line of the first that was dropped although no key says so.
};

/// All that the tokens and the grammar have had to say about a member's margins. With it, they can be read again
/// without either.
struct MarginVerdicts {
  std::vector<Numbering::Run> numbering;
  std::vector<std::uint32_t> codeOnRight;  ///< The lines whose text past the margin could be code.
};

/// Sorts what stands outside the program text into numbering, amendment IDs and comment text, and reads the marks.
/// `path` is the member's.
Outside judgeMargins(Source& source, std::string_view path, Names& names, const AmendmentRules& rules);

/// The same for a member that has been judged before.
void readMargins(Source& source, const MarginVerdicts& verdicts, const AmendmentRules& rules);

}  // namespace cobfree
