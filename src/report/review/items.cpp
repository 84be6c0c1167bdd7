#include <unordered_set>

#include "portfolio/fields.h"
#include "report/review/approvals.h"

namespace cobfree {
namespace {

std::string hashOfText(const std::string& text) { return sha256Of(text).substr(0, Fingerprint::kTextSize); }

/// A layout changes blanks, the case of keywords, and where a literal is cut into pieces.
std::string hashOfWords(std::string text) {
  std::erase_if(text, [](char c) { return byteOf(c) <= ' ' || isQuote(c) || c == '&'; });
  return fmt::format("{:08x}", static_cast<std::uint32_t>(digestOf(upperCase(text)).low));
}

/// With their IDs, but without their numbers.
std::string textOfLines(const Source& source, Span lines) {
  std::string text;
  for (const Line& line : std::span(source.lines).subspan(lines.begin, lines.size())) {
    const std::size_t end = std::max(line.area.end, line.hasComment ? line.comment.end : 0);
    text.append(trimRight(line.slice({std::min<std::size_t>(line.sequenceSize, end), end}))).push_back('\n');
  }
  for (const AmendmentId& id :
       lines.empty() ? std::span<const AmendmentId>() : source.idsOf(lines.begin, lines.end - 1))
    text.append(id.text).push_back('\t');
  return (hasHighBytes(text) ? forDisplay(text, *source.text.encoding) : text) + '\0';
}

std::string textAround(const Source& source, Span lines) {
  return textOfLines(source, {std::max(lines.begin, 1U) - 1, lines.begin}) +
         textOfLines(source, {lines.end, std::min<std::size_t>(lines.end + 1, source.lines.size())});
}

/// The keys in which the reading of `source` differs from standard cards; empty if its words do not.
std::string keysThatChangeWords(const Source& source, std::string_view bytes) {
  const Reading& own = source.reading;
  Reading standard{.storage = own.storage, .variableMargin = own.variableMargin, .statements = own.statements};
  standard.storage.tabWidth = kUsualTabWidth;
  standard.storage.columns = Columns::Auto;
  if (standard == own) return {};
  Diagnostics faults;
  std::optional<Text> text = decode(bytes, standard.storage, {.targetEncoding = source.text.resultEncoding}, faults);
  const std::optional<Source> other = text ? std::optional(read(std::move(*text), standard, faults)) : std::nullopt;
  if (other && !faults.failed() && !differenceOf(source, *other)) return {};
  std::vector<Pin> pins = pinsOf(own, standard);
  if (!own.commentIndicators.empty()) pins.push_back({"source.comment_indicators", printable(own.commentIndicators)});
  return yamlOf(pins, " and ");
}

ReviewItem itemOf(const Diagnostic& said) {
  return {.kind = fmt::format("{} {}", said.severity == Severity::Note ? "note" : "code", describe(said.code).name),
          .line = said.location.line,
          .said = said};
}

/// Gives items their fingerprints. Like changes of a conversion are one item, and each other place is one of its own.
class ItemList {
 public:
  void addEdit(const TextChange& change, const Edit& edit) {
    const Source& before = *change.sources[0];
    const std::string text = textOfLines(before, edit.before) + textOfLines(*change.sources[1], edit.after);
    ReviewItem item{fmt::format("rule {}", nameOf(edit.rule)), {}, edit.before.begin + 1, &edit};
    if (edit.rule == Rule::Edit) return addPlace(std::move(item), text, textAround(before, edit.before));
    // A layout may join lines that each have an ID.
    const bool byLine = edit.rule == Rule::AmendmentId && !edit.before.empty();
    item.fingerprint = hashOfText(text) + '.' + (byLine ? "" : hashOfWords(text));
    for (std::size_t line = edit.before.begin; byLine && line < edit.before.end; ++line)
      item.fingerprint += hashOfWords(textOfLines(before, {line, line + 1}));
    items_.push_back(std::move(item));
  }

  void addNote(const Diagnostic& note) { items_.push_back(itemOf(note)); }

  void addPlace(ReviewItem item, const std::string& text, const std::string& around = {}) {
    item.fingerprint = hashOfText(text) + '.' + hashOfWords(text);
    Place& place = places_.emplace_back(Place{items_.size(), item.kind + item.fingerprint, hashOfWords(around)});
    place.number = ++counts_[place.likeness];
    place.numberHere = ++counts_[place.likeness + place.around];
    items_.push_back(std::move(item));
  }

  std::vector<ReviewItem> finish() && {
    for (const auto& [index, likeness, around, number, numberHere] : places_) {
      // Like places between like lines can be told apart only as long as none comes or goes.
      const std::string place = hashOfWords(fmt::format("{}/{}/{}", around, numberHere, counts_[likeness + around]));
      items_[index].fingerprint += fmt::format(".{}.{}.{}", place, number, counts_[likeness]);
    }
    return std::move(items_);
  }

 private:
  struct Place {
    std::size_t index;
    std::string likeness;
    std::string around;
    std::size_t number = 0;
    std::size_t numberHere = 0;
  };

