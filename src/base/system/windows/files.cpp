
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/system/windows/calls.h"
#include "base/text/characters.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

std::uint64_t joined(DWORD high, DWORD low) { return std::uint64_t{high} << 32 | low; }

bool meansNothingThere(int error) {
  return error == ERROR_FILE_NOT_FOUND || error == ERROR_PATH_NOT_FOUND || error == ERROR_INVALID_NAME ||
         error == ERROR_DIRECTORY;
}

/// Symbolic links and junctions lead elsewhere. Other reparse points, such as OneDrive's, are the file itself.
bool leadsElsewhere(HANDLE handle) {
  FILE_ATTRIBUTE_TAG_INFO tag{};
  return ::GetFileInformationByHandleEx(handle, FileAttributeTagInfo, &tag, sizeof tag) != FALSE &&
         IsReparseTagNameSurrogate(tag.ReparseTag) != 0;
}

/// In nanoseconds since 1970. FAT has no time of change, only one of writing.
std::uint64_t changeTimeOf(HANDLE handle) {
  constexpr LONGLONG kTicksBefore1970 = 116'444'736'000'000'000;
  FILE_BASIC_INFO times{};
  check(::GetFileInformationByHandleEx(handle, FileBasicInfo, &times, sizeof times));
  const LONGLONG ticks = times.ChangeTime.QuadPart != 0 ? times.ChangeTime.QuadPart : times.LastWriteTime.QuadPart;
  return static_cast<std::uint64_t>(std::max(ticks, kTicksBefore1970) - kTicksBefore1970) * 100;
}

}  // namespace

File::~File() {
  if (isOpen()) ::CloseHandle(handleOf(*this));
}

File File::open(const std::string& path) { return openHandle(nativePath(path), GENERIC_READ); }

File File::openStream(const std::string& path) {
  if (path != "-") return open(path);
  HANDLE copy = nullptr;
  check(::DuplicateHandle(::GetCurrentProcess(), ::GetStdHandle(STD_INPUT_HANDLE), ::GetCurrentProcess(), &copy, 0,
                          FALSE, DUPLICATE_SAME_ACCESS));
  return fileOf(copy);
}

FileStatus File::status() const {
  HANDLE handle = handleOf(*this);
  if (const DWORD type = ::GetFileType(handle); type != FILE_TYPE_DISK)
    return {type == FILE_TYPE_PIPE ? FileKind::Pipe : FileKind::Device, 0644};
  BY_HANDLE_FILE_INFORMATION info{};
  check(::GetFileInformationByHandle(handle, &info));
  const auto has = [&](DWORD attribute) { return (info.dwFileAttributes & attribute) != 0; };
  const bool folder = has(FILE_ATTRIBUTE_DIRECTORY);
  const std::uint64_t index = joined(info.nFileIndexHigh, info.nFileIndexLow);
  return {.kind = has(FILE_ATTRIBUTE_REPARSE_POINT) && leadsElsewhere(handle) ? FileKind::Link
                  : folder                                                    ? FileKind::Folder
                                                                              : FileKind::Regular,
          .mode = folder                         ? 0755U
                  : has(FILE_ATTRIBUTE_READONLY) ? 0444U
                                                 : 0644U,
          .size = joined(info.nFileSizeHigh, info.nFileSizeLow),
          .device = info.dwVolumeSerialNumber,
          // Some network drives number no files.
          .inode = index != 0 && ~index != 0 ? index : digestOf(foldCase(finalPathOf(*this))).low,
          .changedAt = changeTimeOf(handle)};
}

std::size_t File::readAt(std::size_t offset, char* data, std::size_t size) const {
  DWORD count = 0;
  const DWORD error = patiently(false, [&] {
    OVERLAPPED place{};
    place.Offset = static_cast<DWORD>(offset);
    place.OffsetHigh = static_cast<DWORD>(offset >> 32);
    return ::ReadFile(handleOf(*this), data, portionOf(size), &count, &place);
  });
  if (error != ERROR_SUCCESS && error != ERROR_HANDLE_EOF) throwSystemError(error);
  return count;
}

