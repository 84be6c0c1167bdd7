#include "versions/blend.h"

#include <map>

#include "format/margins.h"
#include "format/marks.h"
#include "text/scans.h"
#include "verify/spelling.h"

namespace cobfree {
namespace {

/// The code of `code`, whose words are spelled as `donor` has spelled them anew.
std::string respelled(SideRow base, SideRow code, SideRow donor) {
  const auto spellings = [](SideRow row) {
    std::map<std::string, std::string_view> words;
    for (Terms::Reader reader = row.side->version().termsOf(row.excerpt().rows);
         const std::optional<Term> term = reader.next();) {
      if (hasFreeCase(*term)) words.emplace(upperCase(term->text()), term->text());
    }
    return words;
  };
  auto before = spellings(base);
  const auto after = spellings(donor);
  std::string text(code.line().codeText());
  for (Terms::Reader reader = code.side->version().termsOf(code.excerpt().rows);
       const std::optional<Term> term = reader.next();) {
    const auto word = hasFreeCase(*term) ? after.find(upperCase(term->text())) : after.end();
    if (word != after.end() && before[word->first] == term->text())
      text.replace(term->token.offset(), word->second.size(), word->second);
  }
  return text;
}

std::string commentOfLine(const Line& line) { return line.hasComment ? " *>" + std::string(line.commentText()) : ""; }

/// `code` is all of the line up to the end of its code.
std::optional<std::string> asFreeLine(std::string code, const Blend& blend) {
  const Line& own = blend.place.line();
  const SideRow ids = blend.ids.value();
  if (own.format.startingColumn > 1 && ids.side != blend.place.side)
    code.replace(0, own.area.begin, ids.line().slice({0, ids.line().area.begin}).substr(0, own.area.begin));
  // The comment keeps its distance.
  const Line& commented = blend.comment.line();
  if (blend.comment.side == ids.side)
    return code.append(trimRight(commented.slice({commented.code.end, commented.size})));
  Bytes marks;
  for (const AmendmentId& id : ids.ids()) {
    if (id.text != leftField(ids.line())) appendMark(marks, id);
  }
  return code.append(commented.hasComment || marks.size() == 0 ? commentOfLine(commented) : " *>").append(marks.view());
}

/// The margins are those of the row that gives the IDs.
std::optional<std::string> asCard(std::string code, const Blend& blend) {
  const Line& own = blend.place.line();
  const SideRow ids = blend.ids.value();
  const Line& tagged = ids.line();
  const auto isInMargin = [&](const AmendmentId& id) {
    return id.text == leftField(tagged) || id.text == rightField(tagged);
  };
  const std::size_t margin = blend.place.side->source().reading.rightMargin;
  code += commentOfLine(blend.comment.line());
  if (code.size() > margin || hasHighBytes(code) || !std::ranges::all_of(ids.ids(), isInMargin) || tagged.overflows ||
      own.overflows || !own.prefix().empty() || tagged.sequenceSize != own.sequenceSize)
    return std::nullopt;
  code.replace(0, own.sequenceSize, tagged.sequenceArea());
  const std::string_view right = rightField(tagged);
  return code.append(right.empty() ? 0 : margin - code.size(), ' ').append(right);
}

}  // namespace

std::optional<Blend> blend(SideRow base, SideRow code, SideRow donor, bool indents) {
  const Remarks before = remarksIn(base.excerpt());
  const Remarks own = remarksIn(code.excerpt());
  const Remarks given = remarksIn(donor.excerpt());
  const bool givesComment = given.text != before.text && given.text != own.text;
  const bool givesIds = !given.hasIdsOf(before) && !given.hasIdsOf(own);
  const Line& line = code.line();
  if ((givesComment && own.text != before.text) || (givesIds && !own.hasIdsOf(before)) || !code.isOneLine() ||
      !donor.isOneLine() || line.kind != LineKind::Code || donor.line().kind != LineKind::Code ||
      line.format != donor.line().format)
    return std::nullopt;
  const bool givesIndent = indents && line.format.isFree() && base.line().format == line.format && !line.debugging &&
                           !donor.line().debugging && line.indent() == base.line().indent();
  const std::string text = std::string(line.slice({0, givesIndent ? line.area.begin : line.code.begin}))
                               .append(givesIndent ? donor.line().indent() : 0, ' ')
                               .append(respelled(base, code, donor));
  Blend blend{code, true, givesComment ? donor : code, givesIds ? donor : code, std::string(line.raw())};
  if (!givesComment && !givesIds && text == line.slice({0, line.code.end})) return blend;
  const std::optional<std::string> whole = line.format.isFree()              ? asFreeLine(text, blend)
                                           : line.format.form == Form::Fixed ? asCard(text, blend)
                                                                             : std::nullopt;
  const Settings& settings = code.side->version().settings();
  if (!whole || whole->size() > std::min<std::size_t>(settings.maxLine, settings.compiler.byteLimit()))
    return std::nullopt;
  blend.text = *whole;
  return blend;
}

std::optional<Blend> commentAlone(SideRow row) {
  if (!row.isOneLine()) return std::nullopt;
  const Line& line = row.line();
  const std::size_t indent = line.format.isFree() ? line.code.begin : line.area.begin;
  return Blend{row, false, row, std::nullopt, std::string(indent, ' ').append("*>").append(line.commentText())};
}

}  // namespace cobfree