  std::vector<ReviewItem> items_;
  std::vector<Place> places_;
  std::map<std::string, std::size_t> counts_;
};

void addReading(ItemList& list, const Source& source, std::string_view bytes, const Diagnostics& all) {
  const std::string keys = keysThatChangeWords(source, bytes);
  if (keys.empty()) return;
  const auto chosen = std::ranges::find(all, Code::ReadingChosen, &Diagnostic::code);
  list.addPlace(
      itemOf(
          {Code::ReadingChosen, Severity::Warning, chosen != all.end() ? chosen->location : Location(),
           fmt::format("this member is read with `{}`, which gives other words than fixed form to column 72", keys)}),
      keys);
}

void addConflicts(ItemList& list, const Diagnostic& said, const Merging& merging) {
  ReviewItem item = itemOf(said);
  // People have settled it, and not yet said so.
  if (merging.conflicts.empty()) list.addPlace(item, merging.waiting.text());
  for (const ConflictPlace& place : merging.conflicts) {
    item.conflict = &place;
    list.addPlace(item, place.ours + '\0' + place.theirs);
  }
}

/// `count` is the number of this place among those of its code.
void addWarning(ItemList& list, const Diagnostic& said, const Delivery& delivery, std::size_t count) {
  const std::optional<Source>& source = delivery.conversion.detected.source;
  const std::size_t line = said.location.line;
  // The last that is listed stands for all the rest.
  const std::string rest = count == Diagnostics::kMostPerCode ? digestOf(delivery.content.bytes.view()).text() : "";
  if (!source || line == 0 || line > source->lines.size())
    return list.addPlace(itemOf(said), said.location.excerpt + rest);
  list.addPlace(itemOf(said), textOfLines(*source, {line - 1, line}) + rest, textAround(*source, {line - 1, line}));
}

}  // namespace

Fingerprint::Fingerprint(std::string_view joined)
    : text(takeUntil(joined, '.')), words(takeUntil(joined, '.')), place(takeUntil(joined, '.')) {
  for (std::size_t* part : {&number, &count}) {
    const std::string_view digits = takeUntil(joined, '.');
    std::from_chars(digits.data(), digits.data() + digits.size(), *part);
  }
}

std::string Fingerprint::former() const { return number <= 1 ? text : hashOfText(fmt::format("{} {}", text, number)); }

std::vector<ReviewItem> itemsOfMember(const Delivery& delivery, const MemberResult& result) {
  if (result.sending == Sending::Same) return {};
  const Conversion& conversion = delivery.conversion;
  const Diagnostics& all = result.outcome.diagnostics;
  ItemList list;
  const TextChange change = delivery.change(result);
  for (const Edit& edit : change.edits) {
    if (edit.rule != Rule::Header) list.addEdit(change, edit);
  }
  if (change.sources[1] != nullptr && result.sending == Sending::None)
    addReading(list, *change.sources[0], change.bytes[0], all);
  std::map<Code, std::size_t> counts;
  for (const Diagnostic& said : all) {
    const auto countIn = [&](const Diagnostics& some) {
      return std::ranges::count(some, said.code, &Diagnostic::code);
    };
    if (said.severity == Severity::Note) {
      if (said.code != Code::ReadingChosen) list.addNote(said);
    } else if (said.code == Code::MergeConflict && result.merging) {
      addConflicts(list, said, *result.merging);
    } else if (countIn(conversion.everyPlace) <= countIn(all)) {
      addWarning(list, said, delivery, ++counts[said.code]);
    } else {
      // The warning stands for all places of its code.
      for (const Diagnostic& place : conversion.everyPlace) {
        if (place.code == said.code)
          addWarning(list, {place.code, said.severity, place.location, place.message}, delivery, ++counts[said.code]);
      }
    }
  }
  return std::move(list).finish();
}

std::map<std::string, std::vector<ReviewItem>> itemsOfRun(const Closing& closing) {
  std::map<std::string, ItemList> lists;
  std::set<std::string> seen;
  for (const auto& [file, said] : closing.diagnostics) {
    const std::string text = fmt::format("{} {}\n{}", describe(said.code).name, said.message, said.location.excerpt);
    if (said.severity != Severity::Note && seen.insert(file + text).second) lists[file].addPlace(itemOf(said), text);
  }
  std::map<std::string, std::vector<ReviewItem>> items;
  for (auto& [file, list] : lists) items[file] = std::move(list).finish();
  return items;
}

std::string pack(const std::vector<ReviewItem>& items) {
  std::string packed;
  std::unordered_set<std::string> seen;
  for (const ReviewItem& item : items) {
    if (!item.fingerprint.empty() && seen.insert(item.kind + item.fingerprint).second)
      FieldWriter(packed, item.kind) << item.fingerprint << item.line;
  }
  packed.shrink_to_fit();
  return packed;
}

std::vector<ReviewItem> unpack(std::string_view packed) {
  std::vector<ReviewItem> items;
  while (!packed.empty()) {
    FieldReader line(takeLine(packed));
    items.push_back({std::string(line.tag()), line.text(), line.number()});
  }
  return items;
}

}  // namespace cobfree
