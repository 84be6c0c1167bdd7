#include "base/system/process.h"

#include <thread>

#include "base/system/lifetime.h"
#include "base/system/native.h"
#include "base/system/windows/calls.h"
#include "base/text/paths.h"
#include "base/text/text.h"

namespace cobfree {
namespace {

/// So that the child's C library reads it back: backslashes are special only before a quote.
std::string quotedWord(std::string_view word) {
  std::string text = "\"";
  std::size_t backslashes = 0;
  for (const char c : word) {
    text.append(c == '"' ? backslashes + 1 : 0, '\\').push_back(c);
    backslashes = c == '\\' ? backslashes + 1 : 0;
  }
  return text.append(backslashes, '\\') + '"';
}

struct Pipe {
  File readEnd, writeEnd;

  Pipe() {
    std::array<HANDLE, 2> ends{};
    check(::CreatePipe(ends.data(), &ends[1], nullptr, 0));
    readEnd = fileOf(ends[0]);
    writeEnd = fileOf(ends[1]);
  }
};

/// What runs in it ends when it is closed, and so also when this process is killed.
File makeJob() {
  File job = fileOf(::CreateJobObjectW(nullptr, nullptr));
  JOBOBJECT_EXTENDED_LIMIT_INFORMATION limits{};
  limits.BasicLimitInformation.LimitFlags = JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE;
  check(::SetInformationJobObject(handleOf(job), JobObjectExtendedLimitInformation, &limits, sizeof limits));
  return job;
}

/// To be called under an `Uninterrupted`: while the streams can be inherited, no other child may start.
File spawn(const std::vector<std::string>& command, const std::string& folder, const File& job, const File& output,
           const File& errors) {
  const std::wstring program = plainPath(command[0]);
  std::string line = quotedWord(narrow(program));
  for (const std::string& word : std::span(command).subspan(1)) line.append(" ").append(quotedWord(word));
  const File input = openHandle(L"NUL", GENERIC_READ);
  STARTUPINFOW start{};
  start.cb = sizeof start;
  start.dwFlags = STARTF_USESTDHANDLES;
  start.hStdInput = handleOf(input);
  start.hStdOutput = handleOf(output);
  start.hStdError = handleOf(errors);
  for (HANDLE stream : {start.hStdInput, start.hStdOutput, start.hStdError})
    check(::SetHandleInformation(stream, HANDLE_FLAG_INHERIT, HANDLE_FLAG_INHERIT));
  // In a group of its own it gets no Ctrl-C, and it starts nothing before it is in the job.
  PROCESS_INFORMATION child{};
  check(::CreateProcessW(program.c_str(), widen(line).data(), nullptr, nullptr, TRUE,
                         CREATE_SUSPENDED | CREATE_NEW_PROCESS_GROUP, nullptr, plainPath(folder).c_str(), &start,
                         &child));
  File process = fileOf(child.hProcess);
  const File thread = fileOf(child.hThread);
  if (::AssignProcessToJobObject(handleOf(job), child.hProcess) == FALSE) {
    const DWORD error = ::GetLastError();
    ::TerminateProcess(child.hProcess, 1);
    throwSystemError(error);
  }
  ::ResumeThread(child.hThread);
  return process;
}

HANDLE standardHandle(Stream stream) {
  return ::GetStdHandle(stream == Stream::Results ? STD_OUTPUT_HANDLE : STD_ERROR_HANDLE);
}

}  // namespace

ProcessResult runProcess(const std::vector<std::string>& command, const std::string& folder,
                         std::chrono::milliseconds limit) {
  const File job = makeJob();
  const WatchedGroup watched(job.handle());
  Pipe output;
  Pipe errors;
  File child;
  try {
    const Uninterrupted hold;
    child = spawn(command, folder, job, File(std::move(output.writeEnd)), File(std::move(errors.writeEnd)));
  } catch (const std::system_error& error) {
    throw RunError(fmt::format("cannot run {}: {}", printable(command[0]), error.code().message()));
  }
  ProcessResult result;
  std::atomic<bool> cutOff = false;
  const auto collect = [&](const Pipe& pipe, Bytes& sink) {
    try {
      sink = pipe.readEnd.drain(2 * kLargestFile);
      if (sink.size() <= 2 * kLargestFile) return;
    } catch (const std::exception&) {
      sink = {};
    }
    cutOff = true;
    killGroup(job.handle());
  };
  {
    const std::jthread one(collect, std::cref(output), std::ref(result.output));
    const std::jthread other(collect, std::cref(errors), std::ref(result.errors));
    if (::WaitForSingleObject(handleOf(child), static_cast<DWORD>(limit.count())) != WAIT_OBJECT_0) cutOff = true;
    // What it has left running would keep the pipes open.
    killGroup(job.handle());
  }
  constexpr DWORD kFirstCrashStatus = 0xC0000000;
  DWORD status = kFirstCrashStatus;
  ::GetExitCodeProcess(handleOf(child), &status);
  result.timedOut = cutOff;
  result.succeeded = !result.timedOut && status == 0;
  if (!result.timedOut && status < kFirstCrashStatus) result.exitStatus = static_cast<int>(status);
  return result;
}

// Not the current folder, which may hold a download; and no batch file, whose arguments cmd.exe would read as commands.
std::optional<std::string> findProgram(const std::string& name) {
  const std::string file = upperCase(name).ends_with(".EXE") ? name : name + ".exe";
  for (const std::string& folder : pathsInList(contains(name, '/') ? "." : environment("PATH"))) {
    const std::string path = absolutePath(contains(name, '/') ? file : below(folder, file));
    if (kindAt(path) == FileKind::Regular) return path;
  }
  return std::nullopt;
}

unsigned processorCount() {
  DWORD_PTR allowed = 0;
  DWORD_PTR all = 0;
  ::GetProcessAffinityMask(::GetCurrentProcess(), &allowed, &all);
  // There is no mask if the process spans several groups of 64.
  return allowed != 0 ? static_cast<unsigned>(std::popcount(allowed))
                      : std::max<unsigned>(1, ::GetActiveProcessorCount(ALL_PROCESSOR_GROUPS));
}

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
