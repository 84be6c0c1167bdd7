#include "member/formatting.h"

#include "base/text/stored_lines.h"
#include "member/verify/verify.h"

namespace cobfree {

Formatting formatText(std::string_view bytes, const Source& source, const Settings& settings,
                      const ReadBack& readBack) {
  Tidying tidying = tidy(source, settings);
  Formatting done{{}, {}, std::move(tidying.misleading), tidying.sentences, {}};
  if (tidying.changesNothing()) return done;
  Diagnostics errors;
  std::optional<Bytes> stored =
      StoredLines(bytes, source.text.storage).replacing(tidying.lines, *source.text.encoding, errors);
  if (stored) done.result = readBack((done.bytes = std::move(*stored)).view(), errors);
  if (const Diagnostic* error = errors.first(Severity::Error); !done.result) {
    done.error =
        diagnose(Code::NotFormatted, {},
                 error == nullptr ? "the result would not be taken for COBOL"
                                  : fmt::format("in line {} of the result, {}", error->location.line, error->message));
  } else if (const std::optional<Difference> difference = compareRespaced(source, *done.result, settings)) {
    done.error =
        diagnose(Code::NotFormatted, difference->original, diagnose(difference->code, {}, difference->detail).message);
    done.result.reset();
  }
  return done;
}

}  // namespace cobfree
