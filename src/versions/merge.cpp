#include "versions/merge.h"

#include "format/margins.h"
#include "member/conversion.h"
#include "verify/traps.h"
#include "versions/regions.h"
#include "versions/splicer.h"

namespace cobfree {
namespace {

constexpr std::size_t kBase = 0;
constexpr std::size_t kOurs = 1;
constexpr std::size_t kTheirs = 2;

enum class Shape : std::uint8_t { Cards, Dual, Free };

Shape shapeOf(const VersionText& text) {
  const Source* source = text.source();
  if (source == nullptr) return Shape::Cards;
  if (isFreeForm(*source)) return Shape::Free;
  const bool floats = std::ranges::any_of(source->lines, [](const Line& line) {
    return line.floatingComment || line.floatingDebugging || line.codeText().ends_with('&');
  });
  return source->reading.form == Form::Fixed && floats && hasFloatingMargins(*source) ? Shape::Dual : Shape::Cards;
}

/// A book that the converted side copies from free form is known to be converted.
class KnownBooks : public Neighbours {
 public:
  KnownBooks(const Source& converted, Neighbours& others) : others_(others) {
    for (const Statement& statement : converted.outline().statements) {
      if (statement.copiesBook() && converted.lines[statement.firstLine].format.isFree())
        keys_.insert(bookKey(statement.name));
    }
  }

  Reply tell(Question question, std::string_view name) override {
    if (question == Question::BookIsConverted && keys_.contains(bookKey(name))) return true;
    return others_.tell(question, name);
  }

