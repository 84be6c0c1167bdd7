#include "compare/merge.h"

#include <list>

#include "compare/merge_steps.h"
#include "member/verify/verify.h"

namespace cobfree {
namespace {

constexpr std::size_t kBase = 0;
constexpr std::size_t kOurs = 1;
constexpr std::size_t kTheirs = 2;

/// A book that the converted side copies from free form is known to be converted.
Neighbours withKnownBooks(const Source& converted, const Neighbours& others) {
  std::set<std::string> keys;
  for (const Statement& statement : converted.outline().statements) {
    if (statement.copiesBook() && converted.lines[statement.firstLine].format.isFree())
      keys.insert(upperCase(statement.name));
  }
  return {[keys = std::move(keys), &others](Neighbours::Question question, std::string_view name) {
    const bool isKnown = question == Neighbours::Question::BookIsConverted && keys.contains(upperCase(name));
    return isKnown ? Neighbours::Reply{true} : others.tell(question, name);
  }};
}

std::size_t mistakesIn(const VersionText& text) {
  return text.source() == nullptr ? 0 : text.source()->structure().parsed.syntaxErrors.size();
}

/// How many rows of the base `side` has in other bytes, although they say the same.
std::size_t restyledRows(const Side& base, const Side& side, const std::vector<Stretch>& alignment) {
  std::size_t count = 0;
  for (const Stretch& stretch : alignment) {
    for (std::size_t at = 0; stretch.kind == Stretch::Kind::Same && at < stretch.from.size(); ++at)
      count += base.stored()[base.lineOf(stretch.from.begin + at)] != side.stored()[side.lineOf(stretch.to.begin + at)]
                   ? 1
                   : 0;
  }
  return count;
}

bool isRecoded(const Side& base, const Side& side) {
  const Text& before = base.source().text;
  const Text& now = side.source().text;
  return !before.ascii && !now.ascii && !before.storage.encoding->is(*now.storage.encoding);
}

/// The bytes of `side` without the blanks that `target.indent` has put before its free-form lines.
Bytes unindented(const Side& side, std::size_t indent) {
  const std::string blanks(indent, ' ');
  std::deque<std::string> owned;
  std::vector<std::string_view> lines;
  for (std::size_t index = 0; index < side.stored().size(); ++index) {
    const Line& line = side.source().lines[index];
    const std::size_t margin = line.format.startingColumn - 1U;
    lines.push_back(side.stored()[index]);
    if (line.format.isFree() && line.kind != LineKind::SourceDirective && lines.back().size() > margin &&
        lines.back().substr(margin).starts_with(blanks))
      lines.back() = owned.emplace_back(lines.back()).erase(margin, indent);
  }
  return side.stored().join(lines);
}

class Merger {
 public:
  enum class Method : std::uint8_t { Merge, MarkChanges };

  Merger(const MergeInput& input, const Member& member, const Neighbours& books, Method method)
      : input_(input),
        member_(member),
        books_(books),
        method_(method),
        texts_{textOf(input.base.value_or(input.ours)), textOf(input.ours), textOf(input.theirs)} {}

  Merged run() && {
    for (const auto& [one, other] : {std::pair(kOurs, kTheirs), {kBase, kOurs}, {kBase, kTheirs}, {kOurs, kTheirs}})
      holdAlike(texts_.at(one), texts_.at(other));
    merged_.readable = areReadable() && chooseFrame();
    if (!merged_.readable) return std::move(merged_);
    oursAsGiven_ = side(kOurs).version().rows();
    if (input_.earlier != nullptr && shapes_[kBase] != Shape::Cards && std::ranges::count(shapes_, shapes_[kBase]) == 3)
      refit();
    if (shapes_.at(frame_) != Shape::Cards && shapes_.at(other_) != shapes_.at(frame_)) reform();
    if (failed()) return std::move(merged_);
    if (method_ == Method::Merge && input_.base && std::ranges::none_of(sides_, &Side::isPlain))
      names_ = {{namesOf(side(kBase).source()), namesOf(side(kOurs).source()), namesOf(side(kTheirs).source())}};
    splice(regionsAfterMoves());
    return std::move(merged_);
  }

 private:
  [[nodiscard]] const Side& side(std::size_t at) const { return *sides_.at(at); }
  [[nodiscard]] bool failed() const { return std::ranges::any_of(merged_.errors, &Diagnostics::failed); }
  [[nodiscard]] VersionText textOf(std::string_view bytes) const {
    return input_.byLines ? VersionText(bytes, member_, books_, DetectedMember()) : VersionText(bytes, member_, books_);
  }
  [[nodiscard]] Trio trio() const {
    const bool keepsForm = input_.base && shapes_.at(other_) == shapes_[kBase];
    return {side(kBase),  side(frame_),
            side(other_), keepsForm && (input_.theirLayoutCounts || other_ != kTheirs),
            keepsForm,    input_.touchingConflicts};
  }

