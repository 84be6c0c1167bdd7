#include <set>

#include "compare/merge_steps.h"
#include "member/verify/verify.h"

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

/// What one text has in a region.
struct Share {
  Share(const Side& owner, Span span) : side(&owner), rows(span), remarks(remarksIn(text())) {}

  [[nodiscard]] Excerpt text() const { return {&side->version(), rows}; }
  [[nodiscard]] bool hasCode() const { return side->version().hasCode(rows); }
  [[nodiscard]] bool hasCodeOf(const Share& other) const {
    return haveSameTerms({&side->code(), rows}, {&other.side->code(), other.rows});
  }
  [[nodiscard]] bool says(const Share& other) const {
    return remarks == other.remarks && haveSameTerms(text(), other.text());
  }
  [[nodiscard]] bool isRowOfCode() const { return rows.size() == 1 && hasCode(); }
  [[nodiscard]] SideRow first() const { return {side, rows.begin}; }

  const Side* side;
  Span rows;
  Remarks remarks;
};

void addPart(std::vector<Part>& parts, Part part) {
  const bool joins = part.kind == Part::Kind::Frame || part.kind == Part::Kind::Conflict;
  if (part.kind == Part::Kind::Frame && part.frame.empty()) return;
  if (!joins || parts.empty() || parts.back().kind != part.kind || parts.back().frame.end != part.frame.begin)
    return parts.push_back(std::move(part));
  parts.back().frame.end = part.frame.end;
  parts.back().other.end = part.other.end;
}

/// The comment of a row of code, as a line of its own. Null if the row has several lines.
std::optional<Blend> commentAlone(SideRow row) {
  if (!row.isOneLine()) return std::nullopt;
  const Line& line = row.line();
  const std::size_t indent = line.format.isFree() ? line.code.begin : line.area.begin;
  return Blend{row, false, row, std::nullopt, std::string(indent, ' ').append("*>").append(line.commentText())};
}

/// Decides one region.
class RegionMerger {
 public:
  RegionMerger(const Trio& trio, const Region& region, std::vector<Part>& parts)
      : trio_(trio),
        base_(trio.base, region.base),
        frame_(trio.frame, region.frame),
        other_(trio.other, region.other),
        parts_(parts) {}

  void run() {
    if (!merge()) addPart(parts_, {Part::Kind::Conflict, frame_.rows, other_.rows});
  }

 private:
  bool merge() {
    if (!trio_.otherLayoutCounts && !otherChangesIsland() && sayTheSame(other_.text(), base_.text())) {
      add(frame_, frame_.rows);
      return true;
    }
    const bool frameCode = !frame_.hasCodeOf(base_);
    const bool otherCode = !other_.hasCodeOf(base_);
    if (frameCode && otherCode && !frame_.hasCodeOf(other_)) return false;
    const bool otherLeads = frameCode != otherCode ? otherCode : !frameCode && otherRestyles();
    const Share& lead = otherLeads ? other_ : frame_;
    const Share& second = otherLeads ? frame_ : other_;
    if (base_.rows.empty() && !(frameCode && otherCode)) return addInsertions(lead, second);
    if (base_.isRowOfCode() && lead.isRowOfCode() && second.isRowOfCode() && addBlend(lead, second)) return true;
    const bool eitherCode = frameCode == otherCode;
    return addIfItCovers(lead, second) || (eitherCode && addIfItCovers(second, lead)) ||
           addWithComments(lead, second) || (eitherCode && addWithComments(second, lead));
  }

  [[nodiscard]] bool otherChangesIsland() const {
    return trio_.otherIslandsCount && !base_.rows.empty() && !other_.rows.empty() &&
           other_.first().line().format != base_.first().line().format;
  }

  /// Whether the other side's way to write the same code is the one to take. An island is needed, whatever else is.
  [[nodiscard]] bool otherRestyles() const {
    if (base_.rows.empty() || other_.rows.empty() || frame_.rows.empty()) return false;
    if (otherChangesIsland()) return true;
    const auto isRelaid = [&](const Share& share) {
      return share.rows.size() != base_.rows.size() || !isLaidOutAlike(share.first().line(), base_.first().line()) ||
             share.side->source().logicalText(share.first().line()) !=
                 trio_.base.source().logicalText(base_.first().line());
    };
    if (!haveSameTerms(frame_.text(), base_.text())) return false;
    return !haveSameTerms(other_.text(), base_.text()) ||
           (trio_.otherLayoutCounts && isRelaid(other_) && !isRelaid(frame_));
  }

  void add(const Share& share, Span rows, bool replaces = true) {
    if (&share == &frame_) return addPart(parts_, {Part::Kind::Frame, rows});
    addPart(parts_, {Part::Kind::Other, {frame_.rows.begin, replaces ? frame_.rows.end : frame_.rows.begin}, rows});
  }

