#include "reading/trial.h"

#include "format/directive.h"
#include "format/reader.h"
#include "reading/flaws.h"

namespace cobfree {
namespace {

bool leavesLiteralShort(const Source& source) {
  return std::ranges::any_of(source.joints,
                             [&](const Joint& joint) { return paddedLineBefore(source, joint) != nullptr; });
}

void warnOfVariableMargin(const Source& source, Diagnostics& remarks) {
  constexpr std::size_t kNarrowerMargin = 250;
  const auto warn = [&](const Line& line, std::string_view what) {
    remarks.add(diagnose(Code::VariableMargin, source.locate(static_cast<std::size_t>(&line - source.lines.data())),
                         what, source.reading.variableMargin));
  };
  for (const Joint& joint : source.joints) {
    const Line* padded = paddedLineBefore(source, joint);
    if (padded != nullptr && padded->format.form == Form::Variable) warn(*padded, "the value of this literal");
  }
  for (const Line& line : source.lines) {
    if (line.format.form == Form::Variable && line.hasProgramText() &&
        (line.code.end > kNarrowerMargin || line.overflows))
      warn(line, "the end of this line");
  }
}

}  // namespace

Reading usualReading(const Text& text, const Settings& settings) {
  const FormatOptions& options = settings.format;
  Reading reading{.storage = text.storage,
                  .prefix = options.prefix.value_or(Prefix::None),
                  .form = options.form.value_or(Form::Fixed),
                  .rightMargin = options.rightMargin.value_or(kStandardMargin),
                  .variableMargin = options.variableMargin.value_or(options.usualVariableMargin),
                  .commentIndicators = options.commentIndicators,
                  .vendorComments = options.vendorComments.value_or(VendorComments{})};
  // A directive in the first line speaks for the member: a result of an earlier run has one, whatever the profile says.
  std::string_view rest = text.chars;
  const std::string_view line = takeLine(rest);
  const std::string_view first = trimLeft(line);
  if (startsDirective(first) && parseSourceDirective(trimRight(first.substr(0, first.find("*>"))))) {
    reading.prefix = Prefix::None;
    if (line.size() - first.size() >= kSequenceWidth) {
      reading.form = Form::Fixed;
    } else if (!options.form) {
      reading.form = Form::Free;
    }
  }
  return reading;
}

Trial tryReading(Text text, const Reading& reading, const Settings& settings, Margins margins, bool isUsual) {
  Trial trial{reading, {}, {}, {}};
  Diagnostics said;
  Source& source = trial.source.emplace(read(std::move(text), reading, said));
  for (const Diagnostic& one : said) {
    // A debugging line may be broken by the member's own mistake. But no rival may hide an open literal in one.
    const bool broken = one.code == Code::BrokenDebugging;
    (broken || one.severity == Severity::Error ? trial.flaws : trial.remarks)
        .add(broken && !isUsual ? diagnose(Code::UnclosedLiteral, one.location) : one);
  }
  if (trial.flaws.failed()) return trial;

  Names names(source);
  Diagnostics judged;
  const Outside outside = judgeMargins(
      source, names, margins == Margins::Judged ? settings.format.amendments : AmendmentRules{.keepsNumbers = true},
      judged);
  trial.remarks.add(judged);
  findFlaws({source, settings, names, outside, isUsual}, trial.flaws);
  if (!settings.format.variableMargin) warnOfVariableMargin(source, trial.remarks);
  trial.leavesDoubt =
      std::ranges::any_of(outside.right, [](const Outside::Text& one) { return !one.isId; }) ||
      std::ranges::any_of(outside.left,
                          [](const Outside::Text& one) { return one.isId && !hasShapeOfId(trim(one.text)); }) ||
      leavesLiteralShort(source);
  return trial;
}

}  // namespace cobfree
