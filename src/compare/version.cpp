#include "compare/version.h"

#include "member/verify/verify.h"

namespace cobfree {
namespace {

/// What a comment stands for. One that a conversion made of something else counts as that.
enum class Sort : char { Plain, PageEject, Listing, Debugging };

/// Calls `use` with the sort and text of each comment of line `index`.
template <typename Use>
void forEachRemark(const Terms& terms, std::size_t index, Use use) {
  const Line& line = terms.source().lines[index];
  if (line.debugging && terms.roleOf(index) == LineRole::Comment)
    use(Sort::Debugging, terms.source().logicalText(line));
  if (!line.hasComment) return;
  const CommentKind kind = line.commentKind;
  use(line.isPageEject()                                                ? Sort::PageEject
      : kind == CommentKind::Listing || kind == CommentKind::WasListing ? Sort::Listing
      : kind == CommentKind::WasDebugging                               ? Sort::Debugging
                                                                        : Sort::Plain,
      trimLeft(line.commentText()));
}

std::string withKeywordsInUpperCase(const Terms& terms, std::size_t index) {
  const Source& source = terms.source();
  std::string text(source.logicalText(source.lines[index]));
  const Span range = source.tokenRangeOf({index, index + 1});
  for (std::size_t at = range.begin; at < range.end; ++at) {
    const Token& token = source.tokens()[at];
    if (terms.hasSetCase(at)) text.replace(token.offset(), token.size(), upperCase(token.textIn(text)));
  }
  return text;
}

std::uint64_t hashOfId(const AmendmentId& id) {
  return digestOf(trim(id.text), static_cast<std::uint64_t>(id.field)).high;
}

}  // namespace

std::string Remarks::words() const {
  std::string said = text;
  std::erase_if(said, [](char c) { return c == kBlankLine || c == kEmptyComment; });
  return said;
}

Version::Version(const Source& source, const Settings& settings, Sameness sameness)
    : terms_(source, settings), sameness_(sameness) {
  rows_.reserve(source.lines.size());
  std::span<const AmendmentId> later = idsOf({0, source.lines.size()});
  const bool hasConditionals = settings.debugging == DebuggingStyle::Conditional;
  for (std::size_t index = 0, end = 0; index < source.lines.size(); index = end) {
    const Line& line = source.lines[index];
    end = line.kind == LineKind::Code ? endOfConcatenation(source, index) : index + 1;
    std::size_t count = 0;
    while (count < later.size() && later[count].line < end) ++count;
    const std::span<const AmendmentId> ids = later.first(count);
    later = later.subspan(count);
    const Span* around = hasConditionals ? terms_.conditionalAround(index) : nullptr;
    const bool conditional = around != nullptr && isBare(around->begin) && isBare(around->end - 1);
    if (line.kind == LineKind::Directive ? conditional
                                         : line.kind == LineKind::SourceDirective && line.joined == 0 && isBare(index))
      continue;
    const LineRole role = terms_.roleOf(index);
    Row& row =
        rows_.emplace_back(Row{{index, end}, 0, conditional, role == LineRole::Live || role == LineRole::Debugging});
    row.key = sameness == Sameness::Text ? keyOf(row, ids)
              : row.isCode               ? keyOfCode(row)
                                         : keyOf(row, line.hasComment ? ids.first(0) : ids);
  }
}

bool Version::isBare(std::size_t index) const {
  return !source().lines[index].hasComment && idsOf({index, index + 1}).empty();
}

std::span<const AmendmentId> Version::idsOf(Span lines) const {
  if (settings().idStyle == IdStyle::Drop || lines.empty()) return {};
  return source().idsOf(lines.begin, lines.end - 1);
}

std::uint64_t Version::keyOf(const Row& row, std::span<const AmendmentId> ids) const {
  constexpr std::uint64_t kFinalComma = 4;
  constexpr std::uint64_t kRemark = 8;
  std::uint64_t key = 0;
  for (std::size_t index = row.lines.begin; index < row.lines.end; ++index) {
    const Line& line = source().lines[index];
    if (const LineRole role = terms_.roleOf(index); role == LineRole::Live || role == LineRole::Debugging) {
      std::string_view code = source().logicalText(line);
      std::string folded;
      if (settings().layout.keywords != KeywordCase::Keep && line.kind == LineKind::Code)
        code = folded = withKeywordsInUpperCase(terms_, index);
      key = digestOf(code, key + static_cast<std::uint64_t>(role) +
                               (code.ends_with(',') && terms_.finalCommaMayCount(index) ? kFinalComma : 0))
                .low;
    } else if (line.kind == LineKind::Blank) {
      key = digestOf("", key).high;
    }
    forEachRemark(terms_, index, [&](Sort sort, std::string_view text) {
      key = digestOf(text, key + kRemark + static_cast<std::uint64_t>(sort)).high;
    });
  }
  for (const AmendmentId& id : ids) key += hashOfId(id);
  return key;
}

std::uint64_t Version::keyOfCode(const Row& row) const {
  std::string text;
  for (Terms::Reader reader(terms_, row.lines); const std::optional<Term> term = reader.next();) {
    text += term->debugging ? "\nD" : "\n";
    text += term->bonded ? '+' : ' ';
    if (term->token.isLiteral()) {
      const Literal literal(term->text());
      text.append(literal.prefix).append(1, literal.quote).append(term->literal.value);
      for (const std::size_t cut : term->literal.cuts) text += fmt::format("\n{}", cut);
    } else {
      text += hasFreeCase(*term) ? upperCase(term->text()) : term->text();
    }
  }
  for (const Line& line : std::span(source().lines).subspan(row.lines.begin, row.lines.size())) {
    if (line.isRemark()) text.append("\n*").append(line.commentText());
  }
  return digestOf(text).low;
}

bool Version::isSame(const Term& one, const Term& other) const {
  return sameness_ == Sameness::Code && hasFreeCase(one) ? !whyDifferent(one, other) : isUnedited(one, other);
}

bool Version::hasCode(Span rows) const {
  return std::ranges::any_of(std::span(rows_).subspan(rows.begin, rows.size()), &Row::isCode);
}

void Version::addRemarks(Span rows, Remarks& remarks) const {
  for (const Row& row : std::span(rows_).subspan(rows.begin, rows.size())) {
    for (std::size_t index = row.lines.begin; index < row.lines.end; ++index) {
      if (sameness_ == Sameness::Code && row.isCode && !source().lines[index].isRemark()) continue;
      const std::size_t before = remarks.text.size();
      forEachRemark(terms_, index, [&](Sort sort, std::string_view text) {
        if (sort != Sort::Plain) remarks.text += static_cast<char>(sort);
        std::ranges::remove_copy(text, std::back_inserter(remarks.text), ' ');
      });
      const std::span<const AmendmentId> ids = idsOf({index, index + 1});
      for (const AmendmentId& id : ids.first(sameness_ == Sameness::Text ? ids.size() : 0)) {
        remarks.idSum += hashOfId(id);
        ++remarks.idCount;
      }
      // A line that has nothing but IDs may be blank on cards, and a comment in free form.
      const Line& line = source().lines[index];
      if (line.isRemark() && remarks.text.size() == before && ids.empty())
        remarks.text += line.hasComment ? Remarks::kEmptyComment : Remarks::kBlankLine;
    }
  }
}

bool haveSameTerms(std::span<const Excerpt> parts, Excerpt whole) {
  Terms::Reader others = whole.version->termsOf(whole.rows);
  for (const Excerpt& part : parts) {
    for (Terms::Reader terms = part.version->termsOf(part.rows); const std::optional<Term> term = terms.next();) {
      if (const std::optional<Term> other = others.next(); !other || !whole.version->isSame(*term, *other))
        return false;
    }
  }
  return !others.next();
}

Remarks remarksIn(std::span<const Excerpt> parts) {
  Remarks remarks;
  for (const Excerpt& part : parts) part.version->addRemarks(part.rows, remarks);
  return remarks;
}

std::set<std::string> commentsIn(Excerpt excerpt) {
  std::set<std::string> all;
  for (std::size_t row = excerpt.rows.begin; row < excerpt.rows.end; ++row)
    all.insert(remarksIn(Excerpt{excerpt.version, {row, row + 1}}).words());
  all.erase("");
  return all;
}

IdSet idsIn(Excerpt excerpt) {
  IdSet ids;
  if (excerpt.version->sameness() == Sameness::Code) return ids;
  for (const AmendmentId& id : excerpt.version->idsOf(excerpt.version->linesOf(excerpt.rows)))
    ids.emplace(id.field, trim(id.text));
  return ids;
}

bool sayTheSame(Excerpt one, Excerpt other) {
  return remarksIn(one).text == remarksIn(other).text && idsIn(one) == idsIn(other) && haveSameTerms(one, other);
}

bool hasTooManyLines(std::string_view bytes) {
  return bytes.size() > kMostLines && countLineEnds(bytes.substr(0, bytes.size() - 1)) >= kMostLines;
}

Source plainSource(std::string_view bytes) {
  Source source;
  source.text.chars = bytes;
  source.text.storage.encoding = source.text.encoding = source.text.resultEncoding =
      findInvalidUtf8(bytes) == kNone ? &utf8() : &latin1();
  source.text.storage.framing.crlf = contains(bytes, "\r\n");
  source.reading.storage = source.text.storage;
  source.complete = true;
  while (!bytes.empty()) {
    const std::string_view text = takeLine(bytes);
    Line& line = source.lines.emplace_back();
    line.data = text.data();
    line.size = static_cast<std::uint32_t>(text.size());
    line.area = line.code = {0, text.size()};
    line.kind = LineKind::LibraryInclude;
  }
  return source;
}

}  // namespace cobfree
