#include "member/detect/trial.h"

#include "cobol/lines/directive.h"

namespace cobfree {
namespace {

/// Micro Focus's `$SET MFCOMMENT`, among the lines that open the member.
bool declaresColumn1(std::string_view text) {
  constexpr std::size_t kOpeningLines = 8;
  for (std::size_t count = 0; count < kOpeningLines && !text.empty(); ++count) {
    const std::string_view line = takeLine(text);
    const std::string_view card = from(line, line.find('$'));
    if (!startsDirective(card) || contains(line.substr(0, line.size() - card.size()), '*')) continue;
    if (findIgnoringCase(card, " MFCOMMENT") != kNone) return true;
  }
  return false;
}

AmendmentRules rulesFor(const Subject& subject) {
  return subject.isResult ? AmendmentRules{.keepsNumbers = true} : subject.settings.format.amendments;
}

}  // namespace

Candidate usualReading(const Text& text, const Settings& settings) {
  const FormatOptions& options = settings.format;
  Candidate usual{{.storage = text.storage,
                   .prefix = options.prefix.value_or(Prefix::None),
                   .form = options.form.value_or(Form::Fixed),
                   .rightMargin = options.rightMargin.value_or(kStandardMargin),
                   .variableMargin = options.variableMargin.value_or(options.usualVariableMargin),
                   .commentIndicators = options.commentIndicators,
                   .vendorComments = options.vendorComments.value_or(VendorComments{}),
                   .statements = options.statements,
                   .column1Debugging = settings.debugging == DebuggingStyle::Column1},
                  options.form.has_value()};
  Reading& reading = usual.reading;
  reading.vendorComments.column1 = reading.vendorComments.column1 || declaresColumn1(text.chars);
  // A directive in the first line speaks for the member: a result of an earlier run has one, whatever the profile says.
  std::string_view rest = text.chars;
  const std::string_view line = takeLine(rest);
  const std::string_view first = trimLeft(line);
  if (startsDirective(first) && parseSourceDirective(trimRight(first.substr(0, first.find("*>"))))) {
    usual.formIsGiven = true;
    reading.prefix = Prefix::None;
    // Micro Focus's directive brings its debugging lines with it.
    reading.column1Debugging = reading.column1Debugging || first.starts_with('$');
    if (line.size() - first.size() >= kSequenceWidth) {
      reading.form = Form::Fixed;
    } else if (!options.form) {
      reading.form = Form::Free;
    }
  }
  return usual;
}

void carryOut(Trial& trial, Text text, const Subject& subject, std::size_t mostErrors) {
  Diagnostics said;
  Source& source = trial.source.emplace(read(std::move(text), trial.reading, said));
  for (const Diagnostic& one : said) (one.severity == Severity::Error ? trial.faults : trial.remarks).add(one);
  trial.parsed = source.parseUpTo(mostErrors);
  bool whole = trial.parsed.syntaxErrors.size() < mostErrors;
  if (!whole && trial.faults.empty() && mostErrors == kMostSyntaxErrors && mayBeDialect(trial)) {
    trial.parsed = source.parseUpTo(kNone);
    whole = true;
  }
  if (const std::optional<Token>& token = trial.parsed.precompiled)
    source.notePrecompiled({"IDMS-CONTROL SECTION", token->line(), 0});
  if (trial.faults.empty()) {
    Names names(source);
    trial.outside = judgeMargins(source, subject.path, names, rulesFor(subject));
    findFaults(trial, subject.settings, names);
    if (trial.faults.empty() && whole) sortSyntaxErrors(trial, subject);
  }
  // A member may have many trials, and few of those that fail are looked at again.
  if (!trial.makesSense()) source.forgetSyntax();
}

Source readAgain(const Subject& subject, const Reading& reading, const MarginVerdicts& verdicts) {
  Diagnostics ignored;
  Source source =
      read(decode(subject.bytes, reading.storage, subject.settings.text, ignored).value(), reading, ignored);
  readMargins(source, verdicts, rulesFor(subject));
  return source;
}

}  // namespace cobfree
