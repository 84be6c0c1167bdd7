#pragma once

#include <array>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "member/detect/choice.h"
#include "member/detect/storage.h"
#include "member/rewrite/rewrite.h"

namespace cobfree {

enum class ResultForm : std::uint8_t { Free, Dual, Fixed, AsItIs };
constexpr std::size_t kResultFormCount = 4;
std::string_view nameOf(ResultForm form);

/// Why a member does not get the form that the run asks for. The cause may lie in a member that is compiled with it.
enum class FormReason : std::uint8_t { None, Precompiler, MissingPeriod, Profile };
constexpr std::size_t kFormReasonCount = 4;
std::string_view nameOf(FormReason reason);
/// In words that follow "it needs dual form, since".
std::string_view explain(FormReason reason);

struct FormChoice {
  ResultForm form = ResultForm::Free;
  FormReason reason = FormReason::None;

  auto operator<=>(const FormChoice&) const = default;  // NOLINT(modernize-use-nullptr)
};

/// What in a member's own text depends on the columns of a card.
struct ColumnUses {
  bool precompiled = false;   ///< It has an EXEC block, a statement of IDMS, `-INC` or `++INCLUDE`.
  bool restsOnAreaA = false;  ///< A compiler may supply a period before a word in area A, or skip what follows one.

  bool operator==(const ColumnUses&) const = default;
};

/// The freest form in which the member's build still works. A program is compiled as one text with all its copybooks,
/// so what one of them needs holds for its callers and for their copybooks. `target.form` only passes from a caller to
/// its copybooks.
FormChoice chooseForm(Direction direction, const Settings& settings, ColumnUses own, const Neighbours& neighbours);

/// One file of the portfolio, or one member of a deck.
struct Member {
  struct InDeck {
    Deck::Packing packing;
    std::size_t offset = 0;
    std::size_t size = 0;
  };

  struct Fingerprint {
    Digest digest;
    unsigned mode = 0;
  };

  std::string path;  ///< Its name in the output and in reports.
  std::string file;  ///< Where it is read from.
  const Settings* settings = nullptr;
  std::shared_ptr<const InDeck> deck = nullptr;
  Diagnostics found = {};                                 ///< What the walk has to say. An error refuses the member.
  std::optional<Fingerprint> fingerprint = std::nullopt;  ///< Set only where an earlier run may spare loading it again.
  std::size_t size = 0;
  std::uint32_t root = 0;  ///< Which source it came from.
  unsigned mode = 0644;    ///< These two as the walk found them.
  unsigned group = 0;
  unsigned allowedMode = 0777;  ///< The bits that its output may have.
  bool hasContent = true;       ///< False for what cannot be passed through: a pipe, an unreadable folder.
  bool linked = false;          ///< The way to it leads through a symbolic link.
  bool excluded = false;
  bool selected = true;       ///< False if `--files-from` leaves it to another run.
  bool writable = true;       ///< False if the run could not put its result in place.
  bool outputIntact = false;  ///< The run found its output just as the last one left it.
  bool outside = false;       ///< It lies under `-I`: it is read for its callers, and is no part of the run.
  bool named = false;         ///< The user named this very file.
  bool wasConverted = false;  ///< By a run that saw its callers. So it is COBOL, whatever its text shows alone.
  bool decodedByGit = false;  ///< It has a `working-tree-encoding`, so its result must be stored as it is.

  std::optional<bool> crlf = std::nullopt;  ///< The line ends that it gets when it is loaded, if not its own.
  bool keepsBytes = false;                  ///< It is only checked or formatted.

  /// How messages name it.
  [[nodiscard]] std::string shownName() const;
};

struct Content {
  Bytes bytes;
  unsigned mode = 0644;
  bool tooLarge = false;  ///< Then `bytes` is only its start.
  unsigned group = 0;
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

/// How a member was read, for people and for `--suggest-profile`.
struct ShownReading {
  std::optional<ReadingValues> values;  ///< Null if the file was not read as COBOL.
  std::vector<Pin> pins;                ///< Those for what is not usual in it.
  std::string reason;  ///< Why it is not the usual reading; empty if it is, or if the member is refused under any.

  ReadingKeys needed = {};  ///< The keys for which another value might change its words or its IDs.

  [[nodiscard]] std::vector<Pin> neededPins() const { return values ? values->pins(needed) : std::vector<Pin>(); }
  /// The pins of a reading that was chosen; none for those that would only end a refusal.
  [[nodiscard]] std::span<const Pin> chosenPins() const {
    return std::span(pins).first(reason.empty() ? 0 : pins.size());
  }
  bool operator==(const ShownReading&) const = default;
};

/// The verdict on one member; all that is kept once it has left memory.
struct Outcome {
  Status status = Status::Skipped;
  Diagnostics diagnostics;
  Counts counts;
  ShownReading reading;
  std::vector<Assumption> assumptions = {};
  std::vector<Assumption> questions = {};  ///< The open ones, for which it is refused.
  std::optional<FormChoice> form = {};     ///< Null if it is refused, or is no COBOL.

  bool operator==(const Outcome&) const = default;
};

std::string_view programVersion();

/// Differs between any two programs that might convert differently: the version, a hash of the sources, and the version
/// of ICU's tables.
std::string buildIdentity();

}  // namespace cobfree
