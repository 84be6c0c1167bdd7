#include "reading/choice.h"

#include <fmt/format.h>
#include <deque>

#include "format/words.h"
#include "reading/rivals.h"
#include "reading/storage.h"

namespace cobfree {
namespace {

/// Enough for three changes at once, such as terminal format with bar comments in a count of bytes.
constexpr std::size_t kMostTrials = 24;

/// The place of the first word in which two readings differ.
std::optional<Location> firstDifference(const Source& a, const Source& b) {
  WordStream these(a);
  WordStream those(b);
  while (const std::optional<TextWord> word = these.next()) {
    const std::optional<TextWord> other = those.next();
    if (!other || other->text != word->text || a.lines[word->line].debugging != b.lines[other->line].debugging)
      return a.locateLogical(word->line, word->offset);
  }
  const std::optional<TextWord> extra = those.next();
  return extra ? std::optional(b.locateLogical(extra->line, extra->offset)) : std::nullopt;
}

const Diagnostic& firstFlaw(const Trial& trial) {
  const Diagnostic* error = trial.flaws.first(Severity::Error);
  return error != nullptr ? *error : *trial.flaws.begin();
}

class Chooser {
 public:
  Chooser(std::string_view bytes, const Settings& settings, Margins margins)
      : bytes_(bytes), settings_(settings), margins_(margins) {}

  Choice choose(Text text, const AskCallers& callers) && {
    const Reading reading = usualReading(text, settings_);
    Trial& usual = trials_.emplace_back(tryReading(std::move(text), reading, settings_, margins_, true));
    if (usual.flaws.empty() && !usual.leavesDoubt) return take(usual, {});
    std::vector<Trial*> best = usual.flaws.empty() ? std::vector{&usual} : tryRivals();
    const std::optional<Location> difference = best.size() > 1 ? disagreement(best) : std::nullopt;
    // A book's own text decides where it leaves one reading, with nothing outside its margins.
    const bool undecided = best.empty() || difference || best[0]->leavesDoubt || !best[0]->flaws.empty();
    if (undecided && callers && isBook(best.empty() ? usual : *best[0])) {
      if (std::optional<Choice> choice = askCallers(callers(), best)) return std::move(*choice);
    }
    if (best.empty()) return take(leastFlawed(), {});
    if (difference) return refuse(*best[0], *best[1], *difference);
    if (best[0] == &usual) return take(usual, {});
    const Diagnostic& flaw = firstFlaw(usual);
    return take(*best[0], fmt::format("otherwise, in line {}, {}", flaw.location.line, evidenceOf(flaw)),
                flaw.location);
  }

 private:
  [[nodiscard]] const Reading& usual() const { return trials_.front().reading; }

  static bool isBook(const Trial& trial) {
    return trial.source && trial.source->outline.units.empty() && !trial.source->declaresFormat();
  }

  static std::string evidenceOf(const Diagnostic& flaw) {
    if (flaw.code == Code::AmbiguousColumns) return "the text does not end where a card does";
    return flaw.message.substr(flaw.code == Code::AmbiguousFormat ? flaw.message.find(": ") + 2 : 0);
  }

  Trial& trialOf(const Reading& reading) {
    const auto known = std::ranges::find(trials_, reading, &Trial::reading);
    if (known != trials_.end()) return *known;
    Diagnostics decoding;
    std::optional<Text> text = decode(bytes_, reading.storage, settings_.text, decoding);
    return trials_.emplace_back(text ? tryReading(std::move(*text), reading, settings_, margins_, false)
                                     : Trial{reading, {}, {}, decoding});
  }

  /// Tries the readings that differ from the usual one in one way, then in two, until some have no flaw. Returns the
  /// possible ones that have the fewest flaws and, of those, the fewest changes.
  std::vector<Trial*> tryRivals() {
    std::vector<Trial*> best;
    for (std::vector<Trial*> round{&trials_.front()}; !round.empty(); round = rivalsOf(round)) {
      const std::size_t toBeat = best.empty() ? kNone : best[0]->flaws.size();
      for (Trial* trial : round) {
        if (!isEligible(*trial) || trial->flaws.size() >= toBeat) continue;
        if (!best.empty() && trial->flaws.size() < best[0]->flaws.size()) best.clear();
        if (best.empty() || trial->flaws.size() == best[0]->flaws.size()) best.push_back(trial);
      }
      if (!best.empty() && best[0]->flaws.empty()) break;
    }
    return best;
  }

  /// A rival may leave a few mistakes of the member's own, but not text that is mostly nonsense.
  [[nodiscard]] bool isEligible(const Trial& trial) const {
    constexpr std::size_t kLinesPerMistake = 20;
    return trial.isPossible() && trial.source &&
           (&trial == &trials_.front() || trial.flaws.size() <= 1 + trial.source->lines.size() / kLinesPerMistake);
  }

