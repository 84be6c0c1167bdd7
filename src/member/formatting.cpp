#include "member/conversion.h"
#include "member/verify/verify.h"

namespace cobfree {
namespace {

/// `edits`, after some lines of their result were `joined`. Changes that overlap become one, under the first rule.
std::vector<Edit> afterJoining(const std::vector<Edit>& edits, const std::vector<Span>& joined) {
  std::vector<Edit> all;
  auto edit = edits.begin();
  auto join = joined.begin();
  std::ptrdiff_t ahead = 0;  // How many more lines the source has had so far.
  std::size_t removed = 0;
  const auto inSource = [&](std::size_t line) {
    return static_cast<std::size_t>(static_cast<std::ptrdiff_t>(line) + ahead);
  };
  while (edit != edits.end() || join != joined.end()) {
    const bool editIsFirst = join == joined.end() || (edit != edits.end() && edit->after.begin <= join->begin);
    std::size_t end = editIsFirst ? edit->after.begin : join->begin;
    const std::pair begin(inSource(end), end - removed);
    Rule rule = Rule::LinesJoined;
    for (bool first = true;; first = false) {
      if (first ? editIsFirst : edit != edits.end() && edit->after.begin < end) {
        end = std::max<std::size_t>(end, edit->after.end);
        ahead = std::ptrdiff_t{edit->before.end} - std::ptrdiff_t{edit->after.end};
        rule = std::min(rule, (edit++)->rule);
      } else if (first || (join != joined.end() && join->begin < end)) {
        end = std::max<std::size_t>(end, join->end);
        removed += (join++)->size() - 1;
      } else {
        break;
      }
    }
    all.push_back({{begin.first, inSource(end)}, {begin.second, end - removed}, rule});
  }
  return all;
}

/// Sets the bytes and the result of `done`, or its error.
void storeAndVerify(std::string_view bytes, const Source& source, const Tidying& tidying, const Settings& settings,
                    const ReadBack& readBack, Formatting& done) {
  std::vector<bool> dropped(source.lines.size());
  for (const Span& lines : tidying.joined)
    std::fill(dropped.begin() + lines.begin + 1, dropped.begin() + lines.end, true);
  Diagnostics errors;
  std::optional<Bytes> stored =
      StoredLines(bytes, source.text.storage).replacing(tidying.lines, *source.text.encoding, errors, dropped);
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
}

}  // namespace

Formatting formatText(std::string_view bytes, const Source& source, const Settings& settings, const ReadBack& readBack,
                      std::vector<Edit> edits) {
  // Words that have moved may have come to stand in a column. So the result is laid out again until it stays.
  constexpr int kMostPasses = 6;
  Tidying tidying = tidy(source, settings, settings.layout.keywords);
  Formatting done{{}, {}, std::move(edits), std::move(tidying.misleading), tidying.sentences, {}};
  for (int pass = 0; pass < kMostPasses && !tidying.changesNothing(); ++pass) {
    Formatting next;
    storeAndVerify(done.result ? done.bytes.view() : bytes, done.result ? *done.result : source, tidying, settings,
                   readBack, next);
    done.error = std::move(next.error);
    done.result = std::move(next.result);
    if (!done.result) break;
    done.bytes = std::move(next.bytes);
    done.edits = afterJoining(done.edits, tidying.joined);
    tidying = tidy(*done.result, settings, KeywordCase::Keep);
  }
  return done;
}

}  // namespace cobfree
