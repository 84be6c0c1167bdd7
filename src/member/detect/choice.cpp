#include "member/detect/choice.h"

#include "cobol/syntax/queries.h"
#include "member/detect/storage.h"

namespace cobfree {
namespace {

/// Enough for three changes at once, such as terminal format with bar comments in a count of bytes.
constexpr std::size_t kMostTrials = 24;

using Trials = std::vector<Trial*>;

bool hasLongLine(std::string_view text) {
  while (!text.empty()) {
    if (trimRight(takeLine(text)).size() > kStandardMargin) return true;
  }
  return false;
}

/// A few lines that make no sense may be broken COBOL as well as anything else.
bool isTooShortToTell(const Trial& trial) {
  constexpr std::ptrdiff_t kFewLines = 5;
  return trial.source && std::ranges::count(trial.source->text.chars, '\n') <= kFewLines;
}

/// Whether most lines open with a sequence number and an indicator. Free form may take these for the operands of a
/// statement that the caller began:
///     000100* A BOOK
///     000200 01  A PIC X.
bool isNumberedThroughout(std::string_view text) {
  std::ptrdiff_t lean = 0;
  while (!text.empty()) {
    const std::string_view line = trimRight(takeLine(text));
    const bool numbered = line.size() >= kSequenceWidth && allDigits(line.substr(0, kSequenceWidth)) &&
                          (line.size() == kSequenceWidth || contains(" */-Dd", line[kSequenceWidth]));
    lean += numbered ? 1 : line.empty() ? 0 : -1;
  }
  return lean > 0;
}

/// As dual form does. Its areas are those of fixed form, although terminal format would find the same words.
bool keepsToCardColumns(std::string_view text) {
  while (!text.empty()) {
    const std::string_view line = takeLine(text);
    const std::string_view code = trimRight(line.substr(0, line.find("*>")));
    if (code.size() > kStandardMargin || !isOneOf(trim(code.substr(0, kSequenceWidth + 1)), {"", ">>D"})) return false;
  }
  return true;
}

/// `usual` with the parts of a caller's `format` that no key sets, and that matter to `text`.
Candidate inherit(Candidate usual, const CallerFormat& format, const Text& text, const Settings& settings) {
  Reading& reading = usual.reading;
  const bool onCards = format.form == Form::Free ? isNumberedThroughout(text.chars)
                                                 : format.form == Form::Terminal && keepsToCardColumns(text.chars);
  if (!usual.formIsGiven && !onCards) {
    reading.form = format.form;
    // A book may come from the host on cards after its callers were converted.
    usual.formIsGiven = format.declared && format.form != Form::Free;
  }
  if (!settings.format.rightMargin && hasLongLine(text.chars)) reading.rightMargin = format.rightMargin;
  if (!settings.text.tabWidth && !text.tabs.empty()) reading.storage.tabWidth = format.tabWidth;
  if (!settings.format.vendorComments) {
    reading.vendorComments.bar = format.vendorComments.bar && contains(text.chars, '|');
    reading.vendorComments.column1 =
        reading.vendorComments.column1 ||
        (format.vendorComments.column1 && (text.chars.starts_with('*') || contains(text.chars, "\n*")));
  }
  return usual;
}

class Chooser {
 public:
  Chooser(const Subject& subject, const Callers& callers, Text text)
      : subject_(subject), callers_(callers), plain_(usualReading(text, subject.settings)), decoded_(std::move(text)) {}

  Choice choose() && {
    const Trials usual = tryUsual();
    usual_ = usual[0];
    usual[0]->isUsual = true;
    Trials best = bestOf(usual, &Trial::makesSense);
    if (best.empty() || beginsNowhere(*best[0]) || !best[0]->dialect.empty()) best = bestRivals(usual, best);
    if (best.empty())
      best = bestOf(all(), [&](const Trial& one) { return hasOnlyOwnMistakes(one) && !addsMistakes(one); });
    if (best.empty()) return take(leastWrong());
    for (const Trial* other : std::span(best).subspan(1)) {
      if (const auto difference = differenceOf(best[0]->source.value(), other->source.value()))
        ask(*best[0], *other, difference->first);
    }
    if (!choice_.questions.empty()) return finish(*best[0]);
    return weighDoubts(*best[0]);
  }