  std::vector<Trial*> rivalsOf(const std::vector<Trial*>& flawed) {
    std::vector<Trial*> round;
    for (const Trial* trial : flawed) {
      std::vector<Reading> rivals;
      if (trial->source) proposeRivals(*trial->source, settings_, rivals);
      for (const Reading& rival : rivals) {
        const std::size_t before = trials_.size();
        if (before == kMostTrials) return round;
        Trial& next = trialOf(rival);
        // A change that leaves the flaws as they were leads nowhere.
        if (trials_.size() > before && next.flaws != trial->flaws) round.push_back(&next);
      }
    }
    return round;
  }

  /// Moves a reading that gives other words than the first to the second place.
  static std::optional<Location> disagreement(std::vector<Trial*>& best) {
    for (std::size_t i = 1; i < best.size(); ++i) {
      if (std::optional<Location> place = firstDifference(best[0]->source.value(), best[i]->source.value())) {
        std::swap(best[1], best[i]);
        return place;
      }
    }
    return std::nullopt;
  }

  /// Null if the callers change nothing.
  std::optional<Choice> askCallers(const std::vector<Habit>& habits, const std::vector<Trial*>& own) {
    std::vector<Trial*> sound;
    for (const Habit& habit : habits) {
      Reading reading = own.empty() ? usual() : own[0]->reading;
      if (!settings_.format.form) reading.form = habit.form;
      if (!settings_.format.rightMargin) reading.rightMargin = habit.rightMargin;
      if (!settings_.text.tabWidth) reading.storage.tabWidth = habit.tabWidth;
      Trial& trial = trialOf(reading);
      if (isEligible(trial) && trial.flaws.size() <= (own.empty() ? 0 : own[0]->flaws.size())) sound.push_back(&trial);
    }
    if (sound.empty()) return std::nullopt;
    if (const std::optional<Location> place = disagreement(sound)) {
      Choice choice = refuse(*sound[0], *sound[1], *place);
      choice.inherited = true;
      return choice;
    }
    if (own.size() == 1 && !firstDifference(own[0]->source.value(), sound[0]->source.value())) return std::nullopt;
    Choice choice = take(*sound[0], "the members that copy it are read so");
    choice.inherited = true;
    return choice;
  }

  /// The reading under which the member comes closest to making sense, since its flaws are the ones worth telling.
  Trial& leastFlawed() {
    return *std::ranges::min_element(trials_, {}, [&](const Trial& trial) {
      const bool told = trial.source && trial.source->complete && (&trial == &trials_.front() || !trial.isPossible());
      return told ? trial.flaws.size() : kNone;
    });
  }

  Choice refuse(Trial& one, const Trial& other, const Location& place) {
    Choice choice{std::move(one.source), {}, pinsOf(one.reading, other.reading), {}};
    for (std::string& pin : pinsOf(one.reading, usual())) {
      if (std::ranges::find(choice.pins, pin) == choice.pins.end()) choice.pins.push_back(std::move(pin));
    }
    const auto keysOf = [&](const Trial& trial, const Trial& rival) {
      return fmt::to_string(fmt::join(pinsOf(trial.reading, rival.reading), " with "));
    };
    Reading counted = other.reading;
    counted.storage.columns = one.reading.storage.columns;
    choice.diagnostics.add(
        counted == one.reading
            ? diagnose(Code::AmbiguousColumns, place, nameOf(one.reading.storage.columns),
                       nameOf(other.reading.storage.columns))
            : diagnose(Code::AmbiguousFormat, place,
                       fmt::format("both `{}` and `{}` make sense of the member, but they differ here",
                                   keysOf(one, other), keysOf(other, one))));
    return choice;
  }

  Choice take(Trial& trial, std::string reason, const Location& place = {}) {
    Choice choice{std::move(trial.source), std::move(trial.remarks),
                  &trial == &trials_.front() ? std::vector<std::string>() : pinsOf(trial.reading, usual()),
                  std::move(reason)};
    choice.diagnostics.add(trial.flaws);
    if (choice.pins.empty()) choice.reason.clear();
    if (trial.flaws.has(Code::AmbiguousColumns) && trial.reading.storage.columns == usual().storage.columns)
      choice.pins.push_back(fmt::format("source.columns: {}", nameOf(trial.reading.storage.columns)));
    if (choice.reason.empty() && !trial.flaws.has(Code::AmbiguousColumns)) choice.pins.clear();
    if (!choice.reason.empty())
      choice.diagnostics.add(
          diagnose(Code::ReadingChosen, place, fmt::to_string(fmt::join(choice.pins, " and ")), choice.reason));
    return choice;
  }

  std::string_view bytes_;
  const Settings& settings_;
  Margins margins_;
  std::deque<Trial> trials_;  ///< The usual reading is the first.
};

}  // namespace

Choice chooseReading(std::string_view bytes, Text text, const Settings& settings, const AskCallers& callers,
                     Margins margins) {
  return Chooser(bytes, settings, margins).choose(std::move(text), callers);
}

Choice readMember(std::string_view bytes, const Settings& settings) {
  Diagnostics decoding;
  std::optional<Text> text = decodeAsStored(bytes, settings.text, decoding);
  Choice choice = text ? chooseReading(bytes, std::move(*text), settings) : Choice();
  choice.diagnostics.add(decoding);
  return choice;
}

}  // namespace cobfree
