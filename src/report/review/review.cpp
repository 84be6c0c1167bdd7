#include "report/review/review.h"

#include <set>

#include "base/system/sha256.h"
#include "base/text/characters.h"
#include "base/text/scans.h"
#include "member/detect/rivals.h"

namespace cobfree {
namespace {

std::string fingerprintOfText(const std::string& text) { return sha256Of(text).substr(0, kFingerprintSize); }

void appendLines(std::string& text, const Source& source, Span lines) {
  std::string own;
  for (const Line& line : std::span(source.lines).subspan(lines.begin, lines.size())) {
    const std::size_t end = std::max(line.area.end, line.hasComment ? line.comment.end : 0);
    own.append(trimRight(line.slice({std::min<std::size_t>(line.sequenceSize, end), end}))).push_back('\n');
  }
  for (const AmendmentId& id :
       lines.empty() ? std::span<const AmendmentId>() : source.idsOf(lines.begin, lines.end - 1))
    own.append(id.text).push_back('\t');
  text.append(hasHighBytes(own) ? forDisplay(own, *source.text.encoding) : own).push_back('\0');
}

std::string fingerprintOfEdit(const Source& before, const Source& after, const Edit& edit) {
  std::string text;
  appendLines(text, before, edit.before);
  appendLines(text, after, edit.after);
  return fingerprintOfText(text);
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

class ItemLister {
 public:
  ItemLister(const Delivery& delivery, const MemberResult& result)
      : delivery_(delivery),
        conversion_(delivery.conversion),
        result_(result),
        source_(conversion_.detected.source ? &*conversion_.detected.source : nullptr) {}

  std::vector<ShownItem> run() && {
    if (result_.outcome.status == Status::Converted && source_ != nullptr && conversion_.result) {
      for (const Edit& edit : conversion_.edits) {
        if (edit.rule != Rule::Header)
          items_.push_back({.edit = &edit, .fingerprint = fingerprintOfEdit(*source_, *conversion_.result, edit)});
      }
      addReading();
    }
    for (const Diagnostic& said : result_.outcome.diagnostics) {
      if (said.severity == Severity::Note) {
        if (said.code != Code::ReadingChosen) items_.push_back({.said = said});
      } else if (said.code == Code::MergeConflict && result_.merging) {
        addConflicts(said, *result_.merging);
      } else {
        addPlacesOf(said);
      }
    }
    return std::move(items_);
  }

 private:
  void addReading() {
    const std::string keys = keysThatChangeWords(*source_, delivery_.content.bytes.view());
    if (keys.empty()) return;
    const Diagnostics& all = result_.outcome.diagnostics;
    const auto chosen = std::ranges::find(all, Code::ReadingChosen, &Diagnostic::code);
    const Diagnostic said{
        Code::ReadingChosen, Severity::Warning, chosen != all.end() ? chosen->location : Location(),
        fmt::format("this member is read with `{}`, which gives other words than fixed form to column 72", keys)};
    items_.push_back({.said = said, .fingerprint = fingerprintOfText(keys), .edition = Edition::Second});
  }

  void addConflicts(const Diagnostic& said, const Merging& merging) {
    items_.push_back({.said = said, .fingerprint = fingerprintOfText({}), .edition = Edition::First});
    for (const ConflictPlace& place : merging.conflicts) {
      items_.push_back({.said = said,
                        .conflict = &place,
                        .fingerprint = numbered(said.code, fingerprintOfText(place.ours + '\0' + place.theirs)),
                        .edition = Edition::Second});
    }
    // The file has no markers, as when it is binary or people are settling it.
    if (merging.conflicts.empty())
      items_.push_back(
          {.said = said, .fingerprint = fingerprintOfText(merging.waiting.text()), .edition = Edition::Second});
  }

  /// A warning may stand for further places of its code.
  void addPlacesOf(const Diagnostic& said) {
    const auto countIn = [&](const Diagnostics& all) { return std::ranges::count(all, said.code, &Diagnostic::code); };
    if (countIn(conversion_.everyPlace) <= countIn(result_.outcome.diagnostics)) return addPlace(said, true);
    bool isFirst = true;
    for (const Diagnostic& place : conversion_.everyPlace) {
      if (place.code == said.code)
        addPlace({place.code, said.severity, place.location, place.message}, std::exchange(isFirst, false));
    }
  }

  void addPlace(const Diagnostic& said, bool hadItem) {
    const std::size_t line = said.location.line;
    const bool isPlaced = source_ != nullptr && line != 0 && line <= source_->lines.size();
    std::string text = isPlaced ? "" : said.location.excerpt;
    if (isPlaced) appendLines(text, *source_, {line - 1, line});
    const std::string first = fingerprintOfText(text);
    // The last that is listed stands for all the rest.
    if (++counts_[said.code] == Diagnostics::kMostPerCode) text += digestOf(delivery_.content.bytes.view()).text();
    const std::string second = numbered(said.code, fingerprintOfText(text));
    if (hadItem && first != second) items_.push_back({.said = said, .fingerprint = first, .edition = Edition::First});
    items_.push_back(
        {.said = said, .fingerprint = second, .edition = hadItem && first == second ? Edition::Both : Edition::Second});
  }

  /// Places with the same text are told apart by their order.
  std::string numbered(Code code, const std::string& fingerprint) {
    const std::size_t number = ++repeats_[{code, fingerprint}];
    return number == 1 ? fingerprint : fingerprintOfText(fmt::format("{} {}", fingerprint, number));
  }

  const Delivery& delivery_;
  const Conversion& conversion_;
  const MemberResult& result_;
  const Source* source_;
  std::map<Code, std::size_t> counts_;
  std::map<std::pair<Code, std::string>, std::size_t> repeats_;
  std::vector<ShownItem> items_;
};

constexpr std::string_view kEditionSigns = "b12";

/// True if the item counts, and is not approved.
bool addToReview(Review& review, const std::string& path, const ReviewItem& item) {
  const Approvals* approvals = review.approvals;
  const bool isFirstEdition = approvals != nullptr && approvals->areOfFirstEdition();
  if (item.edition == Edition::First && !isFirstEdition) return false;
  const Signature* signature = approvals != nullptr ? approvals->find(path, item) : nullptr;
  if (signature != nullptr) review.given.push_back({path, item.key(), *signature});
  if (item.edition == Edition::Second && isFirstEdition) {
    review.postponed += signature == nullptr ? 1 : 0;
    return false;
  }
  for (Signature& objection : approvals != nullptr ? approvals->objectionsTo(path, item) : std::vector<Signature>()) {
    review.objections.push_back({path, item.key(), std::move(objection)});
    signature = nullptr;
  }
  ++(signature != nullptr ? review.approved : review.unapproved);
  if (signature == nullptr) return true;
  Review::Reviewer& reviewer = review.reviewers[signature->name];
  reviewer.firstDate = reviewer.items++ == 0 ? signature->date : std::min(reviewer.firstDate, signature->date);
  reviewer.lastDate = std::max(reviewer.lastDate, signature->date);
  return false;
}

}  // namespace

ReviewItem ShownItem::item() const {
  return {edit != nullptr, edit != nullptr ? nameOf(edit->rule) : describe(said.value().code).name, fingerprint,
          edition};
}

std::vector<ShownItem> itemsOfMember(const Delivery& delivery, const MemberResult& result) {
  return ItemLister(delivery, result).run();
}

std::vector<std::pair<std::string, ShownItem>> itemsOfRun(const Closing& closing) {
  std::vector<std::pair<std::string, ShownItem>> items;
  std::set<std::pair<std::string, std::string>> seen;
  for (const auto* list : {&closing.alarms, &closing.diagnostics}) {
    for (const auto& [file, said] : *list) {
      const std::string text = fmt::format("{} {}\n{}", describe(said.code).name, said.message, said.location.excerpt);
      if (said.severity != Severity::Note && seen.emplace(file, text).second)
        items.emplace_back(file,
                           ShownItem{.said = said, .fingerprint = fingerprintOfText(text), .edition = Edition::Second});
    }
  }
  return items;
}

std::string pack(const std::vector<ShownItem>& items) {
  std::set<std::string> lines;
  for (const ShownItem& shown : items) {
    const ReviewItem item = shown.item();
    if (!item.fingerprint.empty())
      lines.insert(fmt::format("{}{}{} {} ", item.isRule ? 'r' : 'c',
                               kEditionSigns[static_cast<std::size_t>(item.edition)], item.name, item.fingerprint));
  }
  // A name stands once, before its fingerprints.
  std::string packed;
  std::string_view last;
  for (const std::string_view line : lines) {
    const std::string_view name = line.substr(0, line.find(' ') + 1);
    packed.append(name == last ? "" : "=").append(line.substr(name == last ? name.size() : 0));
    last = name;
  }
  return packed;
}

void forEachItem(std::string_view packed, const std::function<void(const ReviewItem&)>& use) {
  for (ReviewItem item; !packed.empty();) {
    const std::string_view field = takeUntil(packed, ' ');
    if (field.starts_with('=')) {
      item = {field.starts_with("=r"),
              from(field, 3),
              {},
              static_cast<Edition>(kEditionSigns.find(from(field, 2).substr(0, 1)))};
    } else {
      item.fingerprint = field;
      use(item);
    }
  }
}

Review reviewOf(const Portfolio& portfolio, const ItemsOf& itemsOf, const Closing& closing,
                const Approvals* approvals) {
  Review review;
  review.approvals = approvals;
  review.unapprovedOf.resize(portfolio.members.size());
  for (std::size_t index = 0; index < portfolio.members.size(); ++index) {
    const std::string path = approvals != nullptr ? printable(portfolio.members[index].path) : "";
    forEachItem(itemsOf(index),
                [&](const ReviewItem& item) { review.unapprovedOf[index] += addToReview(review, path, item) ? 1 : 0; });
  }
  for (const auto& [file, shown] : itemsOfRun(closing)) addToReview(review, file, shown.item());
  return review;
}

InOrder ItemGatherer::observe(const Delivery& delivery, const MemberResult& result) {
  items_[delivery.index] = pack(itemsOfMember(delivery, result));
  return {};
}

}  // namespace cobfree