 private:
  Neighbours& others_;
  std::set<std::string> keys_;
};

std::size_t mistakesIn(const VersionText& text) {
  return static_cast<std::size_t>(std::ranges::count(text.intake().diagnostics, Code::SuspectText, &Diagnostic::code));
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

class Merger {
 public:
  Merger(const MergeInput& input, const Member& member, Neighbours& books)
      : input_(input),
        member_(member),
        books_(books),
        texts_{VersionText(input.base.value_or(input.ours), member, books), VersionText(input.ours, member, books),
               VersionText(input.theirs, member, books)} {}

  Merged run() && {
    for (const auto& [one, other] : {std::pair(kOurs, kTheirs), {kBase, kOurs}, {kBase, kTheirs}, {kOurs, kTheirs}})
      holdAlike(texts_.at(one), texts_.at(other));
    if (!areReadable()) return std::move(merged_);
    const std::array shapes{shapeOf(texts_[kBase]), shapeOf(texts_[kOurs]), shapeOf(texts_[kTheirs])};
    for (const std::size_t at : {kBase, kOurs, kTheirs}) sides_.at(at) = std::make_unique<Side>(texts_.at(at));
    for (const std::size_t at : {kOurs, kTheirs}) {
      alignments_.at(at) = align(side(kBase).version(), side(at).version());
      if (at == kOurs || !input_.theirsIsResult) checkEdits(at);
    }
    if (failed()) return std::move(merged_);
    chooseFrame(shapes);
    if (shapes.at(frame_) != Shape::Cards && shapes.at(other_) != shapes.at(frame_)) reform(shapes);
    if (!failed()) splice(shapes.at(other_) == shapes[kBase]);
    return std::move(merged_);
  }

 private:
  [[nodiscard]] const Side& side(std::size_t at) const { return *sides_.at(at); }
  [[nodiscard]] bool failed() const { return std::ranges::any_of(merged_.errors, &Diagnostics::failed); }

  /// Files that are no COBOL are merged line by line.
  bool areReadable() {
    for (const std::size_t at : {kBase, kOurs, kTheirs}) {
      if (hasTooManyLines(texts_.at(at).bytes()))
        merged_.errors.at(at).add(diagnose(Code::LimitExceeded, {}, kTooManyLines));
    }
    if (failed()) return false;
    if (std::ranges::none_of(texts_, [](const VersionText& text) {
          return text.intake().isCobol || text.intake().language == Language::Binary;
        }))
      return true;
    for (const std::size_t at : {kBase, kOurs, kTheirs}) {
      const Intake& intake = texts_.at(at).intake();
      if (texts_.at(at).source() != nullptr || (at == kBase && (!input_.base || input_.base->empty()))) continue;
      const Diagnostic* error = intake.diagnostics.first(Severity::Error);
      merged_.errors.at(at).add(error != nullptr ? *error
                                                 : diagnose(Code::UnreadableEdit, {}, "this version is not COBOL"));
    }
    return !failed();
  }

  void checkEdits(std::size_t at) {
    Diagnostics& errors = merged_.errors.at(at);
    for (const Stretch& stretch : alignments_.at(at)) {
      if (std::optional<Diagnostic> card = stretch.isEdit() ? findRawCard(side(at), stretch.to) : std::nullopt)
        errors.add(std::move(*card));
    }
    if (errors.failed() || shapeOf(texts_.at(at)) != Shape::Free ||
        mistakesIn(texts_.at(at)) <= mistakesIn(texts_[kBase]))
      return;
    for (const Diagnostic& said : texts_.at(at).intake().diagnostics) {
      const auto isOld = [&](const Diagnostic& old) { return old.message == said.message; };
      if (said.code == Code::SuspectText && std::ranges::none_of(texts_[kBase].intake().diagnostics, isOld))
        errors.add(diagnose(Code::UnreadableEdit, said.location, said.message));
    }
  }

  /// The side that changed the form, or else the numbers or the encoding.
  void chooseFrame(const std::array<Shape, 3>& shapes) {
    const auto rank = [&](std::size_t at) {
      const bool reformed = shapes.at(at) != shapes[kBase];
      return std::tuple(
          reformed, reformed ? shapes.at(at) : Shape::Cards,
          !reformed && 2 * restyledRows(side(kBase), side(at), alignments_.at(at)) > side(kBase).version().size());
    };
    if (input_.base && !input_.theirsIsResult && rank(kTheirs) > rank(kOurs)) std::swap(frame_, other_);
  }

  /// Converts the other side as the frame was, and the base with it, so that their layouts can still be compared.
  void reform(const std::array<Shape, 3>& shapes) {
    settings_ = *member_.settings;
    settings_.execBlocks = ExecBlocks::Free;
    reformed_ = member_;
    reformed_.settings = &settings_;
    KnownBooks books(side(frame_).source(), books_);
    ConversionOptions options;
    options.direction = shapes.at(frame_) == Shape::Free ? Direction::ToFree : Direction::ToDual;
    for (const std::size_t at : {other_, kBase}) {
      if (shapes.at(at) != shapes.at(other_)) continue;
      const Content content{Bytes(texts_.at(at).bytes())};
      Conversion conversion = convert(content, reformed_, books, options);
      const Diagnostic* error = conversion.outcome.diagnostics.first(Severity::Error);
      // Cards can stand among dual lines, but not among free ones.
      if (error != nullptr && at == other_ && options.direction == Direction::ToFree) merged_.errors.at(at).add(*error);
      if (error != nullptr) return;
      if (!conversion.converted()) continue;
      converted_.at(at) = std::move(conversion.bytes);
      VersionText text(converted_.at(at).view(), member_, books_);
      text.follow(texts_.at(at));
      texts_.at(at) = std::move(text);
      sides_.at(at) = std::make_unique<Side>(texts_.at(at));
    }
    for (const std::size_t at : {kOurs, kTheirs}) alignments_.at(at) = align(side(kBase).version(), side(at).version());
  }

  void splice(bool otherLayoutCounts) {
    const Side& frame = side(frame_);
    const Side& other = side(other_);
    std::vector<Region> regions =
        regionsOf(side(kBase).version(), {frame.version(), std::move(alignments_.at(frame_))},
                  {other.version(), std::move(alignments_.at(other_))}, otherLayoutCounts && input_.base);
    Splicer splicer(frame, other, books_, merged_.errors.at(other_));
    std::size_t kept = 0;
    for (Region& region : regions) {
      if (!input_.base && region.choice == Region::Choice::Other) region.choice = Region::Choice::Conflict;
      if (region.choice == Region::Choice::Frame) continue;
      splicer.keep({std::exchange(kept, region.frame.end), region.frame.begin});
      if (region.choice == Region::Choice::Other) {
        splicer.take(region.other, region.frame);
        continue;
      }
      ++merged_.conflicts;
      splicer.addConflict(input_.labels, [&](std::size_t which) {
        if ((which == 0) != (frame_ == kOurs)) return splicer.take(region.other, region.frame);
        if (!region.frame.empty()) splicer.keep(region.frame);
      });
    }
    splicer.keep({kept, frame.version().size()});
    std::optional<Bytes> bytes = std::move(splicer).finish();
    if (bytes && (merged_.conflicts > 0 || verify(bytes->view(), regions))) merged_.bytes = std::move(bytes);
  }

  bool verify(std::string_view bytes, const std::vector<Region>& regions) {
    const Version* base = &side(kBase).version();
    std::vector<Excerpt> parts;
    std::size_t done = 0;
    for (const Region& region : regions) {
      parts.push_back({base, {std::exchange(done, region.base.end), region.base.begin}});
      const bool fromOther = region.choice == Region::Choice::Other;
      parts.push_back({&side(fromOther ? other_ : frame_).version(), fromOther ? region.other : region.frame});
    }
    parts.push_back({base, {done, base->size()}});
    VersionText text(bytes, member_, books_);
    text.follow(texts_.at(side(frame_).source().text.ascii ? other_ : frame_));
    const Side result(text);
    const Excerpt whole{&result.version(), {0, result.version().size()}};
    const Remarks expected = remarksIn(parts);
    Remarks actual = remarksIn({&whole, 1});
    // What counts as numbering on cards depends on all of them.
    if (!isFreeForm(result.source()))
      std::tie(actual.idSum, actual.idCount) = std::tie(expected.idSum, expected.idCount);
    const auto hasTrap = [&](const Side& one) { return findTrap(one.source(), *member_.settings).has_value(); };
    std::string fault;
    if (const Diagnostic* error = text.intake().diagnostics.first(Severity::Error)) {
      fault = fmt::format("its line {} could not be read: {}", error->location.line, error->message);
    } else if (actual != expected || !haveSameTerms(parts, whole)) {
      fault = "one side's lines would mean something else among those of the other";
    } else if (mistakesIn(text) > mistakesIn(texts_[kOurs]) + mistakesIn(texts_[kTheirs])) {
      fault = "each edit makes sense, but the two together do not";
    } else if (hasTrap(result) && !hasTrap(side(frame_)) && !hasTrap(side(other_))) {
      fault = "the compiler would misread it: " + findTrap(result.source(), *member_.settings).value().detail;
    }
    if (!fault.empty()) merged_.errors[kOurs].add(diagnose(Code::MergeFailed, {}, fault));
    return fault.empty();
  }

  const MergeInput& input_;
  const Member& member_;
  Neighbours& books_;
  Settings settings_;
  Member reformed_;
  std::array<Bytes, 3> converted_;
  std::array<VersionText, 3> texts_;
  std::array<std::unique_ptr<Side>, 3> sides_;
  std::array<std::vector<Stretch>, 3> alignments_;
  std::size_t frame_ = kOurs;
  std::size_t other_ = kTheirs;
  Merged merged_;
};

}  // namespace

Merged merge(const MergeInput& input, const Member& member, Neighbours& books) {
  if (input.ours == input.theirs || input.base == input.theirs) return {Bytes(input.ours), 0, {}};
  if (input.base == input.ours) return {Bytes(input.theirs), 0, {}};
  return Merger(input, member, books).run();
}

}  // namespace cobfree
