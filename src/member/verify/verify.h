#pragma once

#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "member/verify/terms.h"

namespace cobfree {

/// One way in which a converted text is not its original.
struct Difference {
  Code code;
  std::string detail;
  Location original;  ///< Line 0 if it has no place on that side.
  Location converted;
};

enum class Standard : std::uint8_t {
  Exact,   ///< Straight from the rewriter: nothing added, and the very same comments and IDs.
  Edited,  ///< From any hand: comments may be added or reflowed, and an ID may be part of any comment.
};

/// What the members that a text is compiled with have to do with it.
struct Surroundings {
  std::set<std::string> operands;  ///< The literals of their REPLACE and REPLACING that reach it, in upper case.
  bool publishesNames = false;     ///< One of them makes XML or JSON, in which the names of items appear.
};

/// It is asked only about a word that is spelled in another way.
using AskSurroundings = std::function<const Surroundings&()>;

/// The first difference that makes another program of `converted`: in its terms, or in its option cards.
std::optional<Difference> findOtherProgram(const Terms& original, const Terms& converted,
                                           const AskSurroundings& foreign);

/// The first difference of each kind: program, compiler trap, comment, ID. Empty if the texts say the same.
std::vector<Difference> compare(const Source& original, const Source& converted, const Settings& settings,
                                Standard standard, const AskSurroundings& foreign = {});

/// The check that every converted member passes: `bytes` are read afresh, and compared with `original`; dual
/// form twice, as free and as fixed form.
/// Returns what was read; null, with an error, if the check fails.
std::optional<Source> verifyResult(const Source& original, std::string_view bytes, const Settings& settings,
                                   Direction direction, Diagnostics& diagnostics);

/// The first way in which `result` is more than `original` with other blanks, and with the joined lines and letter
/// case that the profile asks for: it says something else, has other lines or another structure, or a word has left its
/// area.
std::optional<Difference> compareRespaced(const Source& original, const Source& result, const Settings& settings);

/// The first line of `converted` that the profile's compiler would not read as the standard does.
std::optional<Difference> findTrap(const Source& converted, const Settings& settings);

/// An error if line `index` is a card that was pasted into free form.
std::optional<Diagnostic> checkForRawCard(const Source& source, std::size_t index);

/// Why a compiler that starts in fixed form would not get to the free form of `source`; empty if it would, or if the
/// build passes a flag.
std::string_view whyUnannounced(const Source& source, const Settings& settings);

// What a host's library or compiler rejects on cards, whatever they say.

/// The first line that is too long for `compiler.card_length`, or has a tab; npos if there is none.
std::size_t findMisfitCard(const Source& source, const Settings& settings);

/// An error for each literal that is longer than `compiler.max_literal_bytes`, with all its pieces.
std::vector<Diagnostic> overlongLiterals(const Terms& terms);

/// Option cards set how the program is compiled, so they must be the same, live or as marked comments. Where the target
/// takes none, another tool may have made plain comments of them all.
std::optional<Difference> compareOptionCards(const Source& original, const Source& converted, const Settings& settings);

/// A listing statement that the target rejects, or an odd space such as a form feed, that the original does not have.
std::optional<Difference> findAddedHostText(const Source& original, const Source& converted, const Settings& settings);

/// Compares the texts of comments, comment-entries and listing statements in order, and the page ejects.
std::optional<Difference> compareComments(const Terms& original, const Terms& converted, Standard standard);

std::optional<Difference> compareIds(const Source& original, const Source& converted, Standard standard);

/// Null if the compiler takes `after` for the same as `before`. Else the reason, which is empty if they plainly differ.
/// Two terms of the same value may still be read differently, by how they are spelled and what stands beside them.
std::optional<std::string> whyDifferent(const Term& before, const Term& after, const AskSurroundings& foreign = {});

/// The test of `diff` and `merge`: the same, and written with the same letters and quotes.
bool isUnedited(const Term& before, const Term& after);

/// Whether `term` is a word whose letter case does not count, as far as its own member shows.
bool hasFreeCase(const Term& term);

/// Compares the terms of two members in order. Each carries whether it is on a debugging line, so equal sequences are
/// equal with debugging lines on and off. The short way first looks whether the logical lines are the very same.
std::optional<Difference> comparePrograms(const Terms& original, const Terms& converted,
                                          const AskSurroundings& foreign = {}, Way way = Way::Shortest);

}  // namespace cobfree
