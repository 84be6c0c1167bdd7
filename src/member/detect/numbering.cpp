
#include "member/detect/margins.h"

namespace cobfree {
namespace {

using Role = Numbering::Role;

/// The digits that end a tag.
struct Counter {
  std::uint32_t line = 0;
  std::int32_t value = 0;
  std::size_t digits = 0;

  /// Six or eight digits, with the year first or last.
  [[nodiscard]] bool isDate() const {
    const auto isDay = [](std::int32_t month, std::int32_t day) { return month - 1U < 12 && day - 1U < 31; };
    if ((digits != 6 && digits != 8) || value < (digits == 6 ? 101 : 1'010'000)) return false;
    const std::int32_t front = digits == 6 ? value / 100 : value / 10'000;
    return isDay(value / 100 % 100, value % 100) || isDay(front % 100, front / 100) || isDay(front / 100, front % 100);
  }
};

/// The tags of one margin, by what stands before their digits.
using Series = std::map<std::string_view, std::vector<Counter>>;

bool isMost(std::size_t part, std::size_t whole) { return 2 * part > whole; }
bool isNearlyAll(std::size_t part, std::size_t whole) { return 10 * part >= 9 * whole; }

template <typename Test>
std::size_t countOf(const std::vector<Counter>& counts, Test test) {
  return static_cast<std::size_t>(std::ranges::count_if(counts, test));
}

template <typename Field>
Series seriesOf(const Source& source, Field fieldOf) {
  Series series;
  auto last = series.end();
  for (std::uint32_t index = 0; index < source.lines.size(); ++index) {
    const std::string_view field = fieldOf(source.lines[index]);
    if (field.empty() || field.size() > kIdentificationWidth) continue;
    std::size_t stemSize = field.size();
    std::int32_t value = 0;
    for (std::int32_t weight = 1; stemSize > 0 && isDigit(field[stemSize - 1]); weight *= 10)
      value += weight * (field[--stemSize] - '0');
    const std::string_view stem = trim(field.substr(0, stemSize));
    if (last == series.end() || last->first != stem) last = series.try_emplace(stem).first;
    last->second.push_back({index, value, field.size() - stemSize});
  }
  return series;
}

/// Marks the counts that ascend in even steps, `shortest` in a row, and their neighbours as long as these ascend by no
/// more than a hundred such steps. Returns how many it marked.
std::size_t markSteps(const std::vector<Counter>& counts, std::size_t shortest, Role role, std::vector<Role>& roles) {
  const auto rise = [&](std::size_t at) { return std::int64_t{counts[at].value} - counts[at - 1].value; };
  std::size_t marked = 0;
  for (std::size_t at = 1, run = 1; at < counts.size(); ++at) {
    const std::int64_t step = rise(at);
    // Amendments may be a day or a week apart several times in a row.
    run = step <= 0 || (step % 10 != 0 && counts[at].isDate()) ? 1 : run > 1 && step == rise(at - 1) ? run + 1 : 2;
    if (run < shortest) continue;
    const auto goesOn = [&](std::size_t next) { return rise(next) > 0 && rise(next) <= 100 * step; };
    std::size_t first = at + 1 - run;
    while (first > 0 && roles[counts[first - 1].line] != role && goesOn(first)) --first;
    while (at + 1 < counts.size() && goesOn(at + 1)) ++at;
    for (; first <= at; ++first) marked += std::exchange(roles[counts[first].line], role) != role ? 1 : 0;
    run = 1;
  }
  return marked;
}

/// The numbering reaches as far as no number is more than twice the next lower one. It has those that are marked.
std::int64_t highestNumber(std::vector<Counter> counts, const std::vector<Role>& roles) {
  std::ranges::sort(counts, {}, &Counter::value);
  std::int64_t highest = counts[counts.size() / 2].value;
  for (const Counter& one : counts) {
    if (roles[one.line] == Role::Number || one.value <= 2 * highest)
      highest = std::max<std::int64_t>(highest, one.value);
  }
  return highest;
}

/// Plain digits number a member's `cards` if they ascend in even steps, or if most cards have digits of their own.
void markNumbers(const std::vector<Counter>& counts, std::size_t cards, std::vector<Role>& roles) {
  constexpr std::size_t kShortestRun = 3;
  const std::size_t stepped = markSteps(counts, kShortestRun, Role::Number, roles);
  if (stepped == counts.size()) return;
  std::int32_t before = -1;
  const std::size_t changing = countOf(
      counts, [&](const Counter& one) { return std::exchange(before, one.value) != one.value || one.value == 0; });
  const bool covers = isMost(counts.size(), cards) && isMost(changing, counts.size()) &&
                      !isNearlyAll(countOf(counts, std::mem_fn(&Counter::isDate)), counts.size() + stepped);
  if (!covers && !isMost(stepped, counts.size())) return;
  // The strays among them are cards that were copied, moved or put in between, unless they lie far outside the
  // numbering, or are dates that do not fit.
  const auto isRound = [](const Counter& one) { return one.value % 10 == 0; };
  const bool round =
      isNearlyAll(countOf(counts, [&](const Counter& one) { return isRound(one) || one.isDate(); }), counts.size());
  std::int64_t highest = 0;
  for (const Counter& one : counts) highest = std::max<std::int64_t>(highest, one.isDate() ? 0 : one.value);
  const std::int64_t limit = highestNumber(counts, roles);
  for (const Counter& one : counts) {
    const bool misfit = one.value > limit || (one.isDate() && (one.value > 2 * highest || (round && !isRound(one))));
    if (covers ? !misfit : isRound(one) && !misfit) roles[one.line] = Role::Number;
  }
}

/// `PAY` and `PAYRO4.` are like PAYROLL.
bool isLikeName(std::string_view stem, std::string_view name) {
  constexpr std::size_t kTelling = 4;
  const std::size_t size = std::min({stem.size(), name.size(), kTelling});
  return (size + 1 >= kTelling || stem.size() == name.size()) && startsIgnoringCase(name, stem.substr(0, size));
}

/// `110314jq`, `03/14 JQ`
bool holdsDate(std::string_view tag) { return std::ranges::count_if(tag, isDigit) >= 4 && isDigit(tag[0]); }

bool isCard(const Line& line) {
  return line.size > 0 && line.kind != LineKind::LibraryInclude &&
         (line.sequenceSize > 0 || line.area.end < line.size) &&
         (line.kind != LineKind::Blank || trimmedSize(line.raw()) > 0);
}

/// In a member that opens in free form, the cards are those of its islands. All its lines count then, since a tag that
/// stands on those few does not stand everywhere.
std::size_t cardsIn(const Source& source) {
  const auto first = std::ranges::find_if(source.lines, &Line::hasProgramText);
  const bool free = first != source.lines.end() && first->format.isFree();
  return static_cast<std::size_t>(std::ranges::count_if(
      source.lines, [&](const Line& line) { return isCard(line) || (free && line.hasProgramText()); }));
}

class MarginSorter {
 public:
  MarginSorter(const Source& source, std::string_view path) : source_(source), cards_(cardsIn(source)) {
    names_.push_back(bookKey(path));
    for (const Unit& unit : source.outline().units) names_.push_back(unit.name);
  }

