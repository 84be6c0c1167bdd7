#include "versions/alignment.h"

#include <cassert>
#include <unordered_map>

#include "versions/fewest_edits.h"

namespace cobfree {
namespace {

/// What the rows of one side say, and those of the other have not said yet.
struct Surplus {
  std::vector<Term> terms;
  Remarks remarks;

  void add(const Version& version, std::size_t row) {
    for (Terms::Reader reader = version.termsOf({row, row + 1}); std::optional<Term> term = reader.next();)
      terms.push_back(std::move(*term));
    version.addRemarks({row, row + 1}, remarks);
  }

  [[nodiscard]] auto sizes() const { return std::tuple(terms.size() - matched, remarks.text.size(), remarks.idCount); }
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
      if (one.sizes() == other.sizes()) return one.remarks == other.remarks ? std::optional(start) : std::nullopt;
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