 private:
  Trial& tryOut(const Candidate& candidate, std::size_t mostErrors = kMostSyntaxErrors) {
    const auto known = std::ranges::find(trials_, candidate.reading, &Trial::reading);
    if (known != trials_.end()) return *known;
    Trial& added = trials_.emplace_back(Trial{candidate});
    const Storage& storage = added.reading.storage;
    Diagnostics decoding;
    std::optional<Text> text = decoded_ && decoded_->storage == storage
                                   ? std::exchange(decoded_, {})
                                   : decode(subject_.bytes, storage, subject_.settings.text, decoding);
    if (text) carryOut(added, std::move(*text), subject_, mostErrors);
    if (!text) added.faults = decoding;
    return added;
  }

  Trial& tryRival(const Trial& tried, const Reading& reading, std::size_t mostErrors = kMostSyntaxErrors) {
    const std::size_t known = trials_.size();
    Trial& rival = tryOut({reading, tried.formIsGiven && reading.form == tried.reading.form}, mostErrors);
    // A debugging line may be broken by the member's own mistake. But no rival may hide an open literal in one.
    const auto broken = std::ranges::find(rival.remarks, Code::BrokenDebugging, &Diagnostic::code);
    if (trials_.size() > known && broken != rival.remarks.end())
      rival.faults.add(diagnose(Code::UnclosedLiteral, broken->location));
    return rival;
  }

  /// A book has one for each way in which its callers are read. A program of the same name has its own.
  Trials tryUsual() {
    std::vector<Candidate> inherited;
    inherited.reserve(callers_.formats.size());
    for (const CallerFormat& format : callers_.formats)
      inherited.push_back(inherit(plain_, format, decoded_.value(), subject_.settings));
    Trials usual;
    for (const Candidate& one : inherited) {
      Trial* trial = &tryOut(one);
      if (trial->source && !trial->source->outline().units.empty()) {
        if (trial->reading != plain_.reading) trials_.clear();
        return {&tryOut(plain_)};
      }
      if (std::ranges::find(usual, trial) == usual.end()) usual.push_back(trial);
    }
    for (Trial* trial : usual) trial->isInherited = true;
    return usual.empty() ? Trials{&tryOut(plain_)} : usual;
  }

  Trials all() {
    Trials trials;
    for (Trial& trial : trials_) trials.push_back(&trial);
    return trials;
  }

  /// A mistake that the usual reading gets past is the rival's, and not the member's.
  [[nodiscard]] bool addsMistakes(const Trial& rival) const {
    std::vector<SyntaxError> usual = usual_->parsed.syntaxErrors;
    usual.insert(usual.end(), usual_->dialect.begin(), usual_->dialect.end());
    const auto lineOf = [](const SyntaxError& place) { return place.token.line(); };
    const auto isNew = [&](const SyntaxError& place) { return std::ranges::count(usual, lineOf(place), lineOf) == 0; };
    return usual_->faults.empty() && usual_->parsed.syntaxErrors.size() < kMostSyntaxErrors && !rival.isInherited &&
           (std::ranges::any_of(rival.parsed.syntaxErrors, isNew) ||
            rival.syntaxErrorCount() >= usual_->syntaxErrorCount() + (rival.isUsual ? 1 : 0));
  }

  /// A book may begin anywhere. But if nothing copies it, a reading is likelier under which it begins properly.
  [[nodiscard]] bool beginsNowhere(const Trial& trial) const { return trial.parsed.beginsMidway && !callers_.exist(); }