  /// Both may have added rows at one place. A comment is about what followed it, so the code comes first.
  bool addInsertions(const Share& lead, const Share& second) {
    if (frame_.rows.empty()) return isMovedComment() || addIfItCovers(other_, frame_);
    if (addIfItCovers(lead, second) || (!lead.hasCode() && addIfItCovers(second, lead))) return true;
    const std::set<std::string> leads = commentsIn(lead.text());
    if (std::ranges::any_of(commentsIn(second.text()), [&](const std::string& words) { return leads.contains(words); }))
      return addWithComments(lead, second) || (!lead.hasCode() && addWithComments(second, lead));
    add(lead, lead.rows, false);
    add(second, second.rows, false);
    return true;
  }

  /// Whether the other side has on a line of its own the comment that the frame has given to the line before.
  [[nodiscard]] bool isMovedComment() const {
    if (frame_.rows.begin == 0 || base_.rows.begin == 0 || other_.hasCode() || other_.remarks.idCount > 0 ||
        other_.remarks.words().empty())
      return false;
    const auto isBefore = [&](const Share& share) {
      const SideRow row{share.side, share.rows.begin - std::size_t{1}};
      return row.side->version().rows()[row.row].isCode && remarksIn(row.excerpt()).text == other_.remarks.text;
    };
    return isBefore(frame_) && !isBefore(base_) && !isBefore(other_);
  }

  bool addBlend(const Share& lead, const Share& second) {
    std::optional<Blend> line = blend(base_.first(), lead.first(), second.first(), trio_.otherLayoutCounts);
    if (!line) return false;
    if (line->text == lead.first().line().raw()) {
      add(lead, lead.rows);
    } else if (line->text == second.first().line().raw()) {
      add(second, second.rows);
    } else {
      addPart(parts_, {Part::Kind::Blend, frame_.rows, other_.rows, std::move(line)});
    }
    return true;
  }

  /// Takes the rows of `lead`, if `second` has no comment or ID that these would undo.
  bool addIfItCovers(const Share& lead, const Share& second) {
    const Remarks& remarks = second.remarks;
    const bool covers = (remarks.text == base_.remarks.text || remarks.text == lead.remarks.text) &&
                        (remarks.hasIdsOf(base_.remarks) || remarks.hasIdsOf(lead.remarks));
    if (covers) add(lead, lead.rows);
    return covers;
  }

  /// Takes the rows of `lead`, after the comments that `second` has added among those that they replace. Its blank
  /// lines yield.
  bool addWithComments(const Share& lead, const Share& second) {
    const std::set<std::string> before = commentsIn(base_.text());
    const std::set<std::string> leads = commentsIn(lead.text());
    const std::set<std::string> seconds = commentsIn(second.text());
    std::vector<Part> added;
    Remarks rest;
    for (std::size_t row = second.rows.begin; row < second.rows.end; ++row) {
      const SideRow one{second.side, row};
      const std::string words = remarksIn(one.excerpt()).words();
      const bool isNew = !words.empty() && !before.contains(words) && !leads.contains(words);
      const bool isCode = one.side->version().rows()[row].isCode;
      const Span here(frame_.rows.begin, frame_.rows.begin);
      if (!isNew || isCode) one.side->version().addRemarks({row, row + 1}, rest);
      if (!isNew) continue;
      added.push_back(isCode               ? Part{Part::Kind::Blend, here, {}, commentAlone(one)}
                      : &second == &frame_ ? Part{Part::Kind::Frame, {row, row + 1}}
                                           : Part{Part::Kind::Other, here, {row, row + 1}});
      if (isCode && !added.back().blend) return false;
    }
    const auto staysRemoved = [&](const std::string& words) {
      return seconds.contains(words) || (added.empty() && !leads.contains(words));
    };
    if (!std::ranges::all_of(before, staysRemoved) || !(rest.hasIdsOf(base_.remarks) || rest.hasIdsOf(lead.remarks)))
      return false;
    for (Part& part : added) addPart(parts_, std::move(part));
    add(lead, lead.rows);
    return true;
  }

  const Trio& trio_;
  Share base_;
  Share frame_;
  Share other_;
  std::vector<Part>& parts_;
};

template <typename Decide>
std::vector<Part> partsBy(const Trio& trio, const std::vector<Region>& regions, Decide decide) {
  std::vector<Part> parts;
  std::size_t done = 0;
  for (const Region& region : regions) {
    addPart(parts, {Part::Kind::Frame, {std::exchange(done, region.frame.end), region.frame.begin}});
    decide(region, parts);
  }
  addPart(parts, {Part::Kind::Frame, {done, trio.frame.version().size()}});
  return parts;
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

std::vector<Part> partsOf(const Trio& trio, const std::vector<Region>& regions) {
  return partsBy(trio, regions,
                 [&](const Region& region, std::vector<Part>& parts) { RegionMerger(trio, region, parts).run(); });
}

std::vector<Part> conflictsOf(const Trio& trio, const std::vector<Region>& regions) {
  return partsBy(trio, regions, [&](const Region& region, std::vector<Part>& parts) {
    const Share other(trio.other, region.other);
    const bool settled = other.says({trio.base, region.base}) || other.says({trio.frame, region.frame});
    addPart(parts, {settled ? Part::Kind::Frame : Part::Kind::Conflict, region.frame, region.other});
  });
}

}  // namespace cobfree
