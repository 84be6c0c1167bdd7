#pragma once

#include <fmt/format.h>

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "base/diagnostics/code.h"

namespace cobfree {

/// A place in a member, with enough of its line to show it after the member has left memory.
struct Location {
  std::uint32_t line = 0;  ///< From 1; 0 stands for the file as a whole.
  std::uint32_t column = 0;
  std::string excerpt = {};     ///< UTF-8, without control characters.
  std::uint32_t caret = 0;      ///< The screen cells of `excerpt` that lie left of the place.
  std::uint32_t character = 0;  ///< Like `column`, but it counts the characters of the file, a tab as one.

  bool operator==(const Location&) const = default;
};

struct Diagnostic {
  Code code;
  Severity severity;
  Location location;
  std::string message;

  bool operator==(const Diagnostic&) const = default;
};

/// Fills the catalogue's wording for `code` with `arguments`.
template <typename... Arguments>
Diagnostic diagnose(Code code, Location location, const Arguments&... arguments) {
  const CodeInfo& info = describe(code);
  return {code, info.severity, std::move(location), fmt::vformat(info.message, fmt::make_format_args(arguments...))};
}

/// What there is to say about one member. A code is kept at most `kMostPerCode` times, so that memory stays bounded.
/// Copies share their items until one changes, since a run, its manifest and its report each hold those of all members.
class Diagnostics {
 public:
  using Items = std::vector<Diagnostic>;
  static constexpr std::size_t kMostPerCode = 200;

  void add(Diagnostic diagnostic);
  void add(const Diagnostics& others);
  void sortByPlace();
  /// Of the warnings that have one cause, and of the notes on listing statements, keeps the first, which then says how
  /// many there are.
  void fold();
  void promoteWarnings();
  void shrink();

  [[nodiscard]] bool has(Code code) const;
  [[nodiscard]] bool has(Severity severity) const { return first(severity) != nullptr; }
  [[nodiscard]] bool failed() const { return has(Severity::Error); }
  /// Whether `promoteWarnings` would make an error of one.
  [[nodiscard]] bool failsStrictly() const { return has(Severity::Warning) || has(Code::Dialect); }
  [[nodiscard]] const Diagnostic* first(Severity severity) const;
  [[nodiscard]] bool empty() const { return items().empty(); }
  [[nodiscard]] std::size_t size() const { return items().size(); }
  [[nodiscard]] Items::const_iterator begin() const { return items().begin(); }
  [[nodiscard]] Items::const_iterator end() const { return items().end(); }

  bool operator==(const Diagnostics& other) const { return items() == other.items(); }

 private:
  [[nodiscard]] const Items& items() const {
    static const Items none;
    return items_ ? *items_ : none;
  }
  Items& ownItems();

  std::shared_ptr<Items> items_;
};

/// The terminal form: `FILE:LINE:COLUMN: error: text [code]`, then the line, a caret and the remedy.
/// The line of `cause`, if there is one, stands before the diagnostic's own.
std::string render(const Diagnostic& diagnostic, std::string_view file, bool colour = false,
                   const Location& cause = {});

/// The same for those of a member: `all`, or the first few of each code.
std::string render(const Diagnostics& diagnostics, std::string_view file, bool colour, bool all);

/// The line and caret alone.
std::string renderExcerpt(const Location& location);

/// `1 member`, `2 members`.
std::string counted(std::uint64_t count, std::string_view noun, std::string_view plural = {});

/// `FILE:LINE`, or the file alone for line 0.
std::string nameOfPlace(std::string_view file, std::size_t line);

/// As many of `names` as fit into about `room` bytes, and the number of the others.
std::string listed(const std::vector<std::string>& names, std::size_t room = SIZE_MAX);

constexpr std::size_t kMessageWidth = 120;

/// `text` as lines of at most that width, of which the later ones have `indent` blanks. What stands in backticks stays
/// on one line, so that a command can be copied.
std::string wrapped(std::string_view text, std::size_t indent = 4);

/// The entry of `names` that is closest to a mistyped `word`.
std::string_view nearestName(std::string_view word, const std::vector<std::string_view>& names);

}  // namespace cobfree
