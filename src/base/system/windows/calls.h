#pragma once

#include <windows.h>
// These need the one above.
#include <aclapi.h>
#include <bcrypt.h>
#include <sddl.h>
#include <shellapi.h>

#include <algorithm>
#include <bit>
#include <functional>
#include <string>
#include <string_view>
#include <system_error>

#include "base/system/files.h"

namespace cobfree {

/// Throws std::system_error. Its message is Windows' own, and it compares equal to the std::errc that it amounts to.
[[noreturn]] void throwSystemError(DWORD error = ::GetLastError());

inline void check(BOOL succeeded) {
  if (succeeded == FALSE) throwSystemError();
}

/// Repeats `call` for a few seconds while it fails as it does when an editor, an indexer or a virus scanner holds the
/// file. Some calls report that as a lack of rights. Returns the last error.
DWORD patiently(bool alsoIfDenied, const std::function<BOOL()>& call);

std::wstring widen(std::string_view text);
std::string narrow(std::wstring_view text);

/// The text of a call that takes a buffer and its size, and returns the size that it needs if that is too small.
std::string textFrom(const std::function<DWORD(wchar_t*, DWORD)>& call);

/// With the prefix `\\?\`, which lifts the limit of 260 characters and makes CON.cbl a file like any other. Throws
/// ERROR_INVALID_NAME for a name that Windows would read as something else, such as `..\a` or the stream `a:b`.
std::wstring nativePath(const std::string& path);

/// With backslashes and no prefix, as other programs expect it.
std::wstring plainPath(const std::string& path);

/// Others may go on reading, writing and renaming it. It may be a folder. Sets `error`, and is not open, if it fails.
File openHandle(const std::wstring& path, DWORD access, DWORD disposition, DWORD flags, DWORD& error);
/// The same, but it throws.
File openHandle(const std::wstring& path, DWORD access, DWORD disposition = OPEN_EXISTING, DWORD flags = 0);

void writeAll(HANDLE handle, std::string_view bytes);

/// Where an open file is, with the prefix; empty if its file system cannot tell.
std::string finalPathOf(const File& file);

inline HANDLE handleOf(const File& file) { return std::bit_cast<HANDLE>(file.handle()); }
inline File fileOf(HANDLE handle) { return handle == nullptr ? File() : File(std::bit_cast<Handle>(handle)); }

/// The most that one read or write is given.
inline DWORD portionOf(std::size_t size) {
  return static_cast<DWORD>(std::min<std::size_t>(size, std::size_t{1} << 24));
}

}  // namespace cobfree
