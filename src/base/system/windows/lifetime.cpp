#include "base/system/lifetime.h"

#include <cstdlib>

#include "base/system/native.h"
#include "base/system/windows/calls.h"
#include "base/text/paths.h"

namespace cobfree {
namespace {

/// Windows calls it on a thread of its own, for Ctrl-C, Ctrl-Break and a console that is closed.
BOOL WINAPI onInterrupt(DWORD /*event*/) {
  clearUpForExit();
  return ::TerminateProcess(::GetCurrentProcess(), STATUS_CONTROL_C_EXIT);
}

/// Nobody else can open it meanwhile.
File openAlone(const std::string& path, DWORD disposition) {
  return fileOf(::CreateFileW(nativePath(path).c_str(), GENERIC_WRITE, 0, nullptr, disposition, 0, nullptr));
}

}  // namespace

void prepareProcess() {
  // A nightly job must not wait at a dialogue about a drive or a child that has crashed.
  ::SetErrorMode(SEM_FAILCRITICALERRORS | SEM_NOGPFAULTERRORBOX | SEM_NOOPENFILEERRORBOX);
  ::SetConsoleCtrlHandler(onInterrupt, TRUE);
}

// What a shell reports for SIGPIPE.
void endByClosedPipe() { std::_Exit(141); }

// The words of `main` have lost what the machine's code page lacks.
std::vector<std::string> commandWords(int count, char** /*words*/) {
  const std::unique_ptr<wchar_t*, decltype(&::LocalFree)> wide(::CommandLineToArgvW(::GetCommandLineW(), &count),
                                                               ::LocalFree);
  std::vector<std::string> words;
  for (int at = 1; wide && at < count; ++at) words.push_back(narrow(wide.get()[at]));
  return words;
}

std::string environment(const char* name) {
  return textFrom(
      [&](wchar_t* buffer, DWORD size) { return ::GetEnvironmentVariableW(widen(name).c_str(), buffer, size); });
}

std::uint64_t processNumber() { return ::GetCurrentProcessId(); }

void killGroup(Handle group) { ::TerminateJobObject(std::bit_cast<HANDLE>(group), STATUS_CONTROL_C_EXIT); }

std::string temporaryFolder() {
  return pathFrom(textFrom([](wchar_t* buffer, DWORD size) { return ::GetTempPathW(size, buffer); }));
}

std::optional<std::string> makePrivateFolder(const std::string& start) {
  // All rights for the owner and the system, handed down to what is made inside, and none from above.
  SECURITY_ATTRIBUTES rights{sizeof rights, nullptr, FALSE};
  if (::ConvertStringSecurityDescriptorToSecurityDescriptorW(L"D:P(A;OICI;FA;;;OW)(A;OICI;FA;;;SY)", SDDL_REVISION_1,
                                                             &rights.lpSecurityDescriptor, nullptr) == FALSE)
    return std::nullopt;
  const std::unique_ptr<void, decltype(&::LocalFree)> owned(rights.lpSecurityDescriptor, ::LocalFree);
  for (unsigned number = 0;; ++number) {
    const std::string path = fmt::format("{}{}-{}", start, processNumber(), number);
    if (::CreateDirectoryW(nativePath(path).c_str(), &rights) != FALSE) return path;
    if (::GetLastError() != ERROR_ALREADY_EXISTS) return std::nullopt;
  }
}

File claimFolder(const std::string& folder, std::string_view mark) {
  return openAlone(below(folder, mark), CREATE_NEW);
}

bool isAbandoned(const std::string& folder, std::string_view mark) {
  return statusAt(folder).kind == FileKind::Folder && openAlone(below(folder, mark), OPEN_EXISTING).isOpen();
}

}  // namespace cobfree
