#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

namespace cobfree {

enum class Severity : std::uint8_t { Note, Warning, Error };

enum class Code : std::uint8_t {
#define CODE(constant, ...) constant,
#include "base/diagnostics/codes.def"
#undef CODE
};

/// The wording of one code. Messages, `cobfree explain`, the reports and the manual all read this.
struct CodeInfo {
  Code code;
  std::string_view name;
  Severity severity;
  std::string_view message;  ///< A fmt format string.
  std::string_view cause;
  std::string_view example;
  std::string_view remedy;
};

std::span<const CodeInfo> catalogue();
const CodeInfo& describe(Code code);
/// Whether a member gets this error only because another one stays as it is.
constexpr bool followsFromAnother(Code code) { return code == Code::CallerStays || code == Code::CopybookStaysFree; }
/// Whether this warning is of something that happened to people's files, or that they must see to, so that a quiet run
/// shows it too.
constexpr bool isAlarm(Code code) {
  return code == Code::Overwritten || code == Code::MuchPruned || code == Code::StaleOutput ||
         code == Code::OutputRestored;
}

/// Whether this warning is of text that only its place in area A gives its meaning.
constexpr bool restsOnAreaA(Code code) { return code == Code::MissingPeriod || code == Code::EntryLookalike; }
/// Whether the verifier found a result to say something else than its original.
constexpr bool isFailedCheck(Code code) {
  return code == Code::ProgramDiffers || code == Code::CommentLost || code == Code::IdLost;
}
std::optional<Code> codeNamed(std::string_view name);
std::string_view nameOf(Severity severity);

}  // namespace cobfree
