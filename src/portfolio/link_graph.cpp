#include "portfolio/link_graph.h"

#include <unordered_set>

#include "cobol/lines/directive.h"
#include "cobol/syntax/queries.h"
#include "portfolio/fields.h"

namespace cobfree {
namespace {

Links::Kind kindOf(const DetectedMember& detected) {
  using enum Links::Kind;
  if (detected.source) return detected.source->outline().units.empty() ? Book : Program;
  if (detected.isCobol || detected.passedOver) return Book;
  return detected.language == Language::Empty ? Empty : Other;
}

CallerFormat formatAt(const Source& source, std::size_t index) {
  const Reading& reading = source.reading;
  const Form form = source.lines[index].format.form;
  return {form, reading.rightMargin, reading.storage.tabWidth, reading.vendorComments,
          form != Form::Fixed && (form != reading.form || source.declaresFormat())};
}

/// A level number or a word of COBOL is read as such, whatever replaces it.
bool isReplaceable(std::string_view word) {
  return word.size() > 1 && !allDigits(word) && !isKeyword(word) && word.find_first_of("'\"") == kNone;
}

/// Books that copy each other could go on changing each other's reading.
constexpr unsigned kMostReadings = 8;

auto tallyKeyOf(const Links& caller, const Links::Copy& copy) {
  return std::pair(bookSuffix(copy.name), caller.unreadable ? std::nullopt : std::optional(copy.format));
}

template <typename Read>
auto flagsOf(Read& read) {
  auto& links = read.links;
  return std::array{&read.askedCopied,       &read.askedSpelled, &read.askedFormats,     &links.replaces,
                    &links.debugs,           &links.embeds,      &links.declares,        &links.needsOwnForm,
                    &links.needsFixedCaller, &links.unreadable,  &links.opensWithHeader, &links.endsOpen,
                    &links.restsOnAreas};
}

template <typename Copy>
auto flagsOfCopy(Copy& copy) {
  return std::array{&copy.included,
                    &copy.replacing,
                    &copy.format.declared,
                    &copy.format.vendorComments.bar,
                    &copy.format.vendorComments.column1,
                    &copy.followsOpenSentence,
                    &copy.precedesHeader};
}

std::uint64_t packed(const auto& flags) {
  std::uint64_t bits = 0;
  for (std::size_t at = 0; at < flags.size(); ++at) bits |= std::uint64_t{*flags.at(at)} << at;
  return bits;
}

void unpack(std::uint64_t bits, const auto& flags) {
  for (std::size_t at = 0; at < flags.size(); ++at) *flags.at(at) = (bits >> at & 1U) != 0;
}

void readCopy(FieldReader& line, Links::Copy& copy) {
  copy.name = line.text();
  copy.library = line.text();
  copy.format = {line.named<Form>(kFormCount), line.small(), line.small()};
  unpack(line.number(), flagsOfCopy(copy));
}

}  // namespace

std::string_view whyMisread(const Links::Copy& copy, const Links& book) {
  if (copy.format.form == Form::Free)
    return book.needsFixedCaller ? "is still in fixed form, and is copied from free form" : "";
  if (copy.format.form != Form::Fixed) return {};
  if (copy.included && book.declares) return "has a SOURCE directive, and a precompiler includes it from fixed form";
  // Cards that pass column 72 suit a caller that is read as wide.
  if (copy.format.rightMargin > kStandardMargin && book.needsFixedCaller) return {};
  if (book.needsOwnForm && book.unreadable) return "has an error, so it may not suit a COPY from fixed form";
  return book.needsOwnForm ? "is not in fixed form, has no SOURCE directive, and is copied from fixed form" : "";
}

std::optional<Links::Copy> copyOf(const Source& source, const Statement& statement) {
  if (!statement.copiesBook() && statement.include.empty()) return std::nullopt;
  const bool included = statement.kind == Statement::Kind::Exec;
  return Links::Copy{included ? statement.include : statement.name,
                     statement.library,
                     formatAt(source, statement.firstLine),
                     included,
                     !statement.literals.empty(),
                     followsOpenSentence(source, statement),
                     precedesHeader(source, statement)};
}

Links linksOf(const DetectedMember& detected) {
  Links links;
  links.kind = kindOf(detected);
  links.replaces = detected.diagnostics.failed() || (links.kind == Links::Kind::Book && !detected.source);
  if (!detected.source) return links;
  const Source& source = *detected.source;
  for (const Statement& statement : source.outline().statements) {
    links.replaces = links.replaces || (statement.kind == Statement::Kind::Replace && !statement.literals.empty());
    links.operands.insert(links.operands.end(), statement.literals.begin(), statement.literals.end());
    std::ranges::copy_if(statement.replaced, std::back_inserter(links.replaced), isReplaceable);
    if (std::optional<Links::Copy> copy = copyOf(source, statement)) links.copies.push_back(std::move(*copy));
  }
  for (std::size_t index = 0; source.outline().embeds() && index < source.lines.size(); ++index) {
    if (source.lines[index].kind == LineKind::LibraryInclude)
      links.copies.push_back(
          {std::string(includedName(source.lines[index].codeText())), {}, formatAt(source, index), true});
  }
  std::ranges::sort(links.replaced);
  links.replaced.erase(std::unique(links.replaced.begin(), links.replaced.end()), links.replaced.end());
  std::ranges::sort(links.copies);
  links.copies.erase(std::unique(links.copies.begin(), links.copies.end()), links.copies.end());
  links.copies.shrink_to_fit();
  links.embeds = source.outline().embeds();
  links.restsOnAreas = columnUsesOf(detected).restsOnAreaA;
  links.unreadable = detected.diagnostics.failed();
  links.debugs = !source.outline().debuggingModeLines.empty();
  links.declares = source.declaresFormat();
  if (links.kind == Links::Kind::Book && !detected.diagnostics.failed()) {
    const std::vector<Node>& nodes = source.structure().nodes;
    const bool header = !nodes.empty() &&
                        (nodes[0].kind == NodeKind::Section || nodes[0].kind == NodeKind::Paragraph) &&
                        nodes[0].tokens.begin == 0;
    links.endsOpen = source.structure().parsed.endsMidway;
    links.opensWithHeader = header && source.lines[source.tokens()[0].line()].indent() < kAreaAWidth;
  }
  if (links.kind == Links::Kind::Book && !links.declares) {
    const bool fixed = source.reading.form == Form::Fixed;
    links.needsOwnForm =
        detected.diagnostics.failed() || std::ranges::any_of(source.lines, [&](const Line& line) {
          return fixed ? line.hasProgramText() && source.reading.rightMargin > kStandardMargin &&
                             line.code.end > kStandardMargin
                       : !trim(line.raw().substr(0, kSequenceWidth)).empty() || line.code.end > kStandardMargin;
        });
    links.needsFixedCaller = !fitsFreeForm(source);
  }
  return links;
}

bool looksLikeProgram(std::string_view path) {
  return suffixOf(path) == Suffix::Cobol && !isOneOf(bookSuffix(path), {".CPY", ".COPY", ".CPB", ".CBK"});
}

Neighbours::Reply CopyUses::tell(Neighbours::Question question) const {
  if (question == Neighbours::Question::CallersFormats) return {.formats = formats};
  return {question == Neighbours::Question::CopiedByName ? spelled : copied};
}

std::string CopyUses::text() const {
  std::string text{copied ? 'c' : '-', spelled ? 's' : '-'};
  for (const CallerFormat& format : formats) text += ' ' + format.text();
  return text;
}

LinksRead readLinks(std::string_view bytes, const Member& member, const CopyUses& uses) {
  LinksRead read;
  using enum Neighbours::Question;
  std::vector<Decision::Asked> asked;
  const auto tell = [&](Neighbours::Question question, std::string_view name) {
    if (std::ranges::count(asked, Decision::Asked(question, name)) == 0) asked.emplace_back(question, name);
    // That is known only when all members are read.
    if (question == WordIsReplaced) return Neighbours::Reply();
    (question == CallersFormats ? read.askedFormats
     : question == CopiedByName ? read.askedSpelled
                                : read.askedCopied) = true;
    return uses.tell(question);
  };
  const DetectedMember detected = detectMember(bytes, member, {tell});
  read.links = linksOf(detected);
  read.decision = std::make_unique<const Decision>(bytes, detected, std::move(asked));
  return read;
}

LinkGraph::LinkGraph(const std::vector<Member>& members, const Read& read) : members_(members), nodes_(members.size()) {
  for (std::size_t member = 0; member < members.size(); ++member)
    names_[bookKey(members[member].path)].members.push_back(member);
  for (const bool programsOnly : {true, false}) {
    std::vector<std::size_t> unread;
    for (std::size_t member = 0; member < members.size(); ++member) {
      if (!nodes_[member].read && (!programsOnly || looksLikeProgram(members[member].path))) unread.push_back(member);
    }
    settle(std::move(unread), read);
  }
  for (std::size_t member = 0; member < members.size(); ++member) {
    for (const Links::Copy& copy : linksOf(member).copies) names_[bookKey(copy.name)].calls.push_back({member, &copy});
  }
}

void LinkGraph::settle(std::vector<std::size_t> round, const Read& read) {
  while (!round.empty()) {
    std::vector<Request> results;
    results.reserve(round.size());
    for (const std::size_t member : round) results.push_back({member, nodes_[member].uses});
    read(results);
    std::unordered_set<const Name*> touched;
    const auto count = [&](const LinksRead& one, std::ptrdiff_t times) {
      for (const Links::Copy& copy : one.links.copies) {
        Name& name = names_[bookKey(copy.name)];
        name.tally[tallyKeyOf(one.links, copy)] += times;
        touched.insert(&name);
      }
    };
    for (std::size_t at = 0; at < round.size(); ++at) {
      Node& node = nodes_[round[at]];
      const std::shared_ptr<const LinksRead> before = std::exchange(node.read, std::move(results[at].links));
      ++node.readings;
      if (before && before->links == node.read->links) continue;
      if (before) count(*before, -1);
      count(*node.read, 1);
    }
    round.clear();
    for (const Name* name : touched)
      std::ranges::copy_if(name->members, std::back_inserter(round),
                           [&](std::size_t member) { return update(member); });
    std::ranges::sort(round);
  }
}

CopyUses LinkGraph::usesNow(std::size_t member) const {
  const std::string key = bookKey(members_[member].path);
  Tally others = names_.at(key).tally;
  // PAYROLL.cbl may well copy PAYROLL.cpy.
  for (const Links::Copy& copy :
       nodes_[member].read ? std::span(linksOf(member).copies) : std::span<const Links::Copy>()) {
    if (bookKey(copy.name) == key) --others[tallyKeyOf(linksOf(member), copy)];
  }
  const bool isOnlyMeaning =
      bookSuffix(members_[member].path).empty() && std::ranges::all_of(names_.at(key).members, [&](std::size_t other) {
        return other == member || (nodes_[other].read && linksOf(other).kind == Links::Kind::Program);
      });
  CopyUses uses;
  std::set<CallerFormat> formats;
  std::set<CallerFormat> ofNamesakes;
  for (const auto& [call, times] : others) {
    if (times == 0) continue;
    const bool spells = call.first == bookSuffix(members_[member].path);
    uses.copied = true;
    uses.spelled = uses.spelled || (spells && (!call.first.empty() || isOnlyMeaning));
    if (call.second) (spells || call.first.empty() ? formats : ofNamesakes).insert(*call.second);
  }
  if (formats.empty()) formats = std::move(ofNamesakes);
  uses.formats.assign(formats.begin(), formats.end());
  if (uses.formats == std::vector{CallerFormat()}) uses.formats.clear();
  return uses;
}

bool LinkGraph::update(std::size_t member) {
  Node& node = nodes_[member];
  if (node.readings == kMostReadings) return false;
  const CopyUses before = std::exchange(node.uses, usesNow(member));
  const CopyUses& now = node.uses;
  return !node.read || (node.read->askedCopied && now.copied != before.copied) ||
         (node.read->askedSpelled && now.spelled != before.spelled) ||
         (node.read->askedFormats && now.formats != before.formats);
}

const std::vector<LinkGraph::Call>& LinkGraph::callsOf(const std::string& key) const {
  static const std::vector<Call> none;
  const auto found = names_.find(key);
  return found == names_.end() ? none : found->second.calls;
}

const std::vector<std::size_t>& LinkGraph::membersOf(const std::string& key) const {
  static const std::vector<std::size_t> none;
  const auto found = names_.find(key);
  return found == names_.end() ? none : found->second.members;
}

std::string formatLinks(const LinksRead& read) {
  std::string text;
  FieldWriter(text, "member") << static_cast<std::uint64_t>(read.links.kind) << packed(flagsOf(read));
  for (const Links::Copy& copy : read.links.copies) {
    FieldWriter(text, "copy") << copy.name << copy.library << nameOf(copy.format.form) << copy.format.rightMargin
                              << copy.format.tabWidth << packed(flagsOfCopy(copy));
  }
  for (const std::string& operand : read.links.operands) FieldWriter(text, "operand") << operand;
  for (const std::string& word : read.links.replaced) FieldWriter(text, "replaced") << word;
  return text;
}

LinksRead parseLinks(std::string_view text) {
  LinksRead read;
  FieldReader head(takeLine(text));
  read.links.kind = static_cast<Links::Kind>(head.number());
  unpack(head.number(), flagsOf(read));
  while (!text.empty()) {
    FieldReader line(takeLine(text));
    if (line.tag() == "copy") {
      readCopy(line, read.links.copies.emplace_back());
    } else {
      (line.tag() == "operand" ? read.links.operands : read.links.replaced).push_back(line.text());
    }
  }
  return read;
}

}  // namespace cobfree
