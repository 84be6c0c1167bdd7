#include "base/system/windows/calls.h"

#include <fmt/format.h>

#include "base/text/paths.h"

namespace cobfree {
namespace {

class WindowsErrors : public std::error_category {
 public:
  [[nodiscard]] const char* name() const noexcept override { return "Windows"; }

  [[nodiscard]] std::string message(int code) const override {
    std::array<wchar_t, 512> buffer{};
    const DWORD size =
        ::FormatMessageW(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK,
                         nullptr, static_cast<DWORD>(code), 0, buffer.data(), buffer.size(), nullptr);
    std::string text = narrow({buffer.data(), size});
    text.erase(text.find_last_not_of(". \r\n") + 1);
    return text.empty() ? fmt::format("Windows error {}", code) : text;
  }

  [[nodiscard]] std::error_condition default_error_condition(int code) const noexcept override {
    switch (code) {
      case ERROR_ACCESS_DENIED:
      case ERROR_PRIVILEGE_NOT_HELD:
        return std::errc::permission_denied;
      case ERROR_INVALID_FUNCTION:
      case ERROR_INVALID_PARAMETER:
      case ERROR_NOT_SUPPORTED:
        return std::errc::not_supported;
      case ERROR_BROKEN_PIPE:
      case ERROR_NO_DATA:
      case ERROR_PIPE_NOT_CONNECTED:
        return std::errc::broken_pipe;
      default:
        return {code, *this};
    }
  }
};

bool isNativeName(std::string_view name) {
  return std::ranges::none_of(name, [](char c) { return byteOf(c) < ' ' || contains(R"(\:*?"<>|)", c); });
}

}  // namespace

void throwSystemError(DWORD error) {
  static const WindowsErrors category;
  throw std::system_error(static_cast<int>(error), category);
}

DWORD patiently(bool alsoIfDenied, const std::function<BOOL()>& call) {
  constexpr DWORD kLongestPause = 2048;
  for (DWORD pause = 8;; pause *= 2) {
    const DWORD error = call() != FALSE ? ERROR_SUCCESS : ::GetLastError();
    const bool held = error == ERROR_SHARING_VIOLATION || error == ERROR_LOCK_VIOLATION ||
                      (alsoIfDenied && error == ERROR_ACCESS_DENIED);
    if (!held || pause > kLongestPause) return error;
    ::Sleep(pause);
  }
}

std::wstring widen(std::string_view text) {
  std::wstring wide(text.size(), L'\0');
  const auto size = static_cast<int>(text.size());
  wide.resize(static_cast<std::size_t>(::MultiByteToWideChar(CP_UTF8, 0, text.data(), size, wide.data(), size)));
  return wide;
}

std::string narrow(std::wstring_view text) {
  std::string bytes(3 * text.size(), '\0');
  bytes.resize(
      static_cast<std::size_t>(::WideCharToMultiByte(CP_UTF8, 0, text.data(), static_cast<int>(text.size()),
                                                     bytes.data(), static_cast<int>(bytes.size()), nullptr, nullptr)));
  return bytes;
}

std::string textFrom(const std::function<DWORD(wchar_t*, DWORD)>& call) {
  for (std::wstring buffer(MAX_PATH, L'\0');;) {
    const DWORD size = call(buffer.data(), static_cast<DWORD>(buffer.size()));
    if (size < buffer.size()) return narrow({buffer.data(), size});
    buffer.resize(size + 1);
  }
}

std::wstring plainPath(const std::string& path) {
  std::string whole = absolutePath(path);
  // A drive without a backslash would be the volume itself, and a share wants one too.
  if (std::ranges::count(whole, '/') == (whole.starts_with("//") ? 3 : 0)) whole += '/';
  if (!isNativeName(from(whole, whole.starts_with("//") ? 3 : 2))) throwSystemError(ERROR_INVALID_NAME);
  std::ranges::replace(whole, '/', '\\');
  return widen(whole);
}

std::wstring nativePath(const std::string& path) {
  std::wstring plain = plainPath(path);
  if (plain.starts_with(LR"(\\?\)")) return plain;
  return plain.starts_with(LR"(\\)") ? LR"(\\?\UNC)" + plain.substr(1) : LR"(\\?\)" + plain;
}

File openHandle(const std::wstring& path, DWORD access, DWORD disposition, DWORD flags, DWORD& error) {
  HANDLE handle = INVALID_HANDLE_VALUE;
  error = patiently(false, [&] {
    handle =
        ::CreateFileW(path.c_str(), access, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                      disposition, flags | (disposition == OPEN_EXISTING ? FILE_FLAG_BACKUP_SEMANTICS : 0), nullptr);
    return handle != INVALID_HANDLE_VALUE;
  });
  return fileOf(handle);
}

File openHandle(const std::wstring& path, DWORD access, DWORD disposition, DWORD flags) {
  DWORD error = 0;
  File file = openHandle(path, access, disposition, flags, error);
  if (!file.isOpen()) throwSystemError(error);
  return file;
}

void writeAll(HANDLE handle, std::string_view bytes) {
  for (DWORD count = 0; !bytes.empty(); bytes.remove_prefix(count))
    check(::WriteFile(handle, bytes.data(), portionOf(bytes.size()), &count, nullptr));
}

std::string finalPathOf(const File& file) {
  return textFrom(
      [&](wchar_t* buffer, DWORD size) { return ::GetFinalPathNameByHandleW(handleOf(file), buffer, size, 0); });
}

}  // namespace cobfree