std::size_t File::readOn(char* data, std::size_t size) const {
  for (DWORD count = 0;;) {
    if (::ReadFile(handleOf(*this), data, portionOf(size), &count, nullptr) == FALSE) {
      if (::GetLastError() == ERROR_BROKEN_PIPE) return 0;
      throwSystemError();
    }
    // A write of nothing comes through a pipe as a read of nothing. That is no end while the pipe can be looked into.
    if (count > 0 || ::PeekNamedPipe(handleOf(*this), nullptr, 0, nullptr, nullptr, nullptr) == FALSE) return count;
  }
}

std::optional<std::size_t> File::skipHole(std::size_t offset) const {
  return offset < status().size ? std::optional(offset) : std::nullopt;
}

std::optional<FileStatus> statusOf(const std::string& path, bool followLinks) {
  if (path.empty()) return std::nullopt;
  try {
    DWORD error = 0;
    const File file = openHandle(nativePath(path), FILE_READ_ATTRIBUTES, OPEN_EXISTING,
                                 followLinks ? 0 : FILE_FLAG_OPEN_REPARSE_POINT, error);
    if (file.isOpen()) return file.status();
    if (meansNothingThere(static_cast<int>(error))) return std::nullopt;
    throwSystemError(error);
  } catch (const std::system_error& error) {
    if (!meansNothingThere(error.code().value())) throw;
    return std::nullopt;
  }
}

std::vector<std::pair<std::string, FileKind>> listFolder(const std::string& folder) {
  std::wstring pattern = nativePath(folder);
  pattern += pattern.ends_with(L'\\') ? L"*" : L"\\*";
  WIN32_FIND_DATAW entry{};
  HANDLE first = ::FindFirstFileExW(pattern.c_str(), FindExInfoBasic, &entry, FindExSearchNameMatch, nullptr,
                                    FIND_FIRST_EX_LARGE_FETCH);
  // The top of a drive has no . and .., and so may have nothing.
  if (first == INVALID_HANDLE_VALUE && ::GetLastError() == ERROR_FILE_NOT_FOUND && isFolder(folder)) return {};
  if (first == INVALID_HANDLE_VALUE) throwSystemError();
  const std::unique_ptr<void, decltype(&::FindClose)> search(first, ::FindClose);
  std::vector<std::pair<std::string, FileKind>> entries;
  do {
    std::string name = narrow(entry.cFileName);
    const bool plain = (entry.dwFileAttributes & (FILE_ATTRIBUTE_DIRECTORY | FILE_ATTRIBUTE_REPARSE_POINT)) == 0;
    if (name != "." && name != "..")
      entries.emplace_back(std::move(name), plain ? FileKind::Regular : FileKind::Unknown);
  } while (::FindNextFileW(search.get(), &entry) != FALSE);
  if (::GetLastError() != ERROR_NO_MORE_FILES) throwSystemError();
  return entries;
}

bool isWritableFolder(const std::string& folder) {
  try {
    return openHandle(nativePath(folder), FILE_ADD_FILE).isOpen();
  } catch (const std::system_error&) {
    return false;
  }
}

std::string sha256Of(std::string_view bytes) {
  const auto expect = [](NTSTATUS status) {
    if (status < 0) throw RunError("Windows cannot compute SHA-256");
  };
  static BCRYPT_ALG_HANDLE algorithm = [&] {
    BCRYPT_ALG_HANDLE opened = nullptr;
    expect(::BCryptOpenAlgorithmProvider(&opened, BCRYPT_SHA256_ALGORITHM, nullptr, 0));
    return opened;
  }();
  std::array<unsigned char, 32> digest{};
  expect(::BCryptHash(algorithm, nullptr, 0, std::bit_cast<PUCHAR>(bytes.data()), static_cast<ULONG>(bytes.size()),
                      digest.data(), digest.size()));
  return fmt::format("{:02x}", fmt::join(digest, ""));
}

}  // namespace cobfree