  /// Of those that pass `test`, the ones with the fewest places, and then the fewest gaps.
  template <typename Test>
  static Trials bestOf(Trials trials, Test test) {
    const auto rank = [](const Trial* trial) {
      return std::tuple(trial->parsed.syntaxErrors.size(), trial->dialect.size(), trial->parsed.beginsMidway,
                        trial->parsed.missingPeriods.size());
    };
    std::erase_if(trials, [&](const Trial* trial) { return !std::invoke(test, *trial); });
    if (trials.empty()) return trials;
    const auto least = rank(*std::ranges::min_element(trials, {}, rank));
    std::erase_if(trials, [&](const Trial* trial) { return rank(trial) != least; });
    // With the same mistakes in several readings, the one with the fewest changes stands.
    if (std::get<0>(least) > 0) trials.resize(1);
    return trials;
  }

  /// Tries the readings that differ from the `usual` ones in one way, then in two, until some make more sense than
  /// those that are `standing`.
  Trials bestRivals(Trials round, Trials standing) {
    // A place that only counts no more in a rival has not been explained by it.
    const bool usualIsHopeless = !usual_->faults.empty() || usual_->parsed.syntaxErrors.size() >= kMostSyntaxErrors;
    const auto explains = [&](const Trial& rival) {
      if (!rival.makesSense() || standing.empty())
        return rival.makesSense() && (usualIsHopeless || rival.syntaxErrorCount() < usual_->syntaxErrorCount());
      const Trial& best = *standing[0];
      return rival.syntaxErrorCount() < best.syntaxErrorCount() ||
             (rival.syntaxErrorCount() == best.syntaxErrorCount() && beginsNowhere(best) && !rival.parsed.beginsMidway);
    };
    while (!round.empty()) {
      round = nextRound(round);
      if (Trials best = bestOf(round, explains); !best.empty()) {
        standing = std::move(best);
        if (standing[0]->dialect.empty()) break;
      }
    }
    return standing;
  }

  Trials nextRound(const Trials& round) {
    Trials next;
    for (const Trial* tried : round) {
      if (!tried->isUsual && tried->parsed.phrases == 0) continue;
      for (const Reading& reading : rivalsOf(*tried, subject_.settings)) {
        const std::size_t known = trials_.size();
        if (known >= kMostTrials) return next;
        Trial& rival = tryRival(*tried, reading);
        // A change that leaves the same things wrong leads nowhere.
        const bool same = rival.faults == tried->faults && rival.syntaxErrorCount() == tried->syntaxErrorCount() &&
                          rival.parsed.followed == tried->parsed.followed &&
                          rival.parsed.tokens == tried->parsed.tokens;
        if (trials_.size() > known && !same) next.push_back(&rival);
      }
    }
    return next;
  }

  /// The reading under which the member comes closest to making sense, since what is wrong there is worth telling.
  Trial& leastWrong() {
    return *std::ranges::min_element(trials_, {}, [&](const Trial& trial) {
      const bool whole = trial.source && trial.source->complete && trial.parsed.syntaxErrors.size() < kMostSyntaxErrors;
      // A fault often brings a place with it, and says more.
      const std::size_t wrongs = std::max(trial.faults.size(), trial.parsed.syntaxErrors.size());
      return std::tuple(whole ? wrongs : kNone, !trial.isUsual, trial.faults.empty());
    });
  }

