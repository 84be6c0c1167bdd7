#include "compare/alignment.h"

#include <cstdlib>

namespace cobfree {
namespace {

using Keys = std::span<const std::uint64_t>;

/// The pairs of positions of the keys that stand once on each side, in the order of the first.
std::vector<Match> uniquePairs(Keys from, Keys to) {
  struct Slot {
    std::uint64_t key = 0;
    std::uint32_t to = 0;
    std::array<std::uint16_t, 2> counts{};
  };
  // The keys are hashes already.
  std::vector<Slot> table(std::bit_ceil(2 * from.size() + 1));
  const auto slotOf = [&](std::uint64_t key) -> Slot& {
    std::size_t at = key & (table.size() - 1);
    while (table[at].counts[0] != 0 && table[at].key != key) at = (at + 1) & (table.size() - 1);
    return table[at];
  };
  for (const std::uint64_t key : from) {
    Slot& slot = slotOf(key);
    slot.key = key;
    slot.counts[0] = slot.counts[0] == 0 ? 1 : 2;
  }
  for (std::size_t at = 0; at < to.size(); ++at) {
    Slot& slot = slotOf(to[at]);
    if (slot.counts[0] == 0) continue;
    slot.to = static_cast<std::uint32_t>(at);
    slot.counts[1] = slot.counts[1] == 0 ? 1 : 2;
  }
  std::vector<Match> pairs;
  for (std::size_t at = 0; at < from.size(); ++at) {
    if (const Slot& slot = slotOf(from[at]); slot.counts[0] == 1 && slot.counts[1] == 1)
      pairs.push_back({at, slot.to, 1});
  }
  return pairs;
}

/// Landau and Vishkin's search: for each number of edits and each diagonal, the furthest place that can be reached.
class Lookahead {
 public:
  Lookahead(Keys from, Keys to) : from_(from), to_(to), goal_(std::ssize(to) - std::ssize(from)) {}

  /// Adds the matches of the best way, moved by `origin`. Returns where that way ends.
  Match run(Match origin, std::vector<Match>& matches) {
    std::ptrdiff_t best = 0;
    for (std::ptrdiff_t edits = 0; edits <= kMostEdits; ++edits) {
      std::vector<Step>& round = rounds_.emplace_back(static_cast<std::size_t>(2 * edits + 1));
      for (std::ptrdiff_t diagonal = -edits; diagonal <= edits; ++diagonal)
        round[static_cast<std::size_t>(diagonal + edits)] = advance(edits, diagonal);
      const auto rank = [&](std::ptrdiff_t diagonal) {
        const std::ptrdiff_t end = stepAt(edits, diagonal).end;
        return std::pair(end < 0 ? -1 : std::min(2 * end + diagonal, kReach), -std::abs(diagonal - goal_));
      };
      best = -edits;
      for (std::ptrdiff_t diagonal = -edits; diagonal <= edits; ++diagonal)
        best = rank(diagonal) > rank(best) ? diagonal : best;
      if (rank(best).first >= std::min(kReach, std::ssize(from_) + std::ssize(to_))) break;
    }
    const auto placeOf = [&](std::ptrdiff_t at, std::ptrdiff_t diagonal) {
      return Match{origin.from + static_cast<std::size_t>(at), origin.to + static_cast<std::size_t>(at + diagonal)};
    };
    const Match end = placeOf(stepAt(std::ssize(rounds_) - 1, best).end, best);
    const std::ptrdiff_t before = std::ssize(matches);
    for (std::ptrdiff_t edits = std::ssize(rounds_); edits-- > 0;) {
      const Step step = stepAt(edits, best);
      if (step.end > step.begin)
        matches.emplace_back(placeOf(step.begin, best)).size = static_cast<std::size_t>(step.end - step.begin);
      best = step.previous;
    }
    std::reverse(matches.begin() + before, matches.end());
    return end;
  }

 private:
  static constexpr std::ptrdiff_t kMostEdits = 256;
  static constexpr std::ptrdiff_t kReach = 8192;

  /// The keys of `from_` that agree after an edit; none, with a negative end, if the diagonal cannot be reached.
  struct Step {
    std::ptrdiff_t begin = -1;
    std::ptrdiff_t end = -1;
    std::ptrdiff_t previous = 0;  ///< The diagonal before the edit.
  };

