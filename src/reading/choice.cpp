#include "reading/choice.h"

#include <deque>
#include <span>

#include "reading/difference.h"
#include "reading/findings.h"
#include "reading/rivals.h"
#include "reading/storage.h"
#include "reading/votes.h"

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

/// `usual` with the parts of a caller's `format` that no key sets, and that matter to `text`.
Candidate inherit(Candidate usual, const CallerFormat& format, const Text& text, const Settings& settings) {
  Reading& reading = usual.reading;
  if (!usual.formIsGiven && !(format.form == Form::Free && isNumberedThroughout(text.chars))) {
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
    Trials best = bestOf(usual, &Trial::makesSense);
    if (best.empty() || beginsNowhere(*best[0]) || !best[0]->dialect.empty()) best = bestRivals(usual, best);
    if (best.empty())
      best = bestOf(all(), [&](const Trial& one) { return hasOnlyOwnMistakes(one) && !addsMistakes(one); });
    if (best.empty()) return take(leastWrong());
    for (Trial* other : std::span(best).subspan(1)) {
      const auto difference = differenceOf(best[0]->source.value(), other->source.value());
      if (!difference) continue;
      if (best.size() > 2 || !(isFolders(*best[0], *other) || isFolders(*other, *best[0])))
        return refuse(*best[0], *other, difference->first);
      return isFolders(*other, *best[0]) ? takeAsFolders(*other, *best[0], difference->first)
                                         : takeAsFolders(*best[0], *other, difference->first);
    }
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
    inherited_ = usual;
    return usual.empty() ? Trials{&tryOut(plain_)} : usual;
  }

  Trials all() {
    Trials trials;
    for (Trial& trial : trials_) trials.push_back(&trial);
    return trials;
  }

  /// A mistake that the usual reading gets past is the rival's, and not the member's.
  [[nodiscard]] bool addsMistakes(const Trial& rival) const {
    std::vector<SyntaxError> usual = usual_->sense.syntaxErrors;
    usual.insert(usual.end(), usual_->dialect.begin(), usual_->dialect.end());
    const auto lineOf = [](const SyntaxError& place) { return place.token.line(); };
    const auto isNew = [&](const SyntaxError& place) { return std::ranges::count(usual, lineOf(place), lineOf) == 0; };
    return usual_->faults.empty() && usual_->sense.syntaxErrors.size() < kMostSyntaxErrors &&
           std::ranges::count(inherited_, &rival) == 0 &&
           (std::ranges::any_of(rival.sense.syntaxErrors, isNew) ||
            rival.places() >= usual_->places() + (&rival == usual_ ? 1 : 0));
  }

  /// A book may begin anywhere. But if nothing copies it, a reading is likelier under which it begins properly.
  [[nodiscard]] bool beginsNowhere(const Trial& trial) const { return trial.sense.beginsMidway && !callers_.exist(); }

  /// Of those that pass `test`, the ones with the fewest places, and then the fewest gaps.
  template <typename Test>
  static Trials bestOf(Trials trials, Test test) {
    const auto rank = [](const Trial* trial) {
      return std::tuple(trial->sense.syntaxErrors.size(), trial->dialect.size(), trial->sense.beginsMidway,
                        trial->sense.missingPeriods.size());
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
    const bool usualIsHopeless = !usual_->faults.empty() || usual_->sense.syntaxErrors.size() >= kMostSyntaxErrors;
    const auto explains = [&](const Trial& rival) {
      if (!rival.makesSense() || standing.empty())
        return rival.makesSense() && (usualIsHopeless || rival.places() < usual_->places());
      const Trial& best = *standing[0];
      return rival.places() < best.places() ||
             (rival.places() == best.places() && beginsNowhere(best) && !rival.sense.beginsMidway);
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
      if (tried != usual_ && tried->sense.phrases == 0) continue;
      for (const Reading& reading : rivalsOf(*tried, subject_.settings)) {
        const std::size_t known = trials_.size();
        if (known >= kMostTrials) return next;
        Trial& rival = tryRival(*tried, reading);
        // A change that leaves the same things wrong leads nowhere.
        const bool same = rival.faults == tried->faults && rival.places() == tried->places() &&
                          rival.sense.followed == tried->sense.followed && rival.sense.tokens == tried->sense.tokens;
        if (trials_.size() > known && !same) next.push_back(&rival);
      }
    }
    return next;
  }

  /// The reading under which the member comes closest to making sense, since what is wrong there is worth telling.
  Trial& leastWrong() {
    return *std::ranges::min_element(trials_, {}, [&](const Trial& trial) {
      const bool whole = trial.source && trial.source->complete && trial.sense.syntaxErrors.size() < kMostSyntaxErrors;
      // A fault often brings a place with it, and says more.
      const std::size_t wrongs = std::max(trial.faults.size(), trial.sense.syntaxErrors.size());
      return std::tuple(whole ? wrongs : kNone, &trial != usual_, trial.faults.empty());
    });
  }

  /// `chosen` stands, and each rival that makes as much sense with other words is an assumption. Only where `chosen`
  /// lacks periods, or cuts the literal of a debugging line, may a rival be the better one.
  Choice weighDoubts(Trial& chosen) {
    const Sense& sense = chosen.sense;
    const auto folderIsWide = [&] { return (callers_.folderAgreesOn() & votesForWideMargin()).any(); };
    for (const Reading& reading : doubtsAbout(chosen, subject_.settings, folderIsWide)) {
      Trial& rival = tryRival(chosen, reading, chosen.places() + 1);
      if (!rival.faults.empty() || rival.places() > chosen.places() ||
          rival.sense.missingPeriods.size() > sense.missingPeriods.size()) {
        choice_.votes |= votesFor(chosen.reading, reading);
        continue;
      }
      const auto difference = differenceOf(chosen.source.value(), rival.source.value());
      const std::size_t mended = sense.missingPeriods.size() - rival.sense.missingPeriods.size();
      if (difference && mended > 0 && reading.form == chosen.reading.form) {
        const bool periodsOnly = difference->onlyAddsPeriods && difference->addedPeriods == mended;
        objected_ = &chosen;
        return periodsOnly ? take(rival) : refuse(chosen, rival, difference->first);
      }
      if (difference && difference->onlyInDebuggingLines && chosen.remarks.has(Code::BrokenDebugging)) {
        objected_ = &chosen;
        return take(rival);
      }
      if (difference && isFolders(rival, chosen)) return takeAsFolders(rival, chosen, difference->first);
      if (difference) assume(chosen.reading, reading, difference->first.line);
    }
    return take(chosen);
  }

  /// A shop has one compiler, so where a member makes sense in two readings, its folder may settle that.
  [[nodiscard]] bool isFolders(const Trial& trial, const Trial& other) const {
    const Votes votes = votesFor(trial.reading, other.reading);
    return votes.any() && (votes & callers_.folderAgreesOn()) == votes;
  }

  Choice takeAsFolders(Trial& trial, const Trial& other, const Location& place) {
    choice_.assumptions.clear();
    assume(trial.reading, other.reading, place.line);
    settledAt_ = place;
    return take(trial);
  }

  /// Each key in which `taken` differs from `other` is an assumption.
  void assume(const Reading& taken, const Reading& other, std::uint32_t line) {
    const std::vector<Pin> others = pinsOf(other, taken);
    for (std::size_t at = 0; const Pin& pin : pinsOf(taken, other)) {
      if (std::ranges::find(choice_.assumptions, pin.key, &Pin::key) == choice_.assumptions.end())
        choice_.assumptions.push_back({pin, others[at].value, line});
      ++at;
    }
  }

  Choice refuse(Trial& one, const Trial& other, const Location& place) {
    const std::vector<Pin> pins = pinsOf(one.reading, other.reading);
    Reading counted = other.reading;
    counted.storage.columns = one.reading.storage.columns;
    choice_.diagnostics.add(
        counted == one.reading
            ? diagnose(Code::AmbiguousColumns, place, nameOf(one.reading.storage.columns),
                       nameOf(other.reading.storage.columns))
            : diagnose(Code::AmbiguousFormat, place,
                       fmt::format("both `{}` and `{}` make sense of the member, but they differ here",
                                   yamlOf(pins, " with "), yamlOf(pinsOf(other.reading, one.reading), " with "))));
    choice_.pins = pinsOf(one.reading, plain_.reading);
    std::ranges::copy_if(pins, std::back_inserter(choice_.pins),
                         [&](const Pin& pin) { return std::ranges::count(choice_.pins, pin) == 0; });
    choice_.assumptions.clear();
    choice_.votes = {};
    return finish(one);
  }

  Choice take(Trial& trial) {
    choice_.diagnostics = remarksOn(trial, subject_.settings);
    choice_.diagnostics.add(wrongsOf(trial));
    if (!choice_.diagnostics.failed()) {
      explain(trial);
      // It has no say in a question that it leaves open itself.
      choice_.votes = votesOf(trial, settledAt_ ? trial.reading : usual_->reading, choice_.votes);
      choice_.unknownWords = unknownWordsOf(trial);
      choice_.dialect = placesOfDialect(trial);
    } else if (trial.faults.has(Code::AmbiguousColumns)) {
      choice_.pins = {{"source.columns", std::string(nameOf(trial.reading.storage.columns))}};
    }
    return finish(trial);
  }

  /// Says in what the reading of `trial` is not the plain one, why, and what else its result rests on.
  void explain(const Trial& trial) {
    Reading given = plain_.reading;
    if (trial.formIsGiven) given.form = trial.reading.form;
    choice_.pins = pinsOf(trial.reading, plain_.reading);
    Location place;
    if (settledAt_) {
      place = *settledAt_;
      choice_.reason = "the members around it make sense only so";
    } else if (std::ranges::count(inherited_, &trial) > 0) {
      if (!choice_.pins.empty()) choice_.reason = "the members that copy it are read so";
    } else if (const Trial& beaten = objected_ != nullptr ? *objected_ : *usual_; &beaten != &trial) {
      std::string objection = "it would begin in the middle of a sentence";
      if (&beaten == objected_ || beaten.wrongs() > 0 || !beaten.sense.missingPeriods.empty())
        std::tie(place, objection) = objectionTo(beaten);
      choice_.reason =
          place.line == 0 ? "otherwise " + objection : fmt::format("otherwise, in line {}, {}", place.line, objection);
      assume(trial.reading, beaten.reading, place.line);
    }
    assume(trial.reading, given, std::max(place.line, 1U));
    if (choice_.pins.empty()) choice_.reason.clear();
    if (!choice_.reason.empty())
      choice_.diagnostics.add(diagnose(Code::ReadingChosen, place, yamlOf(choice_.pins, " and "), choice_.reason));
    if (const std::size_t line = trial.outside.firstDeckName; line != kNone)
      choice_.assumptions.push_back({{"amendments.deck_names", "drop"}, "keep", static_cast<std::uint32_t>(line + 1)});
  }

  Choice finish(Trial& trial) {
    choice_.resemblance = resemblanceOf(trial, &trial == usual_ || std::ranges::count(inherited_, &trial) > 0);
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
    choice_.source = std::move(trial.source);
    return std::move(choice_);
  }

  const Subject& subject_;
  const Callers& callers_;
  const Candidate plain_;        ///< The usual reading of a member that nothing copies.
  std::optional<Text> decoded_;  ///< Until a trial uses it.
  std::deque<Trial> trials_;
  Trials inherited_;
  const Trial* usual_ = nullptr;
  const Trial* objected_ = nullptr;    ///< It made sense, but a rival mended it.
  std::optional<Location> settledAt_;  ///< Where the two readings differ between which the folder has decided.
  Choice choice_;
};

void assumeWhereWarned(Choice& choice, const Storage& storage, const Settings& settings) {
  for (const Diagnostic& said : choice.diagnostics) {
    Assumption assumption;
    if (said.code == Code::EncodingGuessed) {
      const bool latin = storage.encoding->family != Encoding::Family::Ebcdic;
      assumption = {{"source.encoding", storage.encoding->name}, latin ? "ibm-850" : "ibm-273", said.location.line};
    } else if (said.code == Code::VariableMargin) {
      const unsigned margin = settings.format.usualVariableMargin;
      assumption = {
          {"source.variable_margin", std::to_string(margin)}, margin == 250 ? "500" : "250", said.location.line};
    }
    if (!assumption.key.empty() && std::ranges::count(choice.assumptions, assumption.key, &Pin::key) == 0)
      choice.assumptions.push_back(std::move(assumption));
  }
}

}  // namespace

Choice chooseReading(const Subject& subject, Text text, const Diagnostics& decoding, const Callers& callers) {
  const Storage storage = text.storage;
  Choice choice = Chooser(subject, callers, std::move(text)).choose();
  choice.diagnostics.add(decoding);
  if (!choice.diagnostics.failed()) assumeWhereWarned(choice, storage, subject.settings);
  return choice;
}

Choice readMember(std::string_view bytes, const Settings& settings, std::string_view path) {
  Choice undecoded;
  std::optional<Text> text = decodeAsStored(bytes, settings.text, undecoded.diagnostics);
  return text ? chooseReading({bytes, settings, path}, std::move(*text), undecoded.diagnostics) : std::move(undecoded);
}

}  // namespace cobfree