  /// A rival that makes as much sense as `chosen`, with other words, is an open question. Only where `chosen` lacks
  /// periods, or cuts the literal of a debugging line, may a rival be the better one.
  Choice weighDoubts(Trial& chosen) {
    const std::size_t lacking = chosen.parsed.missingPeriods.size();
    for (const Reading& reading : doubtsAbout(chosen, subject_.settings)) {
      Trial& rival = tryRival(chosen, reading, chosen.syntaxErrorCount() + 1);
      if (!rival.faults.empty() || rival.syntaxErrorCount() > chosen.syntaxErrorCount() ||
          rival.parsed.missingPeriods.size() > lacking)
        continue;
      const auto difference = differenceOf(chosen.source.value(), rival.source.value());
      if (!difference) continue;
      const bool sameFormat = reading.form == chosen.reading.form;
      const bool samePeriods =
          sameFormat && difference->onlyAddsPeriods && changeNothing(difference->addedPeriods, chosen, rival);
      if (samePeriods && rival.parsed.missingPeriods.size() == lacking) continue;
      if (samePeriods || (difference->onlyInDebuggingLines && chosen.remarks.has(Code::BrokenDebugging))) {
        objected_ = &chosen;
        choice_ = {};
        return take(rival);
      }
      // The user has said that these are cards, and the blanks that fill a continued literal raise no question.
      if (sameFormat && !difference->onlyInFilledLiterals) {
        ask(chosen, rival, difference->first);
      } else {
        note(choice_.assumptions, chosen.reading, reading, difference->first.line);
      }
    }
    return choice_.questions.empty() ? take(chosen) : finish(chosen);
  }

  /// Whether each period that `rival` adds on these lines is one that compilers supply, or one that means nothing.
  static bool changeNothing(const std::vector<std::size_t>& lines, const Trial& chosen, const Trial& rival) {
    const auto lineOf = [](const SyntaxError& lack) { return lack.before.line(); };
    return std::ranges::all_of(lines, [&](std::size_t line) {
      return std::ranges::binary_search(chosen.parsed.missingPeriods, line, {}, lineOf) ||
             endsWithIdlePeriod(rival.source.value(), line);
    });
  }

  /// Adds each key in which `taken` differs from `other` to `list`.
  static void note(std::vector<Assumption>& list, const Reading& taken, const Reading& other, std::uint32_t line) {
    const std::vector<Pin> others = pinsOf(other, taken);
    for (std::size_t at = 0; const Pin& pin : pinsOf(taken, other)) {
      if (std::ranges::count(list, pin.key, &Pin::key) == 0) list.push_back({pin, others[at].value, line});
      ++at;
    }
  }

  /// Both make sense, and they first differ at `place`.
  void ask(const Trial& one, const Trial& other, const Location& place) {
    if (choice_.questions.empty()) choice_.diagnostics.add(ambiguityOf(one.reading, other.reading, place));
    note(choice_.questions, one.reading, other.reading, place.line);
    choice_.pins = pinsOf(one.reading, plain_.reading);
    choice_.assumptions.clear();
  }

  Choice take(Trial& trial) {
    choice_.diagnostics = remarksOn(trial);
    choice_.diagnostics.add(wrongsOf(trial));
    if (!choice_.diagnostics.failed()) {
      explain(trial);
      choice_.dialect = warningsOfDialect(trial);
    } else if (const auto tie = std::ranges::find(trial.faults, Code::AmbiguousColumns, &Diagnostic::code);
               tie != trial.faults.end()) {
      Reading other = trial.reading;
      other.storage.columns = trial.otherColumns;
      note(choice_.questions, trial.reading, other, tie->location.line);
    }
    return finish(trial);
  }

  /// Says in what the reading of `trial` is not the plain one, why, and what else its result rests on.
  void explain(const Trial& trial) {
    Reading given = plain_.reading;
    if (trial.formIsGiven) given.form = trial.reading.form;
    choice_.pins = pinsOf(trial.reading, plain_.reading);
    Location place;
    if (trial.isInherited) {
      if (!choice_.pins.empty()) choice_.reason = "the members that copy it are read so";
    } else if (const Trial& beaten = objected_ != nullptr ? *objected_ : *usual_; &beaten != &trial) {
      std::string objection = "it would begin in the middle of a sentence";
      if (&beaten == objected_ || beaten.wrongs() > 0 || !beaten.parsed.missingPeriods.empty())
        std::tie(place, objection) = objectionTo(beaten);
      choice_.reason =
          place.line == 0 ? "otherwise " + objection : fmt::format("otherwise, in line {}, {}", place.line, objection);
      note(choice_.assumptions, trial.reading, beaten.reading, place.line);
    }
    note(choice_.assumptions, trial.reading, given, std::max(place.line, 1U));
    if (choice_.pins.empty()) choice_.reason.clear();
    if (!choice_.reason.empty())
      choice_.diagnostics.add(diagnose(Code::ReadingChosen, place, yamlOf(choice_.pins, " and "), choice_.reason));
    if (const std::size_t line = trial.outside.firstDeckName; line != kNone)
      choice_.assumptions.push_back({{"amendments.deck_names", "drop"}, "keep", static_cast<std::uint32_t>(line + 1)});
  }