  template <typename Field>
  std::vector<Role> sort(Field fieldOf, bool right) {
    std::vector<Role> roles(source_.lines.size());
    for (const auto& [stem, counts] : seriesOf(source_, fieldOf)) {
      if (stem.empty()) {
        markNumbers(counts, cards_, roles);
      } else if (const bool own = namesMember(stem, counts); own || (right && namesDeck(stem, counts, roles))) {
        for (const Counter& one : counts) roles[one.line] = own ? Role::OwnName : Role::DeckName;
      }
    }
    return roles;
  }

 private:
  [[nodiscard]] bool namesMember(std::string_view stem, const std::vector<Counter>& counts) const {
    return isMost(counts.size(), cards_) &&
           std::ranges::any_of(names_, [&](const std::string& name) { return isLikeName(stem, name); });
  }

  /// A word that stands on nearly every card; or one with digits, which ascend in even steps, or fill the field on the
  /// first card and most others and are no date: `BILL0010`.
  bool namesDeck(std::string_view stem, const std::vector<Counter>& counts, std::vector<Role>& roles) const {
    if (std::ranges::none_of(stem, isAlphanumeric) || holdsDate(stem)) return false;
    const bool everywhere = cards_ > 1 && isNearlyAll(counts.size(), cards_);
    if (everywhere && std::ranges::all_of(counts, [](const Counter& one) { return one.value == 0; })) return true;
    const auto isFirst = [&](const Counter& one) { return one.value == counts[0].value && !one.isDate(); };
    if (stem.size() >= 4 && std::ranges::all_of(stem, isLetter) && cards_ > 1 && isMost(counts.size(), cards_) &&
        counts[0].line == 0 && rightField(source_.lines[0]).size() == kIdentificationWidth &&
        std::ranges::all_of(counts, isFirst))
      return true;
    // A few tickets in a row may ascend by chance.
    const std::size_t shortestRun = isMost(counts.size(), cards_) ? 3 : 8;
    return isMost(markSteps(counts, shortestRun, Role::DeckName, roles), counts.size());
  }

  const Source& source_;
  std::size_t cards_;
  std::vector<std::string> names_;
};

}  // namespace

Numbering::Numbering(const Source& source, std::string_view path) {
  if (source.reading.prefix >= Prefix::Date) readDates(source);
  const auto hasMargin = [](const Line& line) { return line.area.end < line.size || !leftField(line).empty(); };
  if (std::ranges::none_of(source.lines, hasMargin)) return;
  MarginSorter sorter(source, path);
  left_ = sorter.sort([](const Line& line) { return leftField(line); }, false);
  right_ = sorter.sort([](const Line& line) { return rightField(line); }, true);
}

Numbering::Numbering(const Source& source, const std::vector<Run>& runs) {
  if (source.reading.prefix >= Prefix::Date) readDates(source);
  for (const Run& run : runs) {
    left_.insert(left_.end(), run.lines, run.left);
    right_.insert(right_.end(), run.lines, run.right);
  }
}

std::vector<Numbering::Run> Numbering::runs() const {
  std::vector<Run> runs;
  for (std::size_t index = 0, first = 0; index < left_.size(); first = index) {
    while (index < left_.size() && left_[index] == left_[first] && right_[index] == right_[first]) ++index;
    runs.push_back({static_cast<std::uint32_t>(index - first), left_[first], right_[first]});
  }
  return runs;
}

void Numbering::readDates(const Source& source) {
  const auto width = static_cast<std::size_t>(source.reading.prefix);
  std::map<std::string_view, std::size_t> counts;
  for (const Line& line : source.lines) {
    dates_.push_back(trim(from(line.prefix(), width - kSequenceWidth)));
    ++counts[dates_.back()];
  }
  const auto commonest = std::ranges::max_element(dates_, {}, [&](std::string_view date) { return counts[date]; });
  firstCommonest_ = static_cast<std::size_t>(commonest - dates_.begin());
}

}  // namespace cobfree
