#include "report/review_items.h"

#include <set>

#include "system/sha256.h"
#include "text/scans.h"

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

}  // namespace

std::string fingerprintOf(const Source& before, const Source& after, const Edit& edit) {
  std::string text;
  appendLines(text, before, edit.before);
  appendLines(text, after, edit.after);
  return fingerprintOfText(text);
}

std::string fingerprintOf(const Source* source, const Diagnostic& diagnostic) {
  const std::size_t line = diagnostic.location.line;
  if (source == nullptr || line == 0 || line > source->lines.size())
    return fingerprintOfText(diagnostic.location.excerpt);
  std::string text;
  appendLines(text, *source, {line - 1, line});
  return fingerprintOfText(text);
}

std::string packedItemsOf(const Conversion& conversion, const Outcome& outcome) {
  const Source* source = conversion.intake.source ? &*conversion.intake.source : nullptr;
  std::set<std::string> items;
  if (outcome.status == Status::Converted && source != nullptr && conversion.result) {
    for (const Edit& edit : conversion.edits) {
      if (edit.rule != Rule::Header)
        items.insert(fmt::format("r{} {} ", nameOf(edit.rule), fingerprintOf(*source, *conversion.result, edit)));
    }
  }
  for (const Diagnostic& said : outcome.diagnostics) {
    if (said.severity != Severity::Note)
      items.insert(fmt::format("c{} {} ", describe(said.code).name, fingerprintOf(source, said)));
  }
  // A name stands once, before its fingerprints.
  std::string packed;
  std::string_view last;
  for (const std::string_view item : items) {
    const std::string_view name = item.substr(0, item.find(' ') + 1);
    packed.append(name == last ? "" : "=").append(item.substr(name == last ? name.size() : 0));
    last = name;
  }
  return packed;
}

void forEachItem(std::string_view packed, const std::function<void(const ReviewItem&)>& use) {
  for (ReviewItem item; !packed.empty();) {
    const std::string_view field = takeUntil(packed, ' ');
    if (field.starts_with('=')) {
      item = {field.starts_with("=r"), from(field, 2), {}};
    } else {
      item.fingerprint = field;
      use(item);
    }
  }
}

}  // namespace cobfree