  Choice finish(Trial& trial) {
    choice_.resemblance = resemblanceOf(trial, trial.isUsual || trial.isInherited);
    if (trial.wrongs() > 0 && choice_.resemblance < Resemblance::Sure) {
      // Free form shows all the text, whatever its layout is.
      Candidate whole = plain_;
      whole.reading.form = Form::Free;
      tryOut(whole);
      for (const Trial& one : trials_) choice_.resemblance = std::max(choice_.resemblance, resemblanceOf(one, false));
    }
    if (choice_.diagnostics.failed() && isTooShortToTell(trial))
      choice_.resemblance = std::max(choice_.resemblance, Resemblance::Traces);
    for (const Outside::Text& right : trial.outside.right) {
      if (right.couldBeCode) choice_.margins.codeOnRight.push_back(static_cast<std::uint32_t>(right.line));
    }
    choice_.margins.numbering = std::move(trial.outside.numbering);
    choice_.source = std::move(trial.source);
    return std::move(choice_);
  }

  const Subject& subject_;
  const Callers& callers_;
  const Candidate plain_;        ///< The usual reading of a member that nothing copies.
  std::optional<Text> decoded_;  ///< Until a trial uses it.
  std::deque<Trial> trials_;
  const Trial* usual_ = nullptr;
  const Trial* objected_ = nullptr;  ///< It made sense, but a rival mended it.
  Choice choice_;
};

/// Two doubts do not show in the sense of a member, so no rival is tried for them.
void askWhatSenseCannotTell(Choice& choice, const Source& source, const Subject& subject) {
  const auto ask = [&](Diagnostic error, Assumption question) {
    question.line = error.location.line;
    choice.diagnostics.add(std::move(error));
    choice.questions.push_back(std::move(question));
    choice.assumptions.clear();
  };
  const Encoding& page = *source.text.storage.encoding;
  if (const auto guess = std::ranges::find(choice.diagnostics, Code::EncodingGuessed, &Diagnostic::code);
      guess != choice.diagnostics.end()) {
    const Assumption assumption{{"source.encoding", page.name},
                                page.family == Encoding::Family::Ebcdic ? "ibm-273" : "ibm-850",
                                guess->location.line};
    choice.assumptions.push_back(assumption);
    if (const std::optional<Location> place = subject.keepsBytes ? std::nullopt : findLiteralOfCodePage(source)) {
      choice.diagnostics = {};
      ask(diagnose(Code::AmbiguousEncoding, *place), assumption);
    }
  }
  if (auto error = subject.settings.format.variableMargin ? std::nullopt : findVariableMargin(source))
    ask(std::move(*error), {{"source.variable_margin", "500"}, "250"});
}

}  // namespace

Choice chooseReading(const Subject& subject, Text text, const Diagnostics& decoding, const Callers& callers) {
  Choice choice = Chooser(subject, callers, std::move(text)).choose();
  choice.diagnostics.add(decoding);
  if (choice.source && !choice.diagnostics.failed()) askWhatSenseCannotTell(choice, *choice.source, subject);
  return choice;
}

Choice readMember(std::string_view bytes, const Settings& settings, std::string_view path) {
  Choice undecoded;
  std::optional<Text> text = decodeAsStored(bytes, settings.text, undecoded.diagnostics);
  return text ? chooseReading({bytes, settings, path}, std::move(*text), undecoded.diagnostics) : std::move(undecoded);
}

}  // namespace cobfree