  /// Files that are no COBOL are merged line by line.
  bool areReadable() {
    for (const std::size_t at : {kBase, kOurs, kTheirs}) {
      if (hasTooManyLines(texts_.at(at).bytes()))
        merged_.errors.at(at).add(diagnose(Code::LimitExceeded, {}, kTooManyLines));
    }
    if (failed()) return false;
    if (std::ranges::none_of(texts_, [](const VersionText& text) {
          return text.detected().isCobol || looksBinary(text.bytes()) || contains(text.bytes(), '\0');
        }))
      return true;
    for (const std::size_t at : {kBase, kOurs, kTheirs}) {
      const DetectedMember& detected = texts_.at(at).detected();
      if (at == kBase && (!input_.base || input_.base->empty())) continue;
      if (const std::size_t line = detected.isCobol ? findMarker(texts_.at(at).bytes()) : 0; line != 0) {
        merged_.errors.at(at).add(
            diagnose(Code::UnreadableEdit, {static_cast<std::uint32_t>(line), 1}, "it is a conflict marker"));
      } else if (texts_.at(at).source() == nullptr) {
        const Diagnostic* error = detected.diagnostics.first(Severity::Error);
        merged_.errors.at(at).add(error != nullptr ? *error
                                                   : diagnose(Code::UnreadableEdit, {}, "this version is not COBOL"));
      }
    }
    return !failed();
  }

  void checkEdits(std::size_t at, const std::vector<Stretch>& alignment) {
    Diagnostics& errors = merged_.errors.at(at);
    for (const Stretch& stretch : alignment) {
      if (std::optional<Diagnostic> card = stretch.isEdit() ? findRawCard(side(at), stretch.to) : std::nullopt)
        errors.add(std::move(*card));
    }
    if (errors.failed() || shapeOf(texts_.at(at)) != Shape::Free ||
        mistakesIn(texts_.at(at)) <= mistakesIn(texts_[kBase]))
      return;
    for (const Diagnostic& said : texts_.at(at).detected().diagnostics) {
      const auto isOld = [&](const Diagnostic& old) { return old.message == said.message; };
      if (said.code == Code::SuspectText && std::ranges::none_of(texts_[kBase].detected().diagnostics, isOld))
        errors.add(diagnose(Code::UnreadableEdit, said.location, said.message));
    }
  }

  /// The frame is the side that changed the form, or else the numbers or the encoding. False if an edit cannot be read.
  bool chooseFrame() {
    for (const std::size_t at : {kBase, kOurs, kTheirs}) {
      shapes_.at(at) = shapeOf(texts_.at(at));
      sides_.at(at) = std::make_unique<Side>(texts_.at(at));
    }
    const auto rank = [&](std::size_t at) {
      const std::vector<Stretch> alignment = align(side(kBase).version(), side(at).version());
      if (at == kOurs || !input_.theirsIsResult) checkEdits(at, alignment);
      const bool reformed = shapes_.at(at) != shapes_[kBase];
      const bool restyled =
          !reformed &&
          (input_.theirsIsResult ? at == kTheirs && input_.earlier == nullptr && isRecoded(side(kBase), side(at))
                                 : 2 * restyledRows(side(kBase), side(at), alignment) > side(kBase).version().size());
      return std::tuple(reformed, reformed ? shapes_.at(at) : Shape::Cards, restyled);
    };
    if (const auto ours = rank(kOurs); rank(kTheirs) > ours && input_.base) std::swap(frame_, other_);
    // Dual form without a comment looks like any cards, and must stay right as free form.
    if (shapes_.at(frame_) == Shape::Cards && shapes_.at(other_) == Shape::Free && !side(frame_).isPlain() &&
        fitsFreeForm(side(frame_).source()))
      shapes_.at(frame_) = Shape::Dual;
    return !failed();
  }

  /// From now on, `bytes` stand for one of the three. They are held as `like` is.
  void replace(std::size_t at, Bytes bytes, std::size_t like) {
    VersionText text(made_.emplace_back(std::move(bytes)).view(), member_, books_);
    text.follow(texts_.at(like));
    texts_.at(at) = std::move(text);
    sides_.at(at) = std::make_unique<Side>(texts_.at(at));
  }

  /// Converts one of the three to the shape of the frame. Returns the error, if there is one.
  std::optional<Diagnostic> convertSide(std::size_t at, const Settings& settings, const Neighbours& books, bool anew) {
    Member member = member_;
    member.settings = &settings;
    ConversionOptions options;
    options.direction = shapes_.at(frame_) == Shape::Free ? Direction::ToFree : Direction::ToDual;
    options.freestSafeForm = false;
    options.anew = anew;
    const Content content{anew ? unindented(side(at), input_.earlier->indent) : Bytes(texts_.at(at).bytes())};
    Conversion conversion = convert(content, member, books, options);
    if (conversion.converted()) replace(at, std::move(conversion.bytes), anew ? kTheirs : at);
    const Diagnostic* error = conversion.outcome.diagnostics.first(Severity::Error);
    return error != nullptr ? std::optional(*error) : std::nullopt;
  }

