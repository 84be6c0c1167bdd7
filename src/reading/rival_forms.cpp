#include "grammar/vocabulary.h"
#include "reading/rivals.h"

namespace cobfree {
namespace {

/// What the lines show of a format without a sequence area.
struct Look {
  bool codeOnLeft = false;  ///< Some line opens like COBOL before column 8.
  bool headerOnLeft = false;
  bool floatingComments = false;
  bool indicatorsInColumn7 = false;
  bool indicatorsInColumn1 = false;
  bool onlyIndicators = true;  ///< Column 1 holds nothing else.
  bool inColumn2 = false;
  bool needsCards = false;  ///< A hyphen follows a line that is short of the margin, or a D touches the text.
  bool xopenLines = false;  ///< `D ` or a minus sign in column 1.
  bool pastMargin = false;  ///< Program text runs past the margin of a trimmed card.
  std::size_t lines = 0;
  std::size_t lastSize = 0;
  std::size_t wholeCards = 0;
  std::size_t atMargin = 0;
};

void lookAtColumn1(std::string_view line, std::size_t margin, Look& look) {
  const std::string_view text = trimRight(line);
  const bool debugging =
      upper(text[0]) == 'D' && !startsCobolLine(leadingWord(text)) &&
      (look.inColumn2 || (text.substr(1).starts_with(' ') && isVerb(leadingWord(trimLeft(text.substr(1))))));
  const bool indicator = contains("*/-", text[0]) || debugging;
  look.indicatorsInColumn1 = look.indicatorsInColumn1 || indicator || text[0] == '\\' || text[0] == '?';
  look.onlyIndicators = look.onlyIndicators && (indicator || text[0] == ' ');
  look.inColumn2 = look.inColumn2 || (text[0] == ' ' && text.find_first_not_of(' ') <= kAreaAWidth);
  look.needsCards =
      look.needsCards || (text[0] == '-' && look.lastSize != margin) || (debugging && !text.starts_with("D "));
  look.xopenLines = look.xopenLines || (debugging && text.starts_with("D ")) || text.starts_with("- ");
  look.pastMargin = look.pastMargin || (text.size() > margin && !contains("*/", text[0]));
  look.wholeCards += line.size() == margin + kIdentificationWidth || line.size() == margin ? 1 : 0;
  look.atMargin += text.size() == margin ? 1 : 0;
  look.lastSize = line.size();
  ++look.lines;
}

Look lookAt(std::string_view rest, std::size_t margin) {
  Look look;
  while (!rest.empty()) {
    const std::string_view line = takeLine(rest);
    const std::string_view text = trim(line);
    if (text.empty() || line.starts_with("-INC ")) continue;
    const auto begin = static_cast<std::size_t>(text.data() - line.data());
    const bool floating = text.starts_with("*>") || text.starts_with(">>") || text.starts_with("$SET");
    look.floatingComments = look.floatingComments || text.starts_with("*>");
    look.indicatorsInColumn7 =
        look.indicatorsInColumn7 || (begin == kSequenceWidth && !floating && contains("*/-", text[0]));
    if (begin <= kSequenceWidth) {
      const std::string_view word = leadingWord(text);
      const bool paragraph = !word.empty() && text.substr(word.size()) == ".";
      look.codeOnLeft = look.codeOnLeft || (floating && begin < kSequenceWidth) || startsCobolLine(word) ||
                        isLevelNumber(word) || paragraph || text == ".";
      look.headerOnLeft = look.headerOnLeft || startsHeader(text);
    }
    if (!floating) lookAtColumn1(line, margin, look);
  }
  return look;
}

}  // namespace

void proposeForms(const Trial& trial, const Settings& settings, std::vector<Reading>& rivals) {
  const Source& source = trial.source.value();
  const Reading& tried = source.reading;
  const std::optional<Form> pinned = settings.format.form;
  // A book need not have its callers' form: some compilers look at each file.
  if (tried.form != Form::Fixed && !pinned) rivals.emplace_back(tried).form = Form::Fixed;
  if ((tried.form != Form::Fixed && tried.form != Form::Free) || tried.prefix != Prefix::None ||
      tried.rightMargin != settings.islandMargin() ||
      tried.vendorComments.column1 != settings.format.vendorComments.value_or(VendorComments{}).column1 ||
      tried.storage.tabWidth != settings.text.tabWidth.value_or(kUsualTabWidth) || (pinned && pinned != Form::Fixed)) {
    return;
  }
  const Look look = lookAt(source.text.chars, tried.rightMargin - kSequenceWidth);
  const auto propose = [&](Form form) { rivals.emplace_back(tried).form = form; };
  if (pinned) {
    // Whatever the profile says, a member whose headers stand before column 7 has no sequence area to lose.
    if (tried.form == Form::Fixed && look.headerOnLeft) propose(Form::Free);
    return;
  }
  const bool indentedFree = look.floatingComments && !look.indicatorsInColumn7;
  const bool swallowed = std::ranges::any_of(source.lines, [](const Line& line) {
    return line.commentKind == CommentKind::Entry && startsHeader(line.codeText());
  });
  if (tried.form == Form::Fixed && (look.codeOnLeft || indentedFree || swallowed)) propose(Form::Free);
  if (!look.indicatorsInColumn1 && tried.form == Form::Fixed) return;

  const bool cutFromCards =
      look.onlyIndicators && (2 * look.wholeCards > look.lines || (look.atMargin > 1 && !look.pastMargin));
  // Terminal format cuts nothing off, so it comes first unless the lines end where cards do, and that matters.
  if (!cutFromCards || !(look.needsCards || look.pastMargin)) propose(Form::Terminal);
  if (cutFromCards || (look.onlyIndicators && look.inColumn2 && !look.pastMargin)) propose(Form::Trimmed);
  if (!cutFromCards && look.xopenLines) propose(Form::XOpen);
}

}  // namespace cobfree