  [[nodiscard]] Step stepAt(std::ptrdiff_t edits, std::ptrdiff_t diagonal) const {
    return std::abs(diagonal) > edits
               ? Step()
               : rounds_[static_cast<std::size_t>(edits)][static_cast<std::size_t>(diagonal + edits)];
  }

  [[nodiscard]] Step advance(std::ptrdiff_t edits, std::ptrdiff_t diagonal) const {
    const std::ptrdiff_t most = std::min(std::ssize(from_), std::ssize(to_) - diagonal);
    Step step{edits == 0 ? 0 : -1};
    for (const std::ptrdiff_t previous : {diagonal + 1, diagonal - 1, diagonal}) {
      const std::ptrdiff_t end = stepAt(edits - 1, previous).end;
      const std::ptrdiff_t begin = end + (previous < diagonal ? 0 : 1);
      if (end >= 0 && begin <= most && begin > step.begin) step = {begin, begin, previous};
    }
    step.end = step.begin;
    while (step.end >= 0 && step.end < most && 2 * step.end + diagonal < kReach &&
           from_[static_cast<std::size_t>(step.end)] == to_[static_cast<std::size_t>(step.end + diagonal)])
      ++step.end;
    return step;
  }

  Keys from_, to_;
  std::ptrdiff_t goal_;
  std::vector<std::vector<Step>> rounds_;
};

/// What the rows of one side say, and those of the other have not said yet.
struct Surplus {
  std::vector<Term> terms;
  Remarks remarks;
  IdSet ids;

  void add(const Version& version, std::size_t row) {
    for (Terms::Reader reader = version.termsOf({row, row + 1}); std::optional<Term> term = reader.next();)
      terms.push_back(std::move(*term));
    version.addRemarks({row, row + 1}, remarks);
    ids.merge(idsIn({&version, {row, row + 1}}));
  }

  [[nodiscard]] auto sizes() const { return std::tuple(terms.size() - matched, remarks.text.size(), ids.size()); }
  [[nodiscard]] bool hasTerms() const { return matched < terms.size(); }

  /// Takes what both start with off both. False if they go on differently.
  bool cancel(Surplus& other, const Version& version) {
    for (; hasTerms() && other.hasTerms(); ++matched, ++other.matched) {
      if (!version.isSame(terms[matched], other.terms[other.matched])) return false;
    }
    const std::size_t size = std::min(remarks.text.size(), other.remarks.text.size());
    if (remarks.text.compare(0, size, other.remarks.text, 0, size) != 0) return false;
    for (Surplus* side : {this, &other}) {
      side->remarks.text.erase(0, size);
      if (!side->hasTerms()) side->terms.resize(side->matched = 0);
    }
    return true;
  }

  std::size_t matched = 0;
};

class Aligner {
 public:
  Aligner(const Version& from, const Version& to) : versions_{&from, &to} {}

  std::vector<Stretch> run(std::span<const Stretch> given) && {
    for (const Stretch& stretch : given) {
      cover({stretch.from.begin, stretch.to.begin}, 0);
      add({stretch.from.end, stretch.to.end}, stretch.kind);
    }
    cover({versions_[0]->size(), versions_[1]->size()}, 0);
    return slidDown(std::exchange(stretches_, {}));
  }

 private:
  using Place = std::array<std::size_t, 2>;  ///< A row of each side.

  /// Anchors that hold only within a gap between others are looked for so many times over.
  static constexpr int kDeepest = 6;

  [[nodiscard]] std::uint64_t keyAt(std::size_t side, std::size_t row) const {
    return versions_.at(side)->rows()[row].key;
  }

  void add(Place end, Stretch::Kind kind) {
    if (end == at_) return;
    if (kind != Stretch::Kind::Relaid && !stretches_.empty() && stretches_.back().kind == kind) {
      stretches_.back().from.end = static_cast<std::uint32_t>(end[0]);
      stretches_.back().to.end = static_cast<std::uint32_t>(end[1]);
    } else {
      stretches_.push_back({{at_[0], end[0]}, {at_[1], end[1]}, kind});
    }
    at_ = end;
  }