  /// Converts the other side as the frame was, and the base with it, so that their layouts can still be compared.
  void reform() {
    const Neighbours books = withKnownBooks(side(frame_).source(), books_);
    const std::optional<Diagnostic> error = convertSide(other_, *member_.settings, books, false);
    // Cards can stand among dual lines, but not among free ones.
    if (error && shapes_.at(frame_) == Shape::Free) merged_.errors.at(other_).add(*error);
    if (!error && shapes_[kBase] == shapes_.at(other_)) convertSide(kBase, *member_.settings, books, false);
  }

  /// Writes ours for the target of theirs, and the base with it.
  void refit() {
    Settings settings = withoutSourceKeys(*member_.settings);
    const Text& wanted = side(kTheirs).source().text;
    if (settings.newline != input_.earlier->newline)
      settings.newline = wanted.storage.framing.crlf ? Newline::Crlf : Newline::Lf;
    if (!wanted.ascii && settings.text.targetEncoding != input_.earlier->text.targetEncoding)
      settings.text.targetEncoding = wanted.storage.encoding;
    for (const std::size_t at : {kOurs, kBase}) {
      settings.text.encoding = side(at).source().text.storage.encoding;
      if (std::optional<Diagnostic> error = convertSide(at, settings, books_, true)) {
        merged_.readable = false;
        return merged_.errors.at(at).add(std::move(*error));
      }
    }
    holdAlike(texts_[kOurs], texts_[kTheirs]);
    for (const std::size_t at : {kOurs, kTheirs}) sides_.at(at) = std::make_unique<Side>(texts_.at(at));
  }

  [[nodiscard]] std::array<Blocks, 3> blocks() const {
    return blocksOf({&side(kBase).code(), &side(kOurs).code(), &side(kTheirs).code()});
  }

  /// Where one side has moved paragraphs or records, the base and the other side get that order first.
  std::vector<Region> regionsAfterMoves() {
    std::array<Blocks, 3> named = blocks();
    for (const auto& [mover, follower] : {std::pair(kOurs, kTheirs), {kTheirs, kOurs}}) {
      if (method_ != Method::Merge || !input_.base) break;
      const auto [baseRows, followerRows] = followMoves(named[kBase], named.at(mover), named.at(follower));
      std::optional<Bytes> base = baseRows.empty() ? std::nullopt : reordered(side(kBase), baseRows);
      std::optional<Bytes> followed = followerRows.empty() ? std::nullopt : reordered(side(follower), followerRows);
      if (!base || (!followed && !followerRows.empty())) continue;
      replace(kBase, std::move(*base), kBase);
      if (followed) replace(follower, std::move(*followed), follower);
      named = blocks();
    }
    return regionsOf(trio(),
                     {alignByBlocks(named[kBase], named.at(frame_)), alignByBlocks(named[kBase], named.at(other_))});
  }

  /// The line that `row` of ours had when it was given: that of the nearest row with its text.
  [[nodiscard]] std::size_t lineInOurs(std::size_t row) const {
    const std::vector<Row>& rows = side(kOurs).version().rows();
    if (rows.empty() || oursAsGiven_.empty()) return 1;
    const std::uint64_t key = rows[std::min(row, rows.size() - 1)].key;
    row = std::min(row, oursAsGiven_.size() - 1);
    for (std::size_t step = 0; step < oursAsGiven_.size(); ++step) {
      for (const std::size_t at : {row + step, row - step}) {
        if (at < oursAsGiven_.size() && oursAsGiven_[at].key == key) return oursAsGiven_[at].lines.begin + 1;
      }
    }
    return oursAsGiven_[row].lines.begin + 1;
  }

  void splice(const std::vector<Region>& regions) {
    using enum MergeInput::OnConflict;
    const bool frameIsOurs = frame_ == kOurs;
    std::vector<Part> parts =
        method_ == Method::MarkChanges || !input_.base ? conflictsOf(trio(), regions) : partsOf(trio(), regions);
    for (Part& part : parts) {
      if (part.kind != Part::Kind::Conflict) continue;
      merged_.conflicts.push_back(lineInOurs((frameIsOurs ? part.frame : part.other).begin));
      if (input_.onConflict != Mark)
        part.kind = (input_.onConflict == TakeOurs) == frameIsOurs ? Part::Kind::Frame : Part::Kind::Other;
    }
    std::optional<Bytes> bytes =
        assemble(side(frame_), side(other_), parts, {input_.labels, input_.markerSize, frameIsOurs}, books_,
                 merged_.errors.at(other_));
    const bool marked = input_.onConflict == Mark && !merged_.conflicts.empty();
    if (bytes && (marked || input_.byLines || verify(bytes->view(), parts))) merged_.bytes = std::move(bytes);
    if (merged_.bytes && names_ && (marked || merged_.conflicts.empty()))
      checkMeaning(marked ? withOursInConflicts(std::move(parts)) : Bytes(merged_.bytes->view()));
    if (merged_.bytes && !marked && member_.settings->tidy) keepTidy(*merged_.bytes);
  }

