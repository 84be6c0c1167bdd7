#include <unistd.h>

#include <cstdio>

#include "base/system/native.h"
#include "base/system/posix/calls.h"

namespace cobfree {

void put(Stream stream, std::string_view text) {
  std::FILE* const file = stream == Stream::Results ? stdout : stderr;
  if (!text.empty() && (std::fwrite(text.data(), 1, text.size(), file) != text.size() || std::fflush(file) != 0))
    throwSystemError();
}

bool isTerminal(Stream stream) { return ::isatty(stream == Stream::Results ? STDOUT_FILENO : STDERR_FILENO) != 0; }

bool takesEscapes(Stream stream) { return isTerminal(stream); }

}  // namespace cobfree
