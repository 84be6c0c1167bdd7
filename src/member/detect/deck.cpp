#include <set>

#include "base/text/ascii.h"
#include "member/detect/storage.h"

namespace cobfree {
namespace {

constexpr std::string_view kPunchHeader = "MEMBER NAME ";
constexpr std::size_t kStatementWidth = 71;

bool isPlainName(std::string_view name) {
  return !name.empty() && name.size() <= 64 && name.front() != '.' &&
         std::ranges::all_of(name, [](char c) { return isWordCharacter(c) || contains("$#@.", c); });
}

struct UpdateStatement {
  std::string operation;
  std::string name;
};

/// `./ [label] operation operands comment`
UpdateStatement parseUpdate(std::string_view card) {
  std::string_view rest = card.substr(2, kStatementWidth - 2);
  if (!rest.starts_with(' ')) takeField(rest);
  UpdateStatement statement{upperCase(takeField(rest)), {}};
  for (std::string_view operands = takeField(rest); !operands.empty();) {
    const std::string_view operand = takeUntil(operands, ',');
    if (startsIgnoringCase(operand, "NAME=")) statement.name = operand.substr(5);
  }
  return statement;
}

/// Reads the cards of a deck in order, and notes where each member lies.
class DeckSplitter {
 public:
  DeckSplitter(Deck& deck, Diagnostics& diagnostics) : deck_(deck), diagnostics_(diagnostics) {}

  /// `card` lies between the offsets `start` and `end`. False if the file turns out to be no deck.
  bool add(std::string_view card, std::size_t start, std::size_t end) {
    at_ = {at_.line + 1, 1, printable(trimRight(card.substr(0, 120)))};
    if (deck_.packing.punched && from(card, 1).starts_with(kPunchHeader)) {
      std::string_view rest = card.substr(1 + kPunchHeader.size());
      begin(takeField(rest), end);
    } else if (!deck_.packing.punched && card.starts_with("./")) {
      return addStatement(card, end);
    } else if (open_) {
      Deck::Member& member = deck_.members.back();
      if (member.size == 0) member.offset = start;
      if (member.offset + member.size != start) fail("a statement stands among the lines of a member");
      member.size = end - member.offset;
    } else if (!trim(card).empty() && trim(card) != "/*") {
      if (deck_.members.empty()) return false;
      fail("this line belongs to no member");
    }
    return true;
  }

 private:
  bool addStatement(std::string_view card, std::size_t end) {
    // A statement that is continued by a mark in column 72 goes on in a card that has operands only.
    const bool continues = std::exchange(continued_, card.size() > kStatementWidth && card[kStatementWidth] != ' ');
    UpdateStatement statement =
        parseUpdate(continues ? "./ " + operation_ + " " + std::string(trim(card.substr(2))) : card);
    if (continues && named_) return true;
    operation_ = statement.operation;
    named_ = !statement.name.empty();
    if (isOneOf(operation_, {"ADD", "REPL"})) {
      if (named_ || !continued_) begin(statement.name, end);
    } else if (isOneOf(operation_, {"CHANGE", "DELETE", "REPRO"})) {
      fail("./ " + operation_ + " refers to a member that the deck does not hold");
    } else if (deck_.members.empty()) {
      return false;
    } else if (operation_ == "ALIAS") {
      const Deck::Member original = deck_.members.back();
      begin(statement.name, original.offset);
      deck_.members.back().size = original.size;
      open_ = false;
    } else if (operation_ == "ENDUP") {
      open_ = false;
    } else {
      diagnostics_.add(diagnose(Code::DeckStatement, at_, printable(operation_)));
    }
    return true;
  }

  void begin(std::string_view name, std::size_t offset) {
    if (!isPlainName(name)) fail(fmt::format("'{}' is no member name", printable(name)));
    if (!names_.insert(upperCase(name)).second) fail(fmt::format("it holds {} twice", printable(name)));
    deck_.members.push_back({std::string(name), offset, 0});
    open_ = true;
  }

  void fail(const std::string& reason) {
    if (!diagnostics_.failed()) diagnostics_.add(diagnose(Code::BadDeck, at_, reason));
  }

  Deck& deck_;
  Diagnostics& diagnostics_;
  std::set<std::string> names_;
  Location at_;
  std::string operation_;
  bool open_ = false;
  bool continued_ = false;
  bool named_ = false;
};

bool startsPunched(std::string_view roughStart) { return contains(roughStart.substr(0, 24), kPunchHeader); }

}  // namespace

bool mayBeDeck(std::string_view roughStart) {
  // Descriptor words or a byte-order mark may come first.
  const std::size_t first = roughStart.find_first_not_of(" \r\n");
  return contains(from(roughStart, first).substr(0, 8), "./") || startsPunched(roughStart);
}

std::optional<Deck> splitDeck(std::string_view bytes, const TextOptions& options, Diagnostics& diagnostics) {
  const DetectedEncoding detected = detectEncoding(bytes, options.encoding);
  const bool punched = startsPunched(roughAscii(bytes, 64));
  if (detected.encoding->family == Encoding::Family::Other) {
    diagnostics.add(diagnose(Code::BadDeck, {}, "it is in " + detected.encoding->name + "; save it as UTF-8"));
    return std::nullopt;
  }
  const DetectedFraming framing = detectFraming(bytes.substr(detected.markSize), *detected.encoding, options.records,
                                                options.recordLength + (punched ? 1 : 0));
  if (!framing.fault.empty()) return std::nullopt;

  Deck deck{{punched, framing}, {}};
  DeckSplitter splitter(deck, diagnostics);
  RecordReader reader(framing, framing.body);
  const std::size_t bodyEnd = detected.markSize + framing.body.size();
  std::string card;
  for (std::size_t start = detected.markSize; const auto record = reader.next();
       start = bodyEnd - reader.rest().size()) {
    card = record->substr(0, 80);
    if (detected.encoding->family == Encoding::Family::Ebcdic) {
      card.clear();
      for (const char c : record->substr(0, 80)) {
        const char32_t value = detected.encoding->singleBytes.at(byteOf(c));
        appendUtf8(card, value == Encoding::kUnassigned ? U'?' : value);
      }
    }
    if (!splitter.add(card, start, bodyEnd - reader.rest().size())) return std::nullopt;
  }
  if (diagnostics.failed() || deck.members.empty()) return std::nullopt;
  return deck;
}

Bytes unpack(std::string_view slice, const Deck::Packing& packing) {
  const Framing& framing = packing.framing;
  if (!packing.punched && !hasLengthWords(framing.records)) return Bytes(slice);
  Bytes member;
  RecordReader reader(framing, slice);
  while (const std::optional<std::string_view> whole = reader.next()) {
    const std::string_view record = from(*whole, packing.punched ? 1 : 0);
    appendLengthWord(member, framing.records, record.size());
    member.append(record);
    if (framing.records == Records::Lines) {
      if (framing.crlf) member.append('\r');
      member.append(framing.lineEnd);
    }
  }
  return member;
}

}  // namespace cobfree