  /// What lies outside the markers is not looked at again when people settle them.
  std::optional<Bytes> withOursInConflicts(std::vector<Part> parts) {
    for (Part& part : parts) {
      if (part.kind == Part::Kind::Conflict) part.kind = frame_ == kOurs ? Part::Kind::Frame : Part::Kind::Other;
    }
    Diagnostics ignored;
    return assemble(side(frame_), side(other_), parts, {}, books_, ignored);
  }

  void checkMeaning(const std::optional<Bytes>& bytes) {
    if (!bytes) return;
    VersionText text(bytes->view(), member_, books_);
    text.follow(texts_.at(side(frame_).source().text.ascii ? other_ : frame_));
    if (text.source() == nullptr) return;
    std::string doubt = whyNamesClash(names_.value(), namesOf(*text.source()));
    if (doubt.empty())
      doubt = whyScopesClash({&side(kBase).source(), &side(kOurs).source(), &side(kTheirs).source()}, *text.source());
    if (doubt.empty()) return;
    merged_.bytes.reset();
    merged_.conflicts.clear();
    merged_.inDoubt = true;
    merged_.errors[kOurs].add(diagnose(Code::MergeFailed, {}, doubt));
  }

  /// The edits of one side may change the levels of the other's lines. A text that was tidy stays so.
  void keepTidy(Bytes& bytes) const {
    if (side(frame_).isPlain() ||
        !tidy(side(frame_).source(), *member_.settings, member_.settings->layout.keywords).changesNothing())
      return;
    // What only the merge has made misleading is no sign of a bug.
    Settings settings = *member_.settings;
    settings.layout.keepsMisleading = std::ranges::any_of(
        texts_, [](const VersionText& text) { return text.detected().diagnostics.has(Code::MisleadingIndentation); });
    Member member = member_;
    member.settings = &settings;
    if (Formatting formatting = formatVersion({bytes.view(), member, books_}); formatting.result)
      bytes = std::move(formatting.bytes);
  }

  bool verify(std::string_view bytes, const std::vector<Part>& parts) {
    VersionText text(bytes, member_, books_);
    text.follow(texts_.at(side(frame_).source().text.ascii ? other_ : frame_));
    const Side result(text);
    const auto hasTrap = [&](const Side& one) { return findTrap(one.source(), *member_.settings).has_value(); };
    std::string fault = whyNotAssembled(side(frame_), side(other_), parts, result);
    if (fault.empty() && mistakesIn(text) > mistakesIn(texts_[kOurs]) + mistakesIn(texts_[kTheirs]))
      fault = "each edit parses, but the two together do not";
    if (fault.empty() && hasTrap(result) && !hasTrap(side(frame_)) && !hasTrap(side(other_)))
      fault = "the compiler would misread it: " + findTrap(result.source(), *member_.settings).value().detail;
    if (!fault.empty()) merged_.errors[kOurs].add(diagnose(Code::MergeFailed, {}, fault));
    return fault.empty();
  }

  const MergeInput& input_;
  const Member& member_;
  const Neighbours& books_;
  Method method_;
  std::list<Bytes> made_;
  std::array<VersionText, 3> texts_;
  std::array<std::unique_ptr<Side>, 3> sides_;
  std::array<Shape, 3> shapes_{};                     ///< As the texts were given.
  std::optional<std::array<ProgramNames, 3>> names_;  ///< Before any paragraph has followed a move.
  std::vector<Row> oursAsGiven_;
  std::size_t frame_ = kOurs;
  std::size_t other_ = kTheirs;
  Merged merged_;
};

}  // namespace

Merged merge(const MergeInput& input, const Member& member, const Neighbours& books) {
  if (input.ours == input.theirs || (input.base == input.theirs && input.earlier == nullptr))
    return {Bytes(input.ours), {}};
  if (input.base == input.ours && input.theirLayoutCounts) return {Bytes(input.theirs), {}};
  return Merger(input, member, books, Merger::Method::Merge).run();
}

Merged markChanges(const MergeInput& input, const Member& member, const Neighbours& books) {
  return Merger(input, member, books, Merger::Method::MarkChanges).run();
}

}  // namespace cobfree
