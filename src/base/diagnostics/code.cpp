#include "base/diagnostics/code.h"

#include <array>

namespace cobfree {
namespace {

using enum Severity;

constexpr auto kCatalogue = std::to_array<CodeInfo>({
#define CODE(constant, ...) {Code::constant, __VA_ARGS__},
#include "base/diagnostics/codes.def"
#undef CODE
});

}  // namespace

std::span<const CodeInfo> catalogue() { return kCatalogue; }

const CodeInfo& describe(Code code) { return kCatalogue.at(static_cast<std::size_t>(code)); }

std::optional<Code> codeNamed(std::string_view name) {
  for (const CodeInfo& info : kCatalogue) {
    if (info.name == name) return info.code;
  }
  return std::nullopt;
}

std::string_view nameOf(Severity severity) {
  constexpr std::array<std::string_view, 3> kNames{"note", "warning", "error"};
  return kNames.at(static_cast<std::size_t>(severity));
}

}  // namespace cobfree
