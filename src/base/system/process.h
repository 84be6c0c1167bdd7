#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <vector>

#include "base/text/bytes.h"

namespace cobfree {

struct ProcessResult {
  bool succeeded = false;
  bool timedOut = false;
  std::optional<int> exitStatus;  ///< Null if it was killed.
  Bytes output;
  Bytes errors;
};

/// Runs a program in `folder`, without a shell or input. When the time is up, it and its children are killed.
ProcessResult runProcess(const std::vector<std::string>& command, const std::string& folder,
                         std::chrono::milliseconds limit);

/// The absolute path of a program, looked up in PATH unless `name` has a slash; null if there is none.
std::optional<std::string> findProgram(const std::string& name);

}  // namespace cobfree