  /// Rows that were added or deleted among others like them could stand in several places. They get the last.
  std::vector<Stretch> slidDown(const std::vector<Stretch>& found) {
    at_ = {};
    for (auto stretch = found.begin(); stretch != found.end(); ++stretch) {
      Place end{stretch->from.end, stretch->to.end};
      const auto next = std::next(stretch);
      if (stretch->isEdit() && (end[0] == at_[0] || end[1] == at_[1]) && next != found.end() &&
          next->kind == Stretch::Kind::Same) {
        const std::size_t side = end[0] == at_[0] ? 1 : 0;
        // An edit that has slid up to this one is a part of it now.
        const bool alone = stretches_.empty() || !stretches_.back().isEdit();
        std::size_t steps = 0;
        while (alone && steps < next->from.size() &&
               keyAt(side, at_.at(side) + steps) == keyAt(side, end.at(side) + steps))
          ++steps;
        add({at_[0] + steps, at_[1] + steps}, Stretch::Kind::Same);
        end = {end[0] + steps, end[1] + steps};
      }
      add(end, stretch->kind);
    }
    return std::move(stretches_);
  }

  /// The end of the fewest rows from `start` on that say the same on both sides:
  ///     MOVE A TO B. *> why          MOVE A
  ///                                      TO B.
  ///                                  *> why
  [[nodiscard]] std::optional<Place> endOfRelaid(Place start, Place end) const {
    std::array<Surplus, 2> pending;
    for (const std::size_t side : {0U, 1U}) {
      do {
        if (start.at(side) == end.at(side)) return std::nullopt;
        pending.at(side).add(*versions_.at(side), start.at(side)++);
      } while (pending.at(side).sizes() == Surplus().sizes());
    }
    auto& [one, other] = pending;
    if (one.hasTerms() != other.hasTerms()) return std::nullopt;
    while (one.cancel(other, *versions_[0])) {
      if (one.sizes() == other.sizes()) return one.ids == other.ids ? std::optional(start) : std::nullopt;
      const std::size_t behind = one.sizes() < other.sizes() ? 0 : 1;
      if (start.at(behind) == end.at(behind)) break;
      pending.at(behind).add(*versions_.at(behind), start.at(behind)++);
      // No conversion moves a comment past a whole line of code.
      if (pending.at(behind).hasTerms() && !pending.at(1 - behind).hasTerms()) break;
    }
    return std::nullopt;
  }

  void addCommonStart(Place end) {
    for (;;) {
      Place same = at_;
      for (; same[0] < end[0] && same[1] < end[1] && keyAt(0, same[0]) == keyAt(1, same[1]); ++same[0]) ++same[1];
      add(same, Stretch::Kind::Same);
      const std::optional<Place> relaid = endOfRelaid(at_, end);
      if (!relaid) return;
      add(*relaid, Stretch::Kind::Relaid);
    }
  }

  /// Aligns the rows up to `end`.
  void cover(Place end, int depth) {
    addCommonStart(end);
    Place inner = end;
    for (; inner[0] > at_[0] && inner[1] > at_[1] && keyAt(0, inner[0] - 1) == keyAt(1, inner[1] - 1); --inner[0])
      --inner[1];
    if (inner[0] > at_[0] && inner[1] > at_[1]) coverByMatches(inner, depth);
    add(inner, Stretch::Kind::Edited);
    add(end, Stretch::Kind::Same);
  }

  void coverByMatches(Place end, int depth) {
    std::array<std::vector<std::uint64_t>, 2> keys;
    for (const std::size_t side : {0U, 1U}) {
      for (std::size_t row = at_.at(side); row < end.at(side); ++row) keys.at(side).push_back(keyAt(side, row));
    }
    std::vector<Match> matches = depth < kDeepest ? uniqueMatches(keys[0], keys[1]) : std::vector<Match>();
    const bool anchored = !matches.empty();
    if (!anchored) matches = matchesByFewestEdits(keys[0], keys[1]);
    matches.push_back({keys[0].size(), keys[1].size(), 0});
    keys = {};
    const Place origin = at_;
    for (const Match& match : matches) {
      const Place start{origin[0] + match.from, origin[1] + match.to};
      if (start != at_) anchored ? cover(start, depth + 1) : coverByTerms(start);
      add({start[0] + match.size, start[1] + match.size}, Stretch::Kind::Same);
    }
  }

