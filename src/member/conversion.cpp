#include "member/conversion.h"

#include "member/rewrite/islands.h"
#include "member/verify/verify.h"

namespace cobfree {
namespace {

void checkRoundTrip(const Source& original, const Source& result, const Settings& settings, Diagnostics& diagnostics) {
  Diagnostics found;
  std::optional<Rewritten> back = rewriteToFixed(result, settings, kNoNeighbours, found);
  const std::optional<Bytes> bytes = back ? encode(std::move(back->text), original.text, found) : std::nullopt;
  if (bytes) verifyResult(original, bytes->view(), settings, Direction::ToFixed, found);
  if (const Diagnostic* error = found.first(Severity::Error)) {
    diagnostics.add(diagnose(Code::RoundTrip, back ? error->location : Location(), error->message));
  }
}

/// `result` as a later run would read it, which has only the text to go by. Null if it could not.
std::optional<Source> readLater(std::string_view bytes, const Source& result, Settings settings) {
  settings.text.encoding = result.text.storage.encoding;
  Choice later = readMember(bytes, settings);
  return later.diagnostics.failed() ? std::nullopt : std::move(later.source);
}

bool showsItsForm(std::string_view bytes, const Source& result, const Settings& settings) {
  const std::optional<Source> later = readLater(bytes, result, settings);
  return later && later->reading.form == result.reading.form && later->reading.prefix == Prefix::None &&
         later->reading.rightMargin == settings.islandMargin();
}

/// Converting a result again must change nothing. That follows from its directive, except in these cases.
void checkStability(std::string_view bytes, const Source& result, const Settings& settings,
                    const Neighbours& neighbours, Direction direction, Diagnostics& diagnostics) {
  Diagnostics ignored;
  Settings later;
  later.text.recordLength = settings.text.recordLength;
  if (settings.format.vendorComments == VendorComments()) later.format.vendorComments = VendorComments();
  if (direction == Direction::ToFixed && !result.ids.empty() && !showsItsForm(bytes, result, later)) {
    diagnostics.add(diagnose(Code::CannotExpress, {},
                             "with its amendment IDs in columns 1-6, the result would not look like fixed form"));
  }
  if (!diagnostics.has(Code::FixedIsland)) return;
  // A later run sees only the few IDs that stand in islands. And laying a long line out as cards may part a literal
  // from the statement that made it need one.
  const bool hasTags =
      std::ranges::any_of(result.ids, [&](const AmendmentId& id) { return !result.lines[id.line].format.isFree(); });
  const std::optional<Source> again = hasTags ? readLater(bytes, result, settings) : std::nullopt;
  const bool dropsIds = again && again->numbersDropped > 0;
  if (!rewriteToFree(dropsIds ? *again : result, settings, neighbours, ignored)) return;
  diagnostics.add(diagnose(Code::CannotExpress, {},
                           dropsIds
                               ? "the amendment IDs in its islands would look like numbering; set amendments.pattern"
                               : "a line needs an island only while it is one line; break it up"));
}

void checkCardLength(const Source& result, const Settings& settings, Diagnostics& diagnostics) {
  if (const std::size_t index = findMisfitCard(result, settings); index != kNone) {
    diagnostics.add(diagnose(Code::CannotExpress, {},
                             fmt::format("a card has {} columns, and this line needs more: {}",
                                         settings.compiler.cardLength, result.locate(index).excerpt)));
  }
}

/// The result has the two words together, and so would switch on lines that the compiler leaves off today.
void checkMissedDebuggingMode(const Source& source, const Settings& settings, Diagnostics& diagnostics) {
  if (settings.compiler.commentInDebuggingMode || source.outline().debuggingModeLines.empty()) return;
  for (std::size_t index = 0; index < source.lines.size(); ++index) {
    if (!partsDebuggingModeByComment(source, index)) continue;
    diagnostics.add(diagnose(Code::CannotExpress, source.locate(index),
                             "the compiler misses this DEBUGGING MODE, since a comment parts the words; move the "
                             "comment, or remove the clause"));
  }
}

void checkDebuggingMode(const Source& source, const Settings& settings, Diagnostics& diagnostics) {
  if (settings.compiler.freeDebuggingMode || source.outline().debuggingModeLines.empty()) return;
  diagnostics.add(diagnose(Code::CannotExpress, source.locate(source.outline().debuggingModeLines[0]),
                           "the compiler takes no DEBUGGING MODE in free form; try --to dual"));
}

void checkControlDivision(const Source& source, const Settings& settings, Diagnostics& diagnostics) {
  if (settings.compiler.directiveBeforeControl || settings.directive == DirectiveStyle::None) return;
  Tokens tokens(source);
  std::size_t first = 0;
  while (tokens.reach(source, first) && tokens.all[first].is(Symbol::Directive)) ++first;
  if (!tokens.reach(source, first + 1) || !equalsIgnoringCase(source.textOf(tokens.all[first]), "CONTROL") ||
      !tokens.all[first + 1].is("DIVISION"_word))
    return;
  diagnostics.add(diagnose(Code::CannotExpress, source.locate(tokens.all[first].line()),
                           "the compiler takes no directive before a CONTROL DIVISION; set target.directive: none for "
                           "this member, and have the build pass a flag"));
}

void checkGitCanDecode(const Source& source, const Source& result, Diagnostics& diagnostics) {
  const Storage& before = source.text.storage;
  const Storage& after = result.text.storage;
  const bool alike = before.encoding->is(*after.encoding) && before.framing.records == after.framing.records &&
                     before.framing.lineEnd == after.framing.lineEnd;
  if (alike || !source.text.transcoded()) return;
  diagnostics.add(
      diagnose(Code::CannotExpress, {},
               fmt::format("git decodes this file from {} by its working-tree-encoding, and would commit the result as "
                           "garbage. Remove that attribute, check the file out again, and convert it then",
                           before.encoding->name)));
}

/// Leaves `conversion.result` empty if there is nothing to change, or after an error.
void rewriteAndVerify(Conversion& conversion, const Source& source, const Settings& settings,
                      const Neighbours& neighbours, Direction direction, Insistence insistence,
                      Diagnostics& diagnostics) {
  conversion.result.reset();
  std::optional<Rewritten> rewritten =
      direction == Direction::ToFree    ? rewriteToFree(source, settings, neighbours, diagnostics, insistence)
      : direction == Direction::ToFixed ? rewriteToFixed(source, settings, neighbours, diagnostics, insistence)
                                        : rewriteToDual(source, settings, neighbours, diagnostics, insistence);
  if (!rewritten) return;
  conversion.edits = std::move(rewritten->edits);
  std::optional<Bytes> bytes = encode(std::move(rewritten->text), source.text, diagnostics);
  if (!bytes) return;
  conversion.bytes = std::move(*bytes);
  conversion.result = verifyResult(source, conversion.bytes.view(), settings, direction, diagnostics);
}

Counts countsOf(const Source& source, const std::vector<Edit>& edits, const Settings& settings) {
  Counts counts;
  counts[Count::Lines] = source.lines.size();
  counts[settings.idStyle == IdStyle::Drop ? Count::IdsDropped : Count::IdsKept] = source.ids.size();
  counts[Count::IdsDropped] += source.idsDropped;
  counts[Count::NumbersDropped] = source.numbersDropped;
  for (const Edit& edit : edits) {
    const bool opensEntry = edit.rule == Rule::CommentEntry && source.lines[edit.before.begin].indent() < kAreaAWidth;
    counts[Count::CommentEntries] += opensEntry ? 1 : 0;
    counts[Count::LiteralsJoined] += edit.rule == Rule::LiteralJoined ? 1 : 0;
    counts[Count::Islands] += edit.rule == Rule::Island ? 1 : 0;
    counts[Count::Changes] += edit.rule != Rule::Header ? 1 : 0;
  }
  return counts;
}

/// `target.layout: tidy`. The result stays as it is if the formatted one fails a check.
void tidyResult(Conversion& conversion, const Source& source, const Settings& settings, Diagnostics& found) {
  const auto readBack = [&](std::string_view bytes, Diagnostics& errors) -> std::optional<Source> {
    std::optional<Source> result = verifyResult(source, bytes, settings, conversion.direction, errors);
    const bool flagged = conversion.direction == Direction::ToFree && result && !result->declaresFormat();
    if (!flagged || showsItsForm(bytes, *result, settings)) return result;
    errors.add(diagnose(Code::CannotExpress, {}, "it would no longer look like free form"));
    return std::nullopt;
  };
  Formatting formatting =
      formatText(conversion.bytes.view(), conversion.result.value(), settings, readBack, conversion.edits);
  if (formatting.error) found.add({Code::NotFormatted, Severity::Note, {}, formatting.error->message});
  if (!formatting.result) return;
  conversion.result = std::move(formatting.result);
  conversion.bytes = std::move(formatting.bytes);
  conversion.edits = std::move(formatting.edits);
}

bool startsInFreeForm(const Source& source) {
  const auto first = std::ranges::find_if(source.lines, &Line::hasProgramText);
  return first != source.lines.end() && first->format.isFree();
}

/// Rewrites the member by the rules of its direction.
void rewriteByRules(Conversion& conversion, std::string_view bytes, const Source& source, const Settings& settings,
                    const Neighbours& neighbours, bool anew, Diagnostics& found) {
  const Direction direction = conversion.direction;
  if (direction != Direction::ToFree) {
    for (Diagnostic& error : overlongLiterals(Terms(source, settings))) found.add(std::move(error));
    if (found.failed()) return;
  }
  anew = anew || (direction != Direction::ToFree && findMisfitCard(source, settings) != kNone);
  // Lines that are in free form already stay where they are.
  std::optional<Settings> unmoved;
  if (direction == Direction::ToFree && !anew && settings.indent != 0 && startsInFreeForm(source))
    unmoved.emplace(settings).indent = 0;
  const Settings& writing = unmoved ? *unmoved : settings;
  rewriteAndVerify(conversion, source, writing, neighbours, direction, {anew}, found);
  if (conversion.result && direction == Direction::ToFree && settings.directive == DirectiveStyle::None &&
      !showsItsForm(conversion.bytes.view(), *conversion.result, settings)) {
    found = {};
    found.add(diagnose(Code::DirectiveNeeded, {}));
    rewriteAndVerify(conversion, source, writing, neighbours, direction, {anew, true}, found);
  }
  if (conversion.result && !anew && direction == Direction::ToFree && conversion.bytes.view() == bytes)
    conversion.result.reset();
  if (conversion.result && settings.tidy) tidyResult(conversion, source, settings, found);
  if (!conversion.result) return;
  checkStability(conversion.bytes.view(), *conversion.result, settings, neighbours, direction, found);
  if (direction != Direction::ToFree) checkCardLength(*conversion.result, settings, found);
}

/// With debugging off, compilers join a hyphen line to the code before the debugging line that it seems to continue:
///            DISPLAY 1
///       D    DISPLAY 2
///       -    3
void checkContinuedDebugging(const Source& source, Diagnostics& diagnostics) {
  for (std::size_t index = 0; !source.joints.empty() && index < source.lines.size(); ++index) {
    const Line& line = source.lines[index];
    if (!line.debugging || line.kind != LineKind::Code || source.outline().debuggingModeBefore(index) != kNone)
      continue;
    const std::span<const Joint> joints = source.jointsOf(line);
    if (!joints.empty() && !joints[0].inLiteral)
      diagnostics.add(diagnose(Code::ContinuedDebugging, source.locate(joints[0].line)));
  }
}

/// A member with a directive passes its form on to a book that has none, and dual form has no directive.
void checkUnknownBooks(const Source& source, const Neighbours& neighbours, Diagnostics& diagnostics) {
  for (const Statement& copy : source.outline().statements) {
    if (copy.copiesBook() && source.lines[copy.firstLine].format.isFree() && source.declaresFormat() &&
        !isBookConverted(copy, neighbours) && !neighbours.ask(Neighbours::Question::BookNeedsFixedCaller, copy.name))
      diagnostics.add(
          diagnose(Code::CannotExpress, source.locate(copy.firstLine),
                   fmt::format("the copybook {} would no longer be read as free form", printable(copy.name))));
  }
}

bool needsFixedCaller(const Source& source, const Settings& settings, const Neighbours& neighbours) {
  const auto needsCards = [&](const Statement& copy) {
    return copy.copiesBook() && !suitsFreeForm(copy, settings, neighbours);
  };
  return source.outline().units.empty() && std::ranges::any_of(source.outline().statements, needsCards);
}

/// `why` says what dual form cannot say; it is null if the profile leaves the member as it is.
Status leaveAsItIs(Outcome& outcome, const Member& member, FormReason reason, const Diagnostic* why) {
  for (const Diagnostic& said : std::exchange(outcome.diagnostics, member.found)) {
    if (restsOnAreaA(said.code)) outcome.diagnostics.add(said);
  }
  outcome.diagnostics.add(why != nullptr ? diagnose(Code::NotDual, why->location, explain(reason), why->message)
                                         : diagnose(Code::LeftFixed, {}, explain(reason)));
  outcome.form = {ResultForm::AsItIs, reason};
  return Status::Skipped;
}

/// For a member that has its form already. The reader's other warnings matter only to a conversion.
Status leaveUnchanged(Conversion& conversion, const Source& source, const Member& member) {
  const bool onlyFree = conversion.detected.pins.size() == 1 && source.reading.form == Form::Free;
  for (const Diagnostic& said : std::exchange(conversion.outcome.diagnostics, member.found)) {
    if (said.code == Code::LongFreeLine || restsOnAreaA(said.code) || said.code == Code::MisleadingIndentation ||
        (said.code == Code::ReadingChosen && !onlyFree))
      conversion.outcome.diagnostics.add(said);
  }
  if (const std::string_view fault = whyUnannounced(source, *member.settings);
      !fault.empty() && conversion.direction == Direction::ToFree && member.settings->format.form != Form::Free &&
      !source.outline().units.empty()) {
    Diagnostic note = diagnose(Code::DirectiveMissing, {}, fault);
    note.severity = Severity::Note;
    conversion.outcome.diagnostics.add(std::move(note));
  }
  conversion.outcome.counts[Count::Lines] = source.lines.size();
  return Status::Unchanged;
}

/// `source` is that of `conversion.detected`.
Status convertCobol(Conversion& conversion, std::string_view bytes, const Source& source, const Member& member,
                    const Neighbours& neighbours, const ConversionOptions& options) {
  const Settings& settings = *member.settings;
  Diagnostics& diagnostics = conversion.outcome.diagnostics;
  const FormChoice form = options.freestSafeForm
                              ? chooseForm(options.direction, settings, columnUsesOf(conversion.detected), neighbours)
                              : FormChoice();
  if (options.direction != Direction::ToFixed) adviseOnPeriodsAtBooks(source, neighbours, diagnostics);
  if (form.form == ResultForm::AsItIs) return leaveAsItIs(conversion.outcome, member, form.reason, nullptr);
  if (form.reason == FormReason::MissingPeriod && settings.directive == DirectiveStyle::None && !settings.dualForm) {
    diagnostics.add(
        diagnose(Code::CannotExpress, {},
                 fmt::format("a build that reads all as free form would misread it, since {}", explain(form.reason))));
    return Status::Refused;
  }
  conversion.outcome.form = form;
  const bool needsDual = form.reason != FormReason::None;
  const Direction direction = conversion.direction = needsDual ? Direction::ToDual : options.direction;
  Diagnostics found;
  const bool followsModel =
      options.models != nullptr && options.models->writeLikeModel(bytes, member, neighbours, conversion, found);
  if (needsDual) checkUnknownBooks(source, neighbours, found);
  // The callers of a book in dual form may have had it read in their own format.
  const bool readOtherwise = direction == Direction::ToDual && !options.anew &&
                             (source.reading.form != Form::Fixed || source.reading.rightMargin != kStandardMargin);
  if (!followsModel && !(readOtherwise && isInDualForm(bytes, source, settings)))
    rewriteByRules(conversion, bytes, source, settings, neighbours, options.anew, found);
  if (!followsModel && conversion.result) checkContinuedDebugging(source, found);
  // A result that says something else is a fault of cobfree, which must not pass for a limit of the form.
  if (const Diagnostic* error = found.first(Severity::Error);
      needsDual && error != nullptr && !isFailedCheck(error->code)) {
    leaveAsItIs(conversion.outcome, member, form.reason, error);
    return options.strict ? Status::Refused : Status::Skipped;
  }
  conversion.needsFixedCaller = needsDual && needsFixedCaller(source, settings, neighbours);
  if (!conversion.result && !found.failed()) {
    return leaveUnchanged(conversion, source, member);
  }
  if (const std::string why = conversion.result ? neighbours.tell(Neighbours::Question::WhyItMustStay, {}).reason : "";
      !why.empty()) {
    diagnostics.add(diagnose(Code::CallerStays, {}, why));
    return Status::Refused;
  }
  diagnostics.add(found);
  if (!conversion.result) return Status::Refused;

  if (!followsModel) advise(source, direction, diagnostics);
  checkMissedDebuggingMode(source, settings, diagnostics);
  if (direction == Direction::ToFree) {
    checkControlDivision(source, settings, diagnostics);
    checkDebuggingMode(source, settings, diagnostics);
  }
  if (member.decodedByGit) checkGitCanDecode(source, *conversion.result, diagnostics);
  if (options.roundTrip) checkRoundTrip(source, *conversion.result, settings, diagnostics);
  if (const auto opinion = options.secondOpinions.find(member.path); opinion != options.secondOpinions.end()) {
    diagnostics.add(opinion->second);
  }
  if (diagnostics.failed() || (options.strict && diagnostics.failsStrictly())) return Status::Refused;
  conversion.outcome.counts = countsOf(source, conversion.edits, settings);
  conversion.outcome.counts[Count::NumbersDropped] -= std::min(source.numbersDropped, conversion.result->numbersKept);
  return Status::Converted;
}

void refuseAssumptions(const DetectedMember& detected, Diagnostics& diagnostics) {
  for (const Assumption& assumption : detected.assumptions) {
    const bool placed = detected.source && assumption.line - 1 < detected.source->lines.size();
    diagnostics.add(diagnose(Code::RestsOnAssumption,
                             placed ? detected.source->locate(assumption.line - 1) : Location(), assumption.yaml()));
  }
}

}  // namespace

bool isInDualForm(std::string_view bytes, const Source& source, const Settings& settings) {
  Diagnostics ignored;
  const std::optional<Source> asCards =
      source.declaresFormat() ? std::nullopt : verifyResult(source, bytes, settings, Direction::ToDual, ignored);
  return asCards && isDual(*asCards, settings);
}

Conversion convert(const Content& content, const Member& member, const Neighbours& neighbours,
                   const ConversionOptions& options, const Decision* decision) {
  Conversion conversion;
  Outcome& outcome = conversion.outcome;
  outcome.diagnostics = member.found;
  if (content.tooLarge && !member.excluded) {
    if (startsAsCobol(content.bytes.view(), member)) {
      outcome.diagnostics.add(diagnose(Code::LimitExceeded, {},
                                       member.size > kLargestFile ? "the member is larger than 256 MiB"
                                                                  : "there is not enough memory for this member"));
    }
  } else if (member.hasContent && !member.excluded && !member.found.has(Code::BadDeck)) {
    conversion.detected = detectMember(content.bytes.view(), member, neighbours, decision);
    // A job or a map may share its name with the program that a BASIS member edits.
    if (!conversion.detected.isCobol && member.found.has(Code::Basis)) outcome.diagnostics = {};
    outcome.diagnostics.add(conversion.detected.diagnostics);
    outcome.reading = shownReadingOf(conversion.detected);
    outcome.assumptions = conversion.detected.assumptions;
    outcome.questions = conversion.detected.questions;
    if (options.noAssumptions) refuseAssumptions(conversion.detected, outcome.diagnostics);
  }
  if (options.models != nullptr && conversion.detected.isCobol && !content.tooLarge && !member.found.failed() &&
      options.models->digestOf(member) == digestOf(content.bytes.view())) {
    // It came from the host as it is, whatever is wrong with it.
    outcome = {Status::Unchanged, member.found, {}, outcome.reading};
  } else if (outcome.diagnostics.failed()) {
    outcome.status = Status::Refused;
  } else if (conversion.detected.source) {
    outcome.status =
        convertCobol(conversion, content.bytes.view(), *conversion.detected.source, member, neighbours, options);
  }
  if (!conversion.converted()) {
    conversion.result.reset();
    conversion.edits.clear();
  }
  if (outcome.status == Status::Skipped) outcome.assumptions.clear();
  if (outcome.status == Status::Refused) {
    outcome.form.reset();
    conversion.needsFixedCaller = false;
  }
  conversion.everyPlace = outcome.diagnostics;
  outcome.diagnostics.fold();
  if (options.strict) outcome.diagnostics.promoteWarnings();
  outcome.diagnostics.sortByPlace();
  outcome.diagnostics.shrink();
  // The promise: a member is converted only with a result that the verifier has read, and refused only with a reason.
  assert(!conversion.converted() || (conversion.result && !outcome.diagnostics.failed()));
  assert(outcome.status != Status::Refused || outcome.diagnostics.failed());
  return conversion;
}

}  // namespace cobfree
