#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "profile/settings.h"
#include "reading/deck.h"

namespace cobfree {

/// One file of the portfolio, or one member of a deck.
struct Member {
  struct InDeck {
    Deck::Packing packing;
    std::size_t offset = 0;
    std::size_t size = 0;
  };

  std::string path;  ///< Its name in the output and in reports.
  std::string file;  ///< Where it is read from.
  const Settings* settings = nullptr;
  std::shared_ptr<const InDeck> deck = nullptr;
  Diagnostics found = {};  ///< What the walk has to say. An error refuses the member.
  std::uint32_t root = 0;  ///< Which source it came from.
  bool hasContent = true;  ///< False for what cannot be passed through: a pipe, an unreadable folder.
  bool excluded = false;
  bool selected = true;  ///< False if `--files-from` leaves it to another run.
  bool named = false;    ///< The user named this very file.

  /// How messages name it.
  [[nodiscard]] std::string shownName() const;
};

struct Content {
  Bytes bytes;
  unsigned mode = 0644;
  bool tooLarge = false;  ///< Then `bytes` is empty.
};

enum class Status : std::uint8_t { Converted, Unchanged, Skipped, Refused };
constexpr std::size_t kStatusCount = 4;
std::string_view nameOf(Status status);

/// What was done to a member.
enum class Count : std::uint8_t {
  Lines,
  LiteralsJoined,
  CommentEntries,
  IdsKept,
  IdsDropped,
  NumbersDropped,
  Islands,
  Changes
};
constexpr std::size_t kCountCount = static_cast<std::size_t>(Count::Changes) + 1;
std::string_view nameOf(Count count);

struct Counts {
  std::array<std::uint64_t, kCountCount> values{};

  std::uint64_t& operator[](Count count) { return values.at(static_cast<std::size_t>(count)); }
  std::uint64_t operator[](Count count) const { return values.at(static_cast<std::size_t>(count)); }
  bool operator==(const Counts&) const = default;
};

/// What one member's words mean to other members.
struct Links {
  std::vector<std::string> books;          ///< The names in its COPY statements.
  std::vector<std::string> wideBooks;      ///< Of those, the ones that it reads in a format without the usual margin.
  std::vector<std::string> replacedBooks;  ///< The ones that it copies with a literal among the REPLACING operands.
  bool replaces = false;                   ///< It has a REPLACE with a literal, or cannot be read.
  bool debugs = false;                     ///< It says WITH DEBUGGING MODE.
};

/// The verdict on one member; all that is kept once it has left memory.
struct Outcome {
  Status status = Status::Skipped;
  Diagnostics diagnostics;
  Counts counts;

  bool operator==(const Outcome&) const = default;
};

}  // namespace cobfree
