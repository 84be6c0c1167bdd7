#include <mutex>

#include "base/system/native.h"
#include "base/system/windows/calls.h"

namespace cobfree {
namespace {

HANDLE standardHandle(Stream stream) {
  return ::GetStdHandle(stream == Stream::Results ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

}  // namespace

// A console shows characters, whatever its code page. Files and pipes get the very bytes.
void put(Stream stream, std::string_view text) {
  static std::mutex mutex;
  const std::scoped_lock lock(mutex);
  if (!isTerminal(stream)) return writeAll(standardHandle(stream), text);
  const std::wstring wide = widen(text);
  DWORD count = 0;
  for (std::wstring_view rest = wide; !rest.empty(); rest.remove_prefix(count))
    check(::WriteConsoleW(standardHandle(stream), rest.data(), portionOf(rest.size()), &count, nullptr));
}

bool isTerminal(Stream stream) {
  DWORD mode = 0;
  return ::GetConsoleMode(standardHandle(stream), &mode) != FALSE;
}

bool takesEscapes(Stream stream) {
  DWORD mode = 0;
  return ::GetConsoleMode(standardHandle(stream), &mode) != FALSE &&
         ::SetConsoleMode(standardHandle(stream),
                          mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING) != FALSE;
}

}  // namespace cobfree
