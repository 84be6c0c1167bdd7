#pragma once

#include <functional>
#include <map>
#include <optional>

#include "member/indent/tidying.h"
#include "member/member.h"

namespace cobfree {

/// What a file was found to be.
struct Identity {
  Language language = Language::Text;
  bool isCobol = false;
  bool passedOver = false;  ///< It is skipped, but may well be the COBOL that a COPY of its name gets.
};

/// A member's bytes, recognised and read.
struct DetectedMember : Choice, Identity {};

class Decision;

/// Decides by profile, suffix and content whether `bytes` are COBOL, and reads them if so. The result may point into
/// `bytes`. It asks `neighbours` only what the member's own text leaves open.
/// `decision` is the one that was made of them before, or null.
DetectedMember detectMember(std::string_view bytes, const Member& member, const Neighbours& neighbours,
                            const Decision* decision = nullptr);

/// All of a detected member but its text. A run reads each member for its links and again to convert it, and decides
/// once.
class Decision {
 public:
  using Asked = std::pair<Neighbours::Question, std::string>;

  /// `asked` are the questions that `detected` put to its neighbours.
  Decision(std::string_view bytes, const DetectedMember& detected, std::vector<Asked> asked);

  /// The same as `detectMember`, if `neighbours` answer as they did, or now know of a replaced word.
  [[nodiscard]] DetectedMember detectAgain(std::string_view bytes, const Member& member,
                                           const Neighbours& neighbours) const;

 private:
  Digest digest_;
  ReadingOutcome outcome_;
  Identity identity_;
  std::optional<Reading> reading_;
  std::optional<PrecompiledText> precompiled_;
  std::vector<Asked> asked_;
};

/// Whether a file of which only the `start` is known would be taken for COBOL.
bool startsAsCobol(std::string_view start, const Member& member);

ColumnUses columnUsesOf(const DetectedMember& detected);
ShownReading shownReadingOf(const DetectedMember& detected);

/// What came of formatting one text.
struct Formatting {
  Bytes bytes;
  std::optional<Source> result;  ///< `bytes`, as the verifier read them. Null if nothing changes, or after an error.
  std::vector<Edit> edits;       ///< Those that were given, and the lines that became one.
  std::vector<MisleadingPlace> misleading;
  SentenceCounts sentences;
  std::optional<Diagnostic> error;
};

/// Reads a result as its next reader will. Null, with an error, if it cannot.
using ReadBack = std::function<std::optional<Source>(std::string_view bytes, Diagnostics& errors)>;

/// Lays out `source`, which was read from `bytes`, stores the result in the same way, and verifies it. `edits`
/// are those that led to `source`.
Formatting formatText(std::string_view bytes, const Source& source, const Settings& settings, const ReadBack& readBack,
                      std::vector<Edit> edits = {});

struct Conversion;

/// `--like`: the members that results are to take after. Safe for several threads.
class Models {
 public:
  virtual ~Models() = default;
  /// Stands for the model of `member`; zero if it has none.
  [[nodiscard]] virtual Digest digestOf(const Member& member) const = 0;
  /// All else that goes into its result.
  [[nodiscard]] virtual std::string settingsTextOf(const Member& member) const = 0;
  /// Sets the bytes, result and edits of `conversion`, which has detected `bytes`, or adds an error. It sets
  /// none if the member is right as it is. False if it is to be written as the profile says.
  virtual bool writeLikeModel(std::string_view bytes, const Member& member, const Neighbours& neighbours,
                              Conversion& conversion, Diagnostics& diagnostics) = 0;
};

struct ConversionOptions {
  Direction direction = Direction::ToFree;
  bool roundTrip = false;
  bool strict = false;
  bool noAssumptions = false;
  bool freestSafeForm = true;  ///< Or else the member gets the form of `direction`, whatever else reads it.
  bool anew = false;           ///< A member that has the target form is rewritten too, as for another profile.
  /// What a compiler said of each member, by path. An error refuses it.
  std::map<std::string, Diagnostics, std::less<>> secondOpinions;
  Models* models = nullptr;
};

/// One member on its way. It points into the bytes that it was made from.
struct Conversion {
  Outcome outcome;
  DetectedMember detected;
  Diagnostics everyPlace;                   ///< Those of the outcome, before they were folded.
  bool needsFixedCaller = false;            ///< It is a book in dual form, and copies one that free form cannot read.
                                            /// The rest is set only if the member is converted.
  Direction direction = Direction::ToFree;  ///< `chooseForm` may have chosen another than the run's.
  Bytes bytes;
  std::optional<Source> result;  ///< `bytes`, as the verifier read them.
  std::vector<Edit> edits;

  [[nodiscard]] bool converted() const { return outcome.status == Status::Converted; }
};

/// Whether `source`, which was read from `bytes` in any way, is in dual form.
bool isInDualForm(std::string_view bytes, const Source& source, const Settings& settings);

/// The whole way of a member, without the disk: recognise, decode, read, rewrite, encode, verify. `decision` is
/// the one that was made of it before, or null.
Conversion convert(const Content& content, const Member& member, const Neighbours& neighbours,
                   const ConversionOptions& options, const Decision* decision = nullptr);

}  // namespace cobfree
