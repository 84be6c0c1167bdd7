#include "reading/votes.h"

#include <array>
#include <functional>
#include <numeric>

namespace cobfree {
namespace {

/// An answer to one of the questions of a reading.
struct Ballot {
  char question;
  bool (*isOf)(const Reading&);
};

template <Form kForm>
constexpr Ballot kFormBallot{'f', [](const Reading& reading) { return reading.form == kForm; }};
template <Columns kColumns>
constexpr Ballot kColumnsBallot{'c', [](const Reading& reading) { return reading.storage.columns == kColumns; }};

// Any margin past column 72 is one answer, since it only has to take in every line.
constexpr std::array kBallots{
    Ballot{'m', [](const Reading& reading) { return reading.rightMargin <= kStandardMargin; }},
    Ballot{'m', [](const Reading& reading) { return reading.rightMargin > kStandardMargin; }},
    Ballot{'t', [](const Reading& reading) { return reading.storage.tabWidth == kUsualTabWidth; }},
    Ballot{'t', [](const Reading& reading) { return reading.storage.tabWidth == kUsualTabWidth / 2; }},
    Ballot{'t', [](const Reading& reading) { return reading.storage.tabWidth < kUsualTabWidth / 2; }},
    Ballot{'p', [](const Reading& reading) { return reading.prefix == Prefix::None; }},
    Ballot{'p', [](const Reading& reading) { return reading.prefix != Prefix::None; }},
    Ballot{'b', [](const Reading& reading) { return reading.vendorComments.bar; }},
    Ballot{'b', [](const Reading& reading) { return !reading.vendorComments.bar; }},
    Ballot{'a', [](const Reading& reading) { return reading.vendorComments.column1; }},
    Ballot{'a', [](const Reading& reading) { return !reading.vendorComments.column1; }},
    kFormBallot<Form::Fixed>,
    kFormBallot<Form::Free>,
    kFormBallot<Form::Terminal>,
    kFormBallot<Form::XOpen>,
    kFormBallot<Form::Trimmed>,
    kColumnsBallot<Columns::Characters>,
    kColumnsBallot<Columns::Bytes>,
    kColumnsBallot<Columns::Width>,
    kColumnsBallot<Columns::Host>};

}  // namespace

Votes votesFor(const Reading& reading, const Reading& other) {
  Votes votes;
  for (std::size_t at = 0; at < kBallots.size(); ++at)
    votes[at] = kBallots.at(at).isOf(reading) && !kBallots.at(at).isOf(other);
  return votes;
}

Votes votesOf(const Trial& trial, const Reading& beaten, Votes votes) {
  const Source& source = trial.source.value();
  votes |= votesFor(trial.reading, beaten);
  // A line that tabs have lengthened may only show that they are narrower.
  const auto isLong = [&](const Line& line) {
    const auto index = static_cast<std::size_t>(&line - source.lines.data());
    return line.hasProgramText() && line.code.end > kStandardMargin &&
           !std::ranges::binary_search(source.text.tabs, index, {}, &Text::Tab::line);
  };
  const bool unbounded = trial.reading.form != Form::Fixed && !trial.formIsGiven;
  if (unbounded || (votes & votesForWideMargin()).any())
    votes = std::ranges::any_of(source.lines, isLong) ? votes | votesForWideMargin() : votes & ~votesForWideMargin();
  if (unbounded || trial.formIsGiven) return votes;

  // The usual reading also beats rivals that were never tried.
  Reading other = trial.reading;
  const auto isIndicated = [](const Line& line) {
    return line.kind == LineKind::Comment && line.code.empty() && !line.floatingComment;
  };
  if (trial.outside.numberedOnRight || std::ranges::any_of(trial.outside.right, &Outside::Text::isSurelyTag))
    other.rightMargin = kUsualWideMargin;
  if (!source.text.tabs.empty() && source.text.tabs[0].offset == 0 &&
      source.lines[source.text.tabs[0].line].indent() < kAreaAWidth)
    other.storage.tabWidth = kUsualTabWidth / 2;
  if (std::ranges::any_of(source.lines, isIndicated)) {
    other.form = Form::Free;
    other.prefix = Prefix::PrintControl;
  }
  return votes | votesFor(trial.reading, other);
}

Votes consensusOf(std::span<const Votes> members) {
  constexpr std::size_t kFewest = 4;
  std::array<std::size_t, kBallots.size()> counts{};
  for (const Votes& votes : members) {
    for (std::size_t at = 0; votes.any() && at < counts.size(); ++at) counts.at(at) += votes[at] ? 1 : 0;
  }
  Votes agreed;
  for (std::size_t at = 0; at < counts.size(); ++at) {
    std::size_t all = 0;
    for (std::size_t other = 0; other < counts.size(); ++other)
      all += kBallots.at(other).question == kBallots.at(at).question ? counts.at(other) : 0;
    agreed[at] = counts.at(at) >= kFewest && 10 * counts.at(at) >= 9 * all;
  }
  return agreed;
}

std::vector<Votes> answersOfFolders(std::span<const std::vector<Votes>> folders) {
  std::vector<Votes> voices;
  for (const std::vector<Votes>& members : folders)
    voices.push_back(std::reduce(members.begin(), members.end(), Votes(), std::bit_or()));
  const Votes wide = consensusOf(voices) & votesForWideMargin();
  const Votes narrow = votesFor({}, {.storage = {}, .rightMargin = kUsualWideMargin});
  std::vector<Votes> answers;
  for (std::size_t at = 0; at < folders.size(); ++at)
    answers.push_back(consensusOf(folders[at]) | ((voices[at] & narrow).any() ? Votes() : wide));
  return answers;
}

}  // namespace cobfree