  /// No two rows up to `end` are spelled alike, but some may be relaid. Those start with the same characters.
  void coverByTerms(Place end) {
    constexpr std::size_t kLeadSize = 6;
    constexpr std::ptrdiff_t kMostTried = 8;
    const auto leadOf = [&](std::size_t side, std::size_t row) {
      const Excerpt excerpt{versions_.at(side), {row, row + 1}};
      const std::optional<Term> first = excerpt.version->termsOf(excerpt.rows).next();
      return (!first                     ? remarksIn(excerpt).text
              : first->token.isLiteral() ? first->literal.value
                                         : std::string(first->text()))
          .substr(0, kLeadSize);
    };
    addCommonStart(end);
    std::unordered_map<std::string, std::vector<std::size_t>> byLead;
    for (std::size_t row = at_[1]; at_[0] < end[0] && row < end[1]; ++row) byLead[leadOf(1, row)].push_back(row);
    for (std::size_t row = at_[0]; row < end[0] && at_[1] < end[1]; row = std::max(row + 1, at_[0])) {
      const std::vector<std::size_t>& others = byLead[leadOf(0, row)];
      const auto first = std::ranges::lower_bound(others, at_[1]);
      const auto last = std::ranges::next(first, kMostTried, others.end());
      const auto found = std::find_if(first, last, [&](std::size_t other) {
        return endOfRelaid({row, other}, end).has_value();
      });
      if (found == last) continue;
      add({row, *found}, Stretch::Kind::Edited);
      addCommonStart(end);
    }
    add(end, Stretch::Kind::Edited);
  }

  std::array<const Version*, 2> versions_;
  Place at_{};  ///< All rows before it are in `stretches_`.
  std::vector<Stretch> stretches_;
};

[[maybe_unused]] bool coversBoth(const std::vector<Stretch>& alignment, const Version& from, const Version& to) {
  std::pair<std::size_t, std::size_t> next;
  for (const Stretch& stretch : alignment) {
    if (stretch.from.begin != next.first || stretch.to.begin != next.second) return false;
    next = {stretch.from.end, stretch.to.end};
  }
  return next == std::pair(from.size(), to.size());
}

}  // namespace

std::vector<Match> uniqueMatches(Keys from, Keys to) {
  const std::vector<Match> pairs = uniquePairs(from, to);
  // Patience sorting: each pile's top ends the best chain of its length.
  std::vector<std::size_t> tops;
  std::vector<std::size_t> before(pairs.size());
  for (std::size_t at = 0; at < pairs.size(); ++at) {
    const auto pile = std::ranges::lower_bound(tops, pairs[at].to, {}, [&](std::size_t top) { return pairs[top].to; });
    before[at] = pile == tops.begin() ? kNone : *std::prev(pile);
    (pile == tops.end() ? tops.emplace_back() : *pile) = at;
  }
  std::vector<Match> chain;
  for (std::size_t at = tops.empty() ? kNone : tops.back(); at != kNone; at = before[at]) chain.push_back(pairs[at]);
  std::ranges::reverse(chain);
  return chain;
}

std::vector<Match> matchesByFewestEdits(Keys from, Keys to) {
  std::vector<Match> matches;
  for (Match at; at.from < from.size() && at.to < to.size();)
    at = Lookahead(from.subspan(at.from), to.subspan(at.to)).run(at, matches);
  return matches;
}

std::vector<Stretch> align(const Version& from, const Version& to, std::span<const Stretch> given) {
  std::vector<Stretch> alignment = Aligner(from, to).run(given);
  assert(coversBoth(alignment, from, to));
  return alignment;
}

std::size_t editedRows(const std::vector<Stretch>& alignment) {
  std::size_t count = 0;
  for (const Stretch& stretch : alignment) count += stretch.isEdit() ? stretch.from.size() + stretch.to.size() : 0;
  return count;
}

}  // namespace cobfree
